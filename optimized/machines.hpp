// The optimized machines.
#pragma once

#include <vector>

#include "aam/reference/shared/machine/machine.hpp"

namespace aam::optimized {

std::vector<Machine> machines();

// The fastest concrete run of any program.
Run run_natively(const Program& program, const Options& options);

}  // namespace aam::optimized
