// The three ways in which the ladder keeps its store (§3.4.1, §3.4.2, §3.4.5).
//
// A memory maps cells to sets. Writes cannot be read until `end_round`, which says whether they
// changed anything.
#pragma once

#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "aam/optimized/support/shared_stores.hpp"

namespace aam::optimized {

// An address has one cell for values and one for continuations.
using CellId = std::uint32_t;
constexpr CellId value_cell(std::uint32_t address) { return 2 * address; }
constexpr CellId kont_cell(std::uint32_t address) { return 2 * address + 1; }

// §3.4.1: each successor has a whole store, and a round joins them all.
class WholeStores {
 public:
  SharedStores stores;
  StoreId current = kEmptyStore;  // what is read
  StoreId written = kEmptyStore;  // that of the successor being made

  const IdSet& read(CellId cell) const { return stores.at(current, cell); }
  void join(CellId cell, const IdSet& more) { written = stores.join(written, cell, more); }
  void overwrite(CellId cell, const IdSet& set) { written = stores.overwrite(written, cell, set); }

  StoreId mark() const { return written; }
  void rewind(StoreId mark) { written = mark; }
  void begin_step() { written = current; }
  void collect(StoreId successor) { joined_ = stores.join(joined_, successor); }

  bool end_round() {
    const StoreId next = std::exchange(joined_, kEmptyStore);
    return next != kEmptyStore && std::exchange(current, next) != next;
  }

 private:
  StoreId joined_ = kEmptyStore;
};

// What the other two share: the writes of all successors go to one place.
template <typename Cell>
class GlobalMemory {
 public:
  static int mark() { return 0; }
  void rewind(int /*mark*/) {}
  void begin_step() {}
  void collect(int /*successor*/) {}

 protected:
  const Cell& peek(CellId cell) const {
    return cell / kPageSize < pages_.size() ? (*pages_[cell / kPageSize])[cell % kPageSize]
                                            : blank_;
  }
  Cell& edit(CellId cell) {
    while (cell / kPageSize >= pages_.size()) pages_.push_back(std::make_unique<Page>());
    return (*pages_[cell / kPageSize])[cell % kPageSize];
  }

 private:
  static constexpr CellId kPageSize = 128;
  using Page = std::array<Cell, kPageSize>;

  std::vector<std::unique_ptr<Page>> pages_;
  Cell blank_;
};

// §3.4.2: writes are logged, and a round replays the log.
class LoggedStore : public GlobalMemory<IdSet> {
 public:
  const IdSet& read(CellId cell) const { return peek(cell); }
  void join(CellId cell, const IdSet& more) { log_.push_back({cell, more, false}); }
  void overwrite(CellId cell, const IdSet& set) { log_.push_back({cell, set, true}); }

  bool end_round() {
    bool changed = false;
    for (const auto& [cell, set, overwrites] : log_) {
      IdSet& held = edit(cell);
      changed |= overwrites ? std::exchange(held, set) != set : held.add(set);
    }
    log_.clear();
    return changed;
  }

 private:
  struct Entry {
    CellId cell;
    IdSet set;
    bool overwrites;
  };
  std::vector<Entry> log_;
};

// The top two entries of a value stack, which are all that a lookup can reach.
struct ValueStack {
  IdSet top;
  IdSet below;
};

// §3.4.5: writes are made in place, stamped with the next time.
class ValueStacks : public GlobalMemory<ValueStack> {
 public:
  mutable std::vector<CellId> reads;  // since the step began

  void begin_step() { reads.clear(); }
  const IdSet& read(CellId cell) const {
    reads.push_back(cell);
    const ValueStack& stack = peek(cell);
    return has_changed(cell, now_) ? stack.below : stack.top;
  }
  std::uint32_t now() const { return now_; }
  bool has_changed(CellId cell, std::uint32_t since) const {
    return cell < stamps_.size() && stamps_[cell] > since;
  }
  void join(CellId cell, const IdSet& more) {
    if (!peek(cell).top.includes(more)) future(cell).add(more);
  }
  void overwrite(CellId cell, const IdSet& set) {
    if (peek(cell).top != set) future(cell) = set;
  }

  bool end_round() {
    now_ += changed_ ? 1 : 0;
    return std::exchange(changed_, false);
  }

 private:
  IdSet& future(CellId cell) {
    ValueStack& stack = edit(cell);
    if (cell >= stamps_.size()) stamps_.resize(2 * std::size_t{cell} + 1);
    if (std::exchange(stamps_[cell], now_ + 1) <= now_) stack.below = stack.top;
    changed_ = true;
    return stack.top;
  }

  std::vector<std::uint32_t> stamps_;  // by cell: when its top takes effect
  std::uint32_t now_ = 0;
  bool changed_ = false;
};

}  // namespace aam::optimized
