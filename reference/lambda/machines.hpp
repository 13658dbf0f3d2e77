// The reference machines for the λ-calculus (chapter 2).
#pragma once

#include <vector>

#include "aam/reference/shared/machine/machine.hpp"

namespace aam::reference::lambda {

std::vector<Machine> machines();

}  // namespace aam::reference::lambda
