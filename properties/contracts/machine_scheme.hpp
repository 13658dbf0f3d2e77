// Programs in the Scheme that the machine of §7.3 has, whose results are events.
#pragma once

#include <cstdint>
#include <string>

#include "aam/properties/core/random.hpp"

namespace aam::properties::contract_writing {

// Calls of the primitives that contracts.limp names, which come in turn as the index grows.
std::string observed_primitives(std::uint64_t index, Random& random);
// Binding, assignment, closures, records, control and exceptions.
std::string observed_forms(std::uint64_t index, Random& random);

}  // namespace aam::properties::contract_writing
