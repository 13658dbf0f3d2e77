// One of several parts of a campaign, which share out the numbers of its cases.
#pragma once

#include <cstdint>

#include "aam/reference/shared/base/mix.hpp"

namespace aam::properties {

struct Shard {
  static constexpr std::uint64_t kMost = 1'000'000;

  std::uint64_t number = 1;  // from 1 to `count`
  std::uint64_t count = 1;

  // Each has one case of every `count` in a row. Which one varies, or a shard might only ever see
  // one allocator.
  std::uint64_t case_at(std::uint64_t nth) const {
    return nth * count + (number + mix(nth) % count) % count;
  }
  // How many of the first so many cases are its own.
  std::uint64_t share_of(std::uint64_t cases) const {
    const std::uint64_t rows = cases / count;
    return rows + (case_at(rows) - rows * count < cases % count ? 1 : 0);
  }
};

}  // namespace aam::properties
