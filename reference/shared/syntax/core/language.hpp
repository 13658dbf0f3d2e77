// The subsets of the core language that the dissertation's machines are defined on.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam {

enum class Language : std::uint8_t {
  kLambda,       // §2.1.1: variables, and functions of one argument
  kLambdaIf,     // Figure 4: also integers, booleans, if, zero?, add1 and sub1
  kLambdaMarks,  // §4.3.2: λ with grant, frame and test
  kLambdaShift,  // §4.4.1: λ with shift and reset
  kScheme,       // with all of those
};

std::string_view name_of(Language language);

// The first expression that is not in the language, if there is one.
std::optional<Label> first_outside(const Program& program, Language language);

}  // namespace aam
