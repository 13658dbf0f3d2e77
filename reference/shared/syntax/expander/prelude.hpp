// The library procedures that call other procedures, written in Scheme in prelude/.
//
// Each call in a program gets its own copy of the procedure that it names. An analysis therefore
// keeps two uses of `map` apart, reports errors at the user's call, and never sees what is unused.
#pragma once

#include <map>
#include <optional>
#include <string_view>
#include <vector>

namespace aam {

// Text that starts with the expression that `name` stands for. Programs cannot name one that starts
// with '%'.
std::optional<std::string_view> prelude_source(std::string_view name);

std::vector<std::string_view> prelude_names();
// Whether that came with R7RS. A program may well have a procedure of its own by such a name.
bool is_in_r7rs_prelude(std::string_view name);

// The names that (scheme NAME) exports, by NAME.
const std::map<std::string_view, std::vector<std::string_view>>& standard_libraries();

// For cond-expand.
inline constexpr std::string_view kFeatures[] = {"r7rs",   "aam",        "exact-closed",
                                                 "ratios", "ieee-float", "full-unicode"};

}  // namespace aam
