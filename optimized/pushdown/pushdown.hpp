// The optimized machines of chapter 4.
#pragma once

#include <vector>

#include "aam/reference/primitives/machine.hpp"

namespace aam::optimized {

std::vector<Machine> pushdown_machines();

}  // namespace aam::optimized
