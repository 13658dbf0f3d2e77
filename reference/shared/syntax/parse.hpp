// Source text to a program in the core language.
#pragma once

#include <string>

#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam {

// Throws InputError.
Program parse(Source source, bool fold_case = false);
// The same, where smon, tmon and the rest are defined, and tell Host::monitor what happens.
Program parse_with_contracts(Source source, bool fold_case);

inline Program parse(std::string text) { return parse(Source{"<text>", std::move(text)}); }

}  // namespace aam
