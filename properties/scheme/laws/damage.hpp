// The readers, on texts that have been damaged in one place.
#pragma once

#include "aam/properties/core/property.hpp"

namespace aam::properties {

// Whatever part of a program is dropped or replaced, it is read or else refused at the line of the
// damage. It is always refused if its brackets no longer match.
oracle::Judge damage_is_placed();

}  // namespace aam::properties
