// A program of several files as one text, which can be shrunk and saved.
#pragma once

#include "aam/properties/core/sexp.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam::properties {

// Its libraries come first, and each include gives way to what it included. Recurses.
Sexp as_one_file(const Program& program, bool fold_case);

}  // namespace aam::properties
