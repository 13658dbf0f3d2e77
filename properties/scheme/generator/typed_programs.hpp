// Random programs that do real work. A random term mostly gets stuck at once, so these are made by
// type, and lean towards what breaks analyses: a function called from several places, shadowing,
// closures that escape, mutation, and continuations that are entered again.
#pragma once

#include <string>

#include "aam/properties/core/random.hpp"
#include "aam/properties/scheme/vocabulary.hpp"
#include "aam/reference/shared/syntax/core/language.hpp"

namespace aam::properties {

// A closed program of about `nodes` expressions. A few are ill-typed on purpose, and a few diverge.
std::string typed_program(Language language, int nodes, Random& random);
// The same in Scheme, with no form or primitive from outside the vocabulary.
std::string typed_program(const Vocabulary& vocabulary, int nodes, Random& random);
// An expression from corner_productions(), or else nothing.
std::string corner_case(const Vocabulary& vocabulary, Random& random);

// The Scheme program that `random` gives, with a few of its expressions padded to sizes up to
// `most`.
std::string padded_program(int nodes, int most, Random& random, Random& padder);

}  // namespace aam::properties
