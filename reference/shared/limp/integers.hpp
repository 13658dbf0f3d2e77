// The integers of an analysis: exact near those that the input or the rules mention, and intervals
// in between. Every bound is one of those or next to one, so there are finitely many.
#pragma once

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp {

class Integers {
 public:
  Integers(const Spec& spec, const State& first);

  // The least value of the domain that has these integers.
  Scalar around(std::int64_t low, std::int64_t high) const;
  // Cases that between them have every pair of the two, and in which the comparison is decided as
  // far as the domain can tell.
  std::vector<std::array<Scalar, 2>> cases(std::string_view comparison, const Scalar& left,
                                           const Scalar& right) const;

 private:
  std::vector<std::int64_t> exact_;  // in order
};

// Every result of an operation, in the domain of the mode.
std::vector<Scalar> apply(const Spec& spec, const Mode& mode, std::uint32_t operation,
                          Operation::Arguments arguments);

// The mode, with integers that are scaled to this first state.
Mode with_scaled_integers(Mode mode, const Spec& spec, const State& first);

}  // namespace aam::limp
