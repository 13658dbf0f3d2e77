// Specifications that go beyond chapter 5, to hold the evaluator to the reference.
#pragma once

#include <string>

#include "aam/properties/core/random.hpp"

namespace aam::properties {

// A calculus with random binders, contexts, judgments and reductions. Its claim may well be false.
std::string random_language(Random& random);

}  // namespace aam::properties
