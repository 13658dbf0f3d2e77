// Makes expressions large in one way, and leaves their meaning alone. A machine changes its ways at
// some sizes, such as 64 values or 64 levels, which a small program never reaches.
#pragma once

#include <string>

#include "aam/properties/core/random.hpp"

namespace aam::properties {

// The marks round an expression that is to be padded.
inline constexpr char kPadFrom = '\x01';
inline constexpr char kPadTo = '\x02';

// Each to a size of up to about `most`. It binds only names that start with "pad".
std::string padded(std::string marked, int most, Random& random);
std::string unpadded(std::string marked);

}  // namespace aam::properties
