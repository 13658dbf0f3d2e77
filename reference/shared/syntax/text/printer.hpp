// Values to text. Cycles are written with the datum labels of R7RS, and depth is no obstacle.
#pragma once

#include <string>

#include "aam/reference/shared/values/datum.hpp"

namespace aam {

inline constexpr std::size_t kMaxOutputBytes = std::size_t{256} << 20U;

// As `write` and `display` print. Both throw LimitReached past kMaxOutputBytes.
std::string write(Datum value);
std::string display(Datum value);
// Also with bars round each symbol that is not ASCII, as R7RS §6.13.3 asks of a program's output.
// Messages and program text read better without.
std::string write_strictly(Datum value);
// The same, with a label for all that is shared, cyclic or not.
std::string write_shared(Datum value);

// As `write`, but cut short to fit in a message.
std::string excerpt(Datum value);

}  // namespace aam
