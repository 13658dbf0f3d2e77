// Expressions in which handlers, parameters, dynamic-wind, promises and continuations meet.
#pragma once

#include <string>

#include "aam/properties/core/random.hpp"
#include "aam/properties/scheme/vocabulary.hpp"

namespace aam::properties {

// It calls (note x) wherever control passes, with the parameter's value there. With a vocabulary it
// keeps to that, and is empty if it cannot. Without, it may also have errors in primitives.
std::string control_mix(const Vocabulary* vocabulary, Random& random, int most_forms = 8);

}  // namespace aam::properties
