// Text that makes an expression large in one way, and leaves its meaning alone. A machine changes
// its ways at some sizes, such as 64 values or 64 levels, which a small program never reaches.
#pragma once

#include <string>

#include "aam/properties/core/random.hpp"

namespace aam::properties {

struct Padding {
  std::string before;
  std::string after;
};

// In one dimension, to a size of up to about `most`. It binds only names that start with "pad".
Padding padding(int most, Random& random);

}  // namespace aam::properties
