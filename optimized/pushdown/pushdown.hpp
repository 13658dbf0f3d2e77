// The pushdown machines of chapter 4, in which a value returns only to the calls that wait for it.
//
// Idea. They are the ladder's step function under another policy (pushdown_policy.hpp). Each state
// has a store of its own, shared with others where they are alike, and keeps only the frames of the
// present body. The callers of each body are in a table, Ξ.
//
// Invariant. A context holds all that the run of its body depends on, so whatever that run returns
// to one caller in Ξ it would return to each. That makes returns exact (Theorem 15), and results
// safe to memoize (Theorem 26).
#pragma once

#include <vector>

#include "aam/reference/shared/machine/machine.hpp"

namespace aam::optimized {

std::vector<Machine> pushdown_machines();

}  // namespace aam::optimized
