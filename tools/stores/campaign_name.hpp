// The digest by which a stored campaign is found again.
#pragma once

#include <span>
#include <string>

#include "aam/properties/engine/fuzz.hpp"

namespace aam::cli {

// It covers what decides the cases, and `options`. No property that is added to the catalogue
// changes it.
std::string campaign_id(const properties::Campaign& campaign, const std::string& options,
                        std::span<const std::string> globs);

}  // namespace aam::cli
