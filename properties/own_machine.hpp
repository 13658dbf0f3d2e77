// The catalogue's claims, put to a machine of your own.
#pragma once

#include <vector>

#include "aam/properties/catalogue.hpp"
#include "aam/properties/engine/fuzz.hpp"

namespace aam::properties {

// Registers the machine, and each claim that applies to a machine of its kind:
//
//   NAME-covers-run          if it takes finite allocation, it covers every concrete fact
//   NAME-matches-reference   if it takes fresh allocation, it does what ref-scheme does
//   NAME-simulates-concrete  if it takes finite allocation and has a stepper, it matches each step
//                            of ref-scheme
//
// Call this before any check is running. Throws std::invalid_argument if the name is taken.
std::vector<const Property*> register_with_properties(Machine machine);

}  // namespace aam::properties
