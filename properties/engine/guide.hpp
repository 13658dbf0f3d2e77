// Guided fuzzing of one property: keeps the inputs that did something new, and varies them.
//
// libFuzzer would own the process, stop at the first failure and keep one pool. A campaign has a
// pool for each of many properties, goes on after a failure, and is stored, sharded and merged.
#pragma once

#include <span>
#include <string>

#include "aam/oracle/subject.hpp"
#include "aam/properties/core/random.hpp"
#include "aam/properties/engine/coverage.hpp"

namespace aam::properties {

// All that a generator needs to write an input again.
struct KeptInput {
  std::uint64_t case_number = 0;  // gives the allocator and the kind of case
  std::string choices = {};
  auto operator<=>(const KeptInput&) const = default;
};

// One of the inputs, with a few of its choices changed.
KeptInput varied(std::span<const KeptInput> kept, Random& random);

// Where no code is traced: the rules that fired, and about how many steps were taken.
std::vector<Feature> features_of(const oracle::Exercised& exercised);

class SeenFeatures {
 public:
  // Whether any is new.
  bool add(std::span<const Feature> features);

 private:
  std::vector<bool> seen_;
};

}  // namespace aam::properties
