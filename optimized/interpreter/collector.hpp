// A copying garbage collector for the heap of a World.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <vector>

#include "aam/reference/shared/values/world.hpp"

namespace aam::optimized {

class Collector {
 public:
  Collector(World& world, std::size_t memory_limit) : world_(world), spare_(memory_limit) {}

  bool is_due() const { return world_.bytes_in_use() > threshold_; }
  // Keeps what the roots reach, and updates them.
  void collect(std::initializer_list<std::span<Datum>> roots);

 private:
  // Small enough to stay in a processor's cache.
  static constexpr std::size_t kSmallestThreshold = std::size_t{1} << 20U;

  void forward(Datum& reference);

  World& world_;
  Heap spare_;
  std::size_t threshold_ = kSmallestThreshold;
  std::vector<Datum> unscanned_;
  std::vector<std::uint64_t> live_ports_;
};

}  // namespace aam::optimized
