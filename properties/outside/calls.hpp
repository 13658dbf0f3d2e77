// Many calls of one primitive, for another Scheme to make.
#pragma once

#include <string>

#include "aam/properties/core/random.hpp"
#include "aam/properties/scheme/generator/dialect.hpp"

namespace aam::properties {

// A list of calls whose results the standard fixes: all on constants, all on variables, or all
// through the procedure as a value. Empty if there are none.
std::string table_of_calls(const Dialect& dialect, const Builtin& builtin,
                           const outside::Features& features, Random& random);

}  // namespace aam::properties
