// Remembers recent operations on large sets. Many nodes share one set, so the same operation comes
// again and again, and its results then share too (Barbar and Sui, Hash Consed Points-To Sets,
// 2021). An entry owns its operands, so they cannot change or be freed.
#pragma once

#include <vector>

#include "aam/optimized/support/value_table.hpp"
#include "aam/reference/shared/base/mix.hpp"

namespace aam::optimized {

class SetCache {
 public:
  explicit SetCache(const ValueTable& values) : values_(values) {}

  // The members of `set` that are of these types, and not in `but`.
  IdSet only(const IdSet& set, Types kept, const IdSet& but = {}) {
    const auto compute = [&] { return values_.only(set.without(but), kept); };
    return set.identity() == 0 ? compute() : remembered(set, but, kept, compute);
  }

  // Whether `set` grew.
  bool add(IdSet& set, const IdSet& more) {
    if (set.identity() == 0 || more.identity() == 0 || set.is(more)) return set.add(more);
    const IdSet both = remembered(set, more, 0, [&] {
      IdSet joined = set;
      return joined.add(more) ? joined : set;
    });
    return !std::exchange(set, both).is(both);
  }

 private:
  struct Entry {
    IdSet left;
    IdSet right;
    Types kept = 0;  // none for a union
    IdSet result;
  };

  template <typename Compute>
  IdSet remembered(const IdSet& left, const IdSet& right, Types kept, const Compute& compute) {
    // A small analysis should not pay for a large table.
    if (++uses_ > 4 * entries_.size() && entries_.size() < kMostEntries)
      entries_ = std::vector<Entry>(std::max<std::size_t>(16, 4 * entries_.size()));
    Entry& entry =
        entries_[mix(left.identity() + 3 * right.identity() + kept) & (entries_.size() - 1)];
    if (!entry.left.is(left) || !entry.right.is(right) || entry.kept != kept)
      entry = {left, right, kept, compute()};
    return entry.result;
  }

  static constexpr std::size_t kMostEntries = 4096;

  const ValueTable& values_;
  std::vector<Entry> entries_;
  std::size_t uses_ = 0;
};

}  // namespace aam::optimized
