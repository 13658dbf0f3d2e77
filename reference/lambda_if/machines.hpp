// The reference machines for λIF (chapter 3).
#pragma once

#include <vector>

#include "aam/reference/shared/machine/machine.hpp"

namespace aam::reference::lambda_if {

std::vector<Machine> machines();

}  // namespace aam::reference::lambda_if
