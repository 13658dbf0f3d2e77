// The reference machines of chapter 4.
#pragma once

#include <vector>

#include "aam/reference/shared/machine/machine.hpp"

namespace aam::reference::pushdown {

std::vector<Machine> machines();

}  // namespace aam::reference::pushdown
