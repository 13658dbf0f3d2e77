// Programs with contracts, temporal contracts with traces, and the claims of chapter 7.
#pragma once

#include <vector>

#include "aam/properties/core/registry.hpp"

namespace aam::properties {

Topic contracts_topic();
std::vector<Property> contract_properties();

}  // namespace aam::properties
