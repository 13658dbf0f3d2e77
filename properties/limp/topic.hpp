// Specifications in the metalanguage, and the claims about the engines that run them.
#pragma once

#include <vector>

#include "aam/properties/core/registry.hpp"

namespace aam::properties {

Topic limp_topic();
std::vector<Property> limp_properties();

// The same, with each judge of a text skipping an allocator that has flat closures.
std::vector<Property> without_flat_closures(std::vector<Property> all);

}  // namespace aam::properties
