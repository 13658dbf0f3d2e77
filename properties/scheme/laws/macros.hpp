// Random macros and their uses, and the expander against the naive one.
#pragma once

#include <string>

#include "aam/oracle/judges/judges.hpp"
#include "aam/properties/core/random.hpp"

namespace aam::properties {

// A closed expression that defines a macro and uses it, and whose value the standard fixes.
std::string macro_expression(bool is_r7rs, Random& random);

// A quoted expression with macros. It may be wrong, so it is no program as it stands.
std::string quoted_macro_expression(Random& random);
// The expander refuses the quoted expression just if the naive one does, and otherwise the two
// expansions end alike.
oracle::Judge macros_match_naive_expansion();

}  // namespace aam::properties
