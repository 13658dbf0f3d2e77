// Cheney's copying collection (A Nonrecursive List Compacting Algorithm, 1970), for the CEK
// machine.
#pragma once

#include <algorithm>
#include <set>

#include "aam/reference/shared/values/world.hpp"

namespace aam::optimized {

// Moves what the roots reach into `spare`, which then changes places with the world's heap.
inline void copy_live(World& world, Heap& spare, std::initializer_list<std::span<Datum>> roots) {
  std::vector<Datum> copies;
  std::set<std::uint64_t> ports;
  const auto move = [&](Datum& datum) {
    if (!datum.is_cell() || datum.cell().literal) return;
    Cell& cell = datum.cell();
    if (!cell.moved) {
      const Datum copy = copies.emplace_back(spare.allocate(cell.type, cell.length, cell.site));
      copy.cell().variant = cell.variant;
      std::copy_n(cell.payload<char>(), Cell::payload_words(cell.type, cell.length) * sizeof(Datum),
                  copy.cell().payload<char>());
      cell.moved = true;
      *cell.payload<Datum>() = copy;
    }
    datum = *cell.payload<Datum>();
  };
  for (const std::span<Datum> some : roots) std::ranges::for_each(some, move);
  std::ranges::for_each(world.roots(), move);
  for (std::size_t scanned = 0; scanned < copies.size();) {
    const Datum copy = copies[scanned++];
    if (copy.cell().holds_data()) std::ranges::for_each(copy.slots(), move);
    if (contains(types::kPort, copy.type())) ports.insert(World::port_number(copy));
  }
  world.release_ports_unless([&](std::uint64_t port) { return ports.contains(port); });
  std::swap(world.heap, spare);
  spare.clear();
}

}  // namespace aam::optimized
