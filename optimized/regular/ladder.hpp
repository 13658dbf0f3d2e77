// The optimized machines of chapter 3.
#pragma once

#include <vector>

#include "aam/optimized/support/returns.hpp"
#include "aam/reference/primitives/machine.hpp"

namespace aam::optimized {

std::vector<Machine> ladder();

// The top rung, and the plain least fixed point. They take every program.
Run run_imperative(const Program& program, const Options& options);
Run run_whole_space(const Program& program, const Options& options, Returns returns);

}  // namespace aam::optimized
