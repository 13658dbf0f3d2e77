// Where the inputs of a property come from.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "aam/properties/core/random.hpp"
#include "aam/reference/shared/machine/allocator.hpp"

namespace aam::properties {

// What a generator knows of the case that it is to write.
struct Case {
  std::uint64_t index = 0;  // among those of its property and allocator
  Allocator allocator = Allocator::fresh();
  std::optional<int> nodes = {};             // if the user has chosen the size
  std::span<const std::string> corpus = {};  // programs to mutate
  std::span<const std::string> specs = {};   // specifications to write examples for
  // Whether to draw again, since this text would probably meet a bug that has been found already.
  std::function<bool(std::string_view, Random&)> avoids = [](std::string_view, Random&) {
    return false;
  };
};

// Numbers of nodes. Merged addresses multiply states, so what is affordable depends on the
// allocator.
struct Sizes {
  static constexpr int kAny = std::numeric_limits<int>::max();

  int fresh = kAny;
  int call_strings = kAny;
  int colliding = kAny;  // single and hash

  int under(const Allocator& allocator) const {
    if (allocator.is_fresh()) return fresh;
    return allocator.merges_slots() ? colliding : call_strings;
  }
};

// The programs that a property can afford: the largest to generate, and the largest file to take on
// unless the user asks.
struct Scale {
  Sizes generated = {60, 60, 60};
  Sizes files = {};
  unsigned shares = 1;  // see Generator
};

struct Generator {
  std::function<std::string(Random&, const Case&)> write;
  Sizes files = {};
  unsigned shares = 1;  // of the time, in a campaign that only time limits
  // Generators with one name here must write alike. A campaign then writes and reads each of their
  // cases once, for all of their properties, which share the largest of their `shares`.
  std::string family = {};
};

// For the claims that have more to get right than most.
inline Generator with_shares(unsigned shares, Generator inputs) {
  inputs.shares = shares;
  return inputs;
}

}  // namespace aam::properties
