// The claims of the catalogue, by subject, and the allocators and sizes that they are checked at.
#pragma once

#include <vector>

#include "aam/properties/catalogue.hpp"

namespace aam::properties {

std::vector<Property> scheme_properties();
std::vector<Property> shared_properties();
std::vector<Property> lambda_properties();
std::vector<Property> ladder_properties();
std::vector<Property> pushdown_properties();
std::vector<Property> limp_properties();
std::vector<Property> contract_properties();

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
inline constexpr Scale kEveryState{{60, 28, 9}, {200, 60, 14}};
inline constexpr Scale kOneTrace{{60, 60, 60}, {200, 200, 200}};
inline constexpr Scale kEveryIteration{{60, 45, 12}, {150, 100, 20}};
inline constexpr Scale kLiteral{{80, 60, 16}, {Sizes::kAny, 700, 40}};
inline constexpr Scale kOptimized{{120, 120, 40}};

// For the claims that have more to get right than most.
inline Generator with_shares(unsigned shares, Generator inputs) {
  inputs.shares = shares;
  return inputs;
}

// For the claims that every file is put to, even where that is likely to be inconclusive.
constexpr Scale on_any_file(Scale scale) { return {scale.generated}; }

// For each property that is new since the first release.
inline Property added_later(Property property) {
  property.is_in_first_release = false;
  return property;
}

}  // namespace aam::properties
