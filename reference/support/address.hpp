// Addresses, times and environments (Figure 5), with alloc and tick (§3.2).
#pragma once

#include <compare>
#include <cstdint>
#include <vector>

#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/machine/allocator.hpp"
#include "aam/reference/shared/syntax/core/expr.hpp"
#include "aam/reference/support/finite_map.hpp"

namespace aam::reference {

// The latest call sites, latest first.
using Time = std::vector<Label>;

struct Address {
  Slot slot;
  Time time;
  auto operator<=>(const Address&) const = default;
};

struct Rank {
  std::uint64_t operator()(VariableId variable) const { return mix(variable); }
  std::uint64_t operator()(const Address& address) const {
    const Slot& slot = address.slot;
    std::uint64_t rank =
        mix(static_cast<std::uint64_t>(slot.role), slot.owner, slot.index, slot.part);
    for (const Label site : address.time) rank = mix(rank, site);
    return rank;
  }
};

using Env = FiniteMap<VariableId, Address, Rank>;

// ⌊ℓt⌋ₖ
inline Time tick(const Allocator& allocator, Label site, Time time) {
  time.insert(time.begin(), site);
  if (time.size() > allocator.depth()) time.pop_back();
  return time;
}

// `allocated` counts the fresh addresses that a store has given out.
inline Address alloc(const Allocator& allocator, Slot slot, const Time& time,
                     std::uint32_t& allocated) {
  if (allocator.is_fresh()) return {{Slot::Role::kCell, allocated++}, {}};
  return {allocator.place(slot), time};
}

}  // namespace aam::reference
