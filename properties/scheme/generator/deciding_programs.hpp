// Programs whose result an analysis should know exactly.
#pragma once

#include <string>

#include "aam/properties/core/random.hpp"

namespace aam::properties {

// Applies a predicate or a comparison to constants, or to a variable that a test has just narrowed.
std::string program_deciding(Random& random);
// Whether a program is of those two sorts. An analysis may be vague about any other.
bool should_be_decided(const std::string& program);

}  // namespace aam::properties
