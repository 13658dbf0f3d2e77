// Inputs for the properties of chapter 7.
#pragma once

#include "aam/properties/scheme/generator/generators.hpp"

namespace aam::properties {

// A temporal contract, with traces that mostly keep to it for a while.
Generator contracts_with_traces();
// A module with a first-order and a higher-order function under contract, and a client of it.
Generator contract_programs();

// Clients of a lock that keep to its protocol, however they branch and loop.
Generator safe_contract_programs();

}  // namespace aam::properties
