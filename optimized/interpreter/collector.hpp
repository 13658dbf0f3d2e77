// A copying garbage collector for the heap of a World.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <vector>

#include "aam/optimized/interpreter/bytecode.hpp"
#include "aam/reference/shared/values/world.hpp"

namespace aam::optimized {

class Collector {
 public:
  Collector(World& world, std::size_t memory_limit, Room room)
      : world_(world),
        spare_(memory_limit),
        room_(room),
        threshold_(room == Room::kTiny ? 0 : kSmallestThreshold) {}

  bool is_due() { return world_.bytes_in_use() > threshold_ && calls_to_wait_-- == 0; }
  // Keeps what the roots reach, and updates them.
  void collect(std::initializer_list<std::span<Datum>> roots);

 private:
  // Small enough to stay in a processor's cache.
  static constexpr std::size_t kSmallestThreshold = std::size_t{1} << 20U;

  void forward(Datum& reference);

  World& world_;
  Heap spare_;
  Room room_;
  std::size_t threshold_;
  std::size_t calls_to_wait_ = 0;
  std::size_t collections_ = 0;
  std::vector<Datum> unscanned_;
  std::vector<std::uint64_t> live_ports_;
};

}  // namespace aam::optimized
