// Inputs for the properties of the metalanguage: specifications, with examples.
#pragma once

#include <string>

#include "aam/properties/core/generator.hpp"
#include "aam/reference/shared/limp/spec.hpp"

namespace aam::properties {

// The first sort of each random specification, by which a judge knows one.
inline constexpr std::string_view kFirstRandomSort = "generated";

struct RandomSpec {
  std::string text;
  bool loops;             // so it may not halt from an abstract state
  bool has_its_features;  // those that the case's index calls for
};

// A small machine that means nothing, and halts on every input. It has a few features of the
// metalanguage, and each two of those come in turn as the index grows.
RandomSpec random_spec(Random& random, const Case& wanted, bool may_loop);

// A define-example from the grammar: an input, or a small abstract state that some rule may match.
// Empty if the grammar has no such term.
std::string input_example(const limp::Spec& spec, Random& random);
std::string state_example(const limp::Spec& spec, Random& random);

// These write examples for the user's specifications if there are any. Otherwise they write the
// specification too, or now and then take one that is built in.
//
// Mostly inputs, for the judges of whole runs.
Generator specs_with_inputs();
// Mostly abstract states, for the judges of one step.
Generator specs_with_states();

}  // namespace aam::properties
