// A vector as a set.
#pragma once

#include <algorithm>

namespace aam {

template <typename Vector>
void sort_unique(Vector& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

}  // namespace aam
