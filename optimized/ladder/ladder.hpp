// The ladder: the optimized machines of chapter 3. Each rung adds one optimization to the last.
//
// Idea. There is one step function (step.hpp), over states whose parts are interned as numbers. A
// rung chooses how the store is kept (memories.hpp), whether lookups are lazy and code is compiled,
// and which fixed-point computation drives it (drivers.hpp).
//
// Invariant. After each round a rung has the same frontier and store as the reference machine with
// the same laziness and compilation (Theorems 3, 6 and 11).
#pragma once

#include <vector>

#include "aam/optimized/support/returns.hpp"
#include "aam/reference/shared/machine/machine.hpp"

namespace aam::optimized {

std::vector<Machine> ladder();

// The plain least fixed point.
Run run_whole_space(const Program& program, const Options& options, Returns returns);

}  // namespace aam::optimized
