// The successors that each state had when it was last stepped.
//
// A frontier meets most states again and again, because the store has changed somewhere. If none of
// the cells that a state read has changed, it has the same successors, and a store that only grows
// has its writes already. The stamps of value stacks say which cells have changed.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "aam/optimized/ladder/regular_policy.hpp"

namespace aam::optimized {

class StepMemo {
 public:
  using Successor = RegularPolicy<ValueStacks>::Successor;

  bool is_current(StateId state, const ValueStacks& memory) const {
    return state < entries_.size() && entries_[state].time != kNone &&
           std::ranges::none_of(entries_[state].reads.in(reads_), [&](CellId cell) {
             return memory.has_changed(cell, entries_[state].time);
           });
  }

  std::span<const Successor> successors(StateId state) const {
    return entries_[state].successors.in(successors_);
  }

  // Takes what the step has read from the memory.
  void remember(StateId state, ValueStacks& memory, std::span<const Successor> next) {
    if (state >= entries_.size()) entries_.resize(state + 1);
    Entry& entry = entries_[state];
    entry.time = memory.now();
    entry.reads.assign<CellId>(reads_, memory.reads);
    entry.successors.assign(successors_, next);
  }

 private:
  // A part of a pool, with room up to the next power of two.
  struct Slice {
    std::uint32_t first = 0;
    std::uint32_t size = 0;

    template <typename Item>
    std::span<const Item> in(const std::vector<Item>& pool) const {
      return {pool.data() + first, size};
    }
    template <typename Item>
    void assign(std::vector<Item>& pool, std::span<const Item> items) {
      if (items.size() > (size == 0 ? 0 : std::bit_ceil(size))) {
        first = number(pool.size());
        pool.resize(pool.size() + std::bit_ceil(items.size()));
      }
      size = number(items.size());
      std::ranges::copy(items, pool.begin() + first);
    }
  };
  struct Entry {
    std::uint32_t time = kNone;
    Slice reads;
    Slice successors;
  };

  std::vector<Entry> entries_;  // by state
  std::vector<CellId> reads_;
  std::vector<Successor> successors_;
};

}  // namespace aam::optimized
