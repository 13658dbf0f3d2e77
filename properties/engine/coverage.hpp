// What one case did in code that was compiled with -fsanitize-coverage=trace-pc,trace-cmp. Other
// code never calls in here, and so pays nothing.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

namespace aam::properties {

// A block of code with about how often it ran, or a comparison with about how far apart its sides
// were.
using Feature = std::uint32_t;
inline constexpr Feature kFeatureCount = 1U << 20U;

inline Feature block_of(Feature feature) { return feature / 8; }

// Those of `work`, on this thread. None if it ran no such code.
std::vector<Feature> features_of(const std::function<void()>& work);

}  // namespace aam::properties
