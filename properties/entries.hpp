// The entries of the catalogue, by subject, and the allocators that they are checked under.
#pragma once

#include <vector>

#include "aam/properties/catalogue.hpp"

namespace aam::properties {

std::vector<Property> scheme_properties();
std::vector<Property> lambda_properties();
std::vector<Property> ladder_properties();
std::vector<Property> pushdown_properties();

inline std::vector<Allocator> fresh() { return {Allocator::fresh()}; }
inline std::vector<Allocator> finite() {
  return {Allocator::kcfa(0), Allocator::kcfa(1), Allocator::kcfa(2), Allocator::single(),
          Allocator::hash(127, 1)};
}
inline std::vector<Allocator> fresh_and_finite() {
  std::vector<Allocator> all = finite();
  all.insert(all.begin(), Allocator::fresh());
  return all;
}

// What machines of each pace can afford.
inline constexpr Sizes kStorePerState{60, 28, 9};
inline constexpr Sizes kEveryIteration{60, 45, 12};
inline constexpr Sizes kLiteral{80, 60, 16};
inline constexpr Sizes kOptimized{120, 120, 40};

}  // namespace aam::properties
