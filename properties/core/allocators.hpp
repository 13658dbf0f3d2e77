// The allocators that claims are checked under.
#pragma once

#include <vector>

#include "aam/reference/shared/machine/allocator.hpp"

namespace aam::properties {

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

}  // namespace aam::properties
