// The optimized machines.
#pragma once

#include <vector>

#include "aam/reference/shared/machine/machine.hpp"

namespace aam::optimized {

std::vector<Machine> machines();

}  // namespace aam::optimized
