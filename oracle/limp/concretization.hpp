// γ by brute force, for small states of the metalanguage.
#pragma once

#include <vector>

#include "aam/oracle/limp/covering.hpp"
#include "aam/reference/limp/result.hpp"

namespace aam::limp {

struct Concretization {
  State state;
  Abstraction abstraction = {};
  abstract::Refinement chosen = {};  // the member that each fresh cell's contents came from

  bool satisfies(const abstract::Path& path) const {
    return abstract::are_compatible(path.refinement, chosen);
  }
};

// Every concrete state, cyclic ones too, in which a used address stands for one or two cells, and
// an unknown value for the first two samples of its external. Throws LimitReached if there are
// many.
std::vector<Concretization> concretize(const State& state, const Externals& externals);

}  // namespace aam::limp
