#include "aam/optimized/interpreter/collector.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace aam::optimized {

void Collector::forward(Datum& reference) {
  if (!reference.is_cell() || reference.cell().literal) return;
  Cell& old = reference.cell();
  if (!old.moved) {
    const Datum copy = spare_.allocate(old.type, old.length);
    std::memcpy(&copy.cell(), &old,
                (1 + Cell::payload_words(old.type, old.length)) * sizeof(Datum));
    if (old.holds_data()) unscanned_.push_back(copy);
    if (contains(types::kPort, old.type)) live_ports_.push_back(World::port_number(copy));
    old.moved = true;
    std::memcpy(old.payload<char>(), &copy, sizeof copy);
  }
  std::memcpy(&reference, old.payload<char>(), sizeof reference);
}

void Collector::collect(std::initializer_list<std::span<Datum>> roots) {
  std::size_t root_bytes = 0;
  const auto trace = [&](std::span<Datum> some) {
    root_bytes += some.size_bytes();
    for (Datum& root : some) {
      for (forward(root); !unscanned_.empty();) {
        const Datum object = unscanned_.back();
        unscanned_.pop_back();
        for (Datum& field : object.slots()) forward(field);
      }
    }
  };
  std::ranges::for_each(roots, trace);
  trace(world_.roots());
  for (Datum& held : world_.weakly_held) {
    if (held.is_cell() && !held.cell().literal && !held.cell().moved) held = Datum::undefined();
    forward(held);
  }
  ++world_.collections;

  std::ranges::sort(live_ports_);
  world_.release_ports_unless(
      [&](std::uint64_t port) { return std::ranges::binary_search(live_ports_, port); });
  live_ports_.clear();
  std::swap(world_.heap, spare_);
  if (room_ == Room::kTiny) spare_.poison();
  spare_.clear();
  // Work is proportional to what survives, so this keeps it to a fixed share of allocation.
  const std::size_t live = 2 * world_.bytes_in_use() + root_bytes;
  threshold_ = room_ == Room::kTiny ? 0 : kSmallestThreshold + live;
  constexpr std::size_t kAtEveryCall = 256;
  const bool waits = room_ == Room::kTiny && ++collections_ > kAtEveryCall;
  calls_to_wait_ = waits ? collections_ - kAtEveryCall + live / 256 : 0;
}

}  // namespace aam::optimized
