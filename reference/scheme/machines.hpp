// The reference machines for Scheme.
#pragma once

#include <vector>

#include "aam/reference/shared/machine/machine.hpp"

namespace aam::reference::scheme {

std::vector<Machine> machines();

}  // namespace aam::reference::scheme
