// Programs of Scheme and its subsets, and the claims about the machines that run them.
#pragma once

#include <vector>

#include "aam/properties/core/registry.hpp"

namespace aam::properties {

Topic scheme_topic();

// Its claims, by subject.
std::vector<Property> scheme_properties();
std::vector<Property> shared_properties();
std::vector<Property> lambda_properties();
std::vector<Property> ladder_properties();
std::vector<Property> pushdown_properties();

}  // namespace aam::properties
