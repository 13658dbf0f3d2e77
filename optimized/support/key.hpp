// A few numbers as the key of a hash table.
#pragma once

#include <absl/numeric/int128.h>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "aam/reference/shared/base/mix.hpp"

namespace aam::optimized {

// In place of an id: there is none.
inline constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

template <typename Small>
constexpr std::uint32_t number(Small value) {
  return static_cast<std::uint32_t>(value);
}

struct Key {
  std::array<std::uint32_t, 6> parts;
  // The default would call memcmp.
  bool operator==(const Key& other) const {
    using Words = std::array<std::uint64_t, 3>;
    const auto left = std::bit_cast<Words>(parts);
    const auto right = std::bit_cast<Words>(other.parts);
    return ((left[0] ^ right[0]) | (left[1] ^ right[1]) | (left[2] ^ right[2])) == 0;
  }
};

// Hashes a Key, or any struct of the same size with no padding.
struct KeyHash {
  template <typename Six>
  std::size_t operator()(const Six& key) const {
    static_assert(std::has_unique_object_representations_v<Six>);
    const auto words = std::bit_cast<std::array<std::uint64_t, 3>>(key);
    return fold(fold(words[0] ^ mix(0), words[1] ^ mix(1)) ^ mix(2), words[2] ^ mix(3));
  }

 private:
  // The two halves of the product, as in wyhash.
  static std::uint64_t fold(std::uint64_t left, std::uint64_t right) {
    const absl::uint128 product = absl::uint128(left) * right;
    return absl::Uint128High64(product) ^ absl::Uint128Low64(product);
  }
};

}  // namespace aam::optimized
