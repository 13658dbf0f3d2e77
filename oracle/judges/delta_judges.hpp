// Judges of abstract Δ alone, with no machine around it.
#pragma once

#include "aam/oracle/judges/judges.hpp"

namespace aam::oracle {

// For each primitive that the program names: as its arguments and the store grow, a value at a
// time, its abstract meaning loses no result, error, write or call. It needs a finite allocator.
Judge delta_is_monotone();

}  // namespace aam::oracle
