// Inputs for the properties of the metalanguage: specifications, with examples.
#pragma once

#include <string>

#include "aam/properties/scheme/generator/generators.hpp"
#include "aam/reference/shared/limp/spec.hpp"

namespace aam::properties {

// A machine that means nothing, but uses every part of the metalanguage and halts.
std::string random_spec(Random& random);

// A define-example from the grammar: an input, or a small abstract state that some rule may match.
// Empty if the grammar has no such term.
std::string input_example(const limp::Spec& spec, Random& random);
std::string state_example(const limp::Spec& spec, Random& random);

enum class Examples : std::uint8_t { kInputs, kStates, kBoth };

// The user's specifications if there are any. Otherwise mostly random ones, and every fourth built
// in. Each has `count` examples, unless its example is a program.
Generator specs_with(Examples examples, int count = 1);

}  // namespace aam::properties
