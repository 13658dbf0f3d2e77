// The intervals of the metalanguage's analyses, which both of its engines share.
#pragma once

#include "aam/properties/core/property.hpp"

namespace aam::properties {

// Programs such as '(quotient -3 9 1 2): an operation, and the two ends of each of its operands.
Generator operations_on_intervals();
// The abstract result is what trying every pair of integers gives, rounded outwards.
oracle::Judge intervals_match_brute_force();

}  // namespace aam::properties
