// What it means for a claim about a specification to hold of one input.
#pragma once

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp::concrete {

struct Decision {
  bool is_met = false;  // the precondition; and the machine has a first state, if that matters
  bool is_broken = false;
  std::set<State> finals = {};  // of every run, unless it is broken
};

// The specification has to be with_inline_fields, since the claim and each run have stores apart.
// Takes a term for each of the claim's variables. Each state spends from the meter, which may throw
// LimitReached.
Decision decide(const Spec& spec, const Claim& claim, const std::vector<Term>& values,
                RecursionBudget& meter);

}  // namespace aam::limp::concrete
