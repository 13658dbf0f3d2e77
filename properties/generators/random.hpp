// Random choices for generators, drawn from RapidCheck's splittable source.
#pragma once

#include <rapidcheck/Random.h>

#include <cstddef>
#include <initializer_list>
#include <iterator>

namespace aam::properties {

class Random {
 public:
  explicit Random(const rc::Random& random) : random_(random) {}

  // From 0 to `end` - 1.
  std::size_t below(std::size_t end) { return random_.next() % end; }
  int between(int low, int high) {
    return low + static_cast<int>(below(static_cast<std::size_t>(high - low) + 1));
  }
  bool percent(int chance) { return between(1, 100) <= chance; }

  template <typename Range>
  const auto& pick(const Range& choices) {
    return *std::next(std::begin(choices), static_cast<std::ptrdiff_t>(below(std::size(choices))));
  }
  const char* one_of(std::initializer_list<const char*> choices) { return pick(choices); }

 private:
  rc::Random random_;
};

// The name under which it was released.
using Dice = Random;

}  // namespace aam::properties
