// Chapter 4.
#include "aam/properties/entries.hpp"

namespace aam::properties {

std::vector<Property> pushdown_properties() { return {}; }

}  // namespace aam::properties
