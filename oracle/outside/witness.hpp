// What a concrete run does, value by value, in a chosen order of evaluation.
#pragma once

#include "aam/oracle/outside/claims.hpp"
#include "aam/oracle/subject.hpp"

namespace aam::outside {

// What is evaluated from right to left. The procedures of the prelude keep their own order.
struct Reversed {
  bool operands = false;
  bool operator_too = false;  // so that it comes last
  bool let_values = false;
  bool loop_values = false;  // the starts and steps of a named let or a do
};

// Something that the run did, and that the claims rule out. Where the place is said to be
// unreachable or certain to fail, the value does not matter.
struct Miss {
  Place place;
  Value value;
};

struct Confronted {
  std::optional<Miss> miss = {};
  std::optional<std::string> limit = {};  // why the run stopped early
};

// Runs the program, and looks for each of its values in the claims.
Confronted confront(const Claims& claims, const oracle::Subject& subject, bool fold_case,
                    Reversed order);

// What the run did, with up to so many distinct values for each variable. A number, character,
// string or symbol with no value stands for some that were not recorded, not for all.
inline constexpr std::size_t kMostValuesWitnessed = 256;
Claims witnessed_by(const oracle::Subject& subject);

}  // namespace aam::outside
