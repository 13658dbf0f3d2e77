// The library procedures that call other procedures, written in Scheme.
//
// Each call in a program gets its own copy of the procedure that it names. An analysis therefore
// keeps two uses of `map` apart, reports errors at the user's call, and never sees what is unused.
#pragma once

#include <optional>
#include <string_view>

namespace aam {

// The expression that `name` stands for. Programs cannot name one that starts with '%'.
std::optional<std::string_view> prelude_source(std::string_view name);

}  // namespace aam
