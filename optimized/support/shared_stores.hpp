// Maps from addresses to sets, hash-consed as Patricia trees. Versions share all that they have in
// common, equal maps are the same number, and a join skips what the two share.
#pragma once

#include <deque>

#include "aam/optimized/support/id_set.hpp"
#include "aam/optimized/support/interner.hpp"
#include "aam/optimized/support/key.hpp"
#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::optimized {

using StoreId = std::uint32_t;
inline constexpr StoreId kEmptyStore = kNone;

// Interned sets, whose references stay valid.
class SharedSets {
 public:
  SharedSets() { id_of({}); }

  std::uint32_t id_of(const IdSet& set) {
    const auto [entry, is_new] = ids_.try_emplace(set, number(sets_.size()));
    if (is_new) sets_.push_back(set);
    return entry->second;
  }
  const IdSet& operator[](std::uint32_t id) const { return sets_[id]; }

 private:
  std::deque<IdSet> sets_;
  absl::flat_hash_map<IdSet, std::uint32_t> ids_;
};

class SharedStores {
 public:
  SharedSets sets;

  const IdSet& at(StoreId store, std::uint32_t key) const {
    while (store != kEmptyStore && nodes_[store].is_branch()) store = nodes_[store].side(key);
    return sets[store != kEmptyStore && nodes_[store].prefix == key ? nodes_[store].left : 0];
  }

  StoreId join(StoreId store, std::uint32_t key, const IdSet& more) {
    return at(store, key).includes(more) ? store : merge(store, leaf(key, more), false);
  }
  StoreId join(StoreId a, StoreId b) { return merge(a, b, false); }
  StoreId overwrite(StoreId store, std::uint32_t key, const IdSet& set) {
    return merge(store, leaf(key, set), true);
  }

  // The store restricted to some keys.
  StoreId only(StoreId store, const IdSet& keys) {
    if (store == kEmptyStore) return store;
    const Node node = nodes_[store];
    if (!node.is_branch()) return keys.contains(node.prefix) ? store : kEmptyStore;
    const StoreId left = only(node.left, keys);
    return branch(node, left, only(node.right, keys));
  }

  // In order, and at least those where the stores differ.
  std::vector<std::uint32_t> differing_cells(StoreId a, StoreId b) const {
    std::vector<std::uint32_t> cells;
    for_each_difference(a, b, [&](std::uint32_t cell) { cells.push_back(cell); });
    sort_unique(cells);
    return cells;
  }

  // Calls `visit(key)` at least wherever the stores differ, and perhaps twice.
  template <typename Visit>
  void for_each_difference(StoreId a, StoreId b, const Visit& visit) const {
    if (a == b) return;
    if (a == kEmptyStore || (b != kEmptyStore && nodes_[b].mask > nodes_[a].mask)) std::swap(a, b);
    const Node& wide = nodes_[a];
    if (!wide.is_branch()) {
      visit(wide.prefix);
      if (b != kEmptyStore) visit(nodes_[b].prefix);
    } else if (b != kEmptyStore && wide.mask == nodes_[b].mask && wide.prefix == nodes_[b].prefix) {
      for_each_difference(wide.left, nodes_[b].left, visit);
      for_each_difference(wide.right, nodes_[b].right, visit);
    } else {
      const bool goes_left = b == kEmptyStore || (nodes_[b].prefix & wide.mask) == 0;
      for_each_difference(wide.left, goes_left ? b : kEmptyStore, visit);
      for_each_difference(wide.right, goes_left ? kEmptyStore : b, visit);
    }
  }

 private:
  // A leaf has no mask: `prefix` is its key and `left` its set. A branch divides keys at one bit.
  struct Node {
    std::uint32_t prefix;
    std::uint32_t mask;
    std::uint32_t left;
    std::uint32_t right;

    bool is_branch() const { return mask != 0; }
    StoreId side(std::uint32_t key) const { return (key & mask) == 0 ? left : right; }
    bool spans(std::uint32_t key) const { return above(key, mask) == prefix; }
    bool operator==(const Node&) const = default;
    template <typename Hash>
    friend Hash AbslHashValue(Hash hash, const Node& node) {
      return Hash::combine(std::move(hash), node.prefix ^ node.mask, node.left, node.right);
    }
  };

  static std::uint32_t above(std::uint32_t key, std::uint32_t mask) {
    return key & ~(mask | (mask - 1));
  }

  StoreId leaf(std::uint32_t key, const IdSet& set) {
    return nodes_.id_of({key, 0, sets.id_of(set), 0});
  }

  StoreId branch(const Node& like, StoreId left, StoreId right) {
    if (left == kEmptyStore || right == kEmptyStore) return left == kEmptyStore ? right : left;
    return nodes_.id_of({like.prefix, like.mask, left, right});
  }

  StoreId merge(StoreId a, StoreId b, bool second_wins) {
    if (a == b || b == kEmptyStore) return a;
    if (a == kEmptyStore) return b;
    const Node x = nodes_[a];
    const Node y = nodes_[b];
    const auto both = [&](StoreId p, StoreId q) { return merge(p, q, second_wins); };
    if (x.mask == y.mask && x.prefix == y.prefix) {
      if (x.is_branch()) {
        const StoreId left = both(x.left, y.left);
        return branch(x, left, both(x.right, y.right));
      }
      if (second_wins) return b;
      IdSet joined = sets[x.left];
      return joined.add(sets[y.left]) ? leaf(x.prefix, joined) : a;
    }
    if (x.mask > y.mask && x.spans(y.prefix)) {
      return (y.prefix & x.mask) == 0 ? branch(x, both(x.left, b), x.right)
                                      : branch(x, x.left, both(x.right, b));
    }
    if (y.mask > x.mask && y.spans(x.prefix)) {
      return (x.prefix & y.mask) == 0 ? branch(y, both(a, y.left), y.right)
                                      : branch(y, y.left, both(a, y.right));
    }
    const std::uint32_t mask = std::bit_floor(x.prefix ^ y.prefix);
    const Node parent{above(x.prefix, mask), mask, 0, 0};
    return (x.prefix & mask) == 0 ? branch(parent, a, b) : branch(parent, b, a);
  }

  Interner<Node> nodes_;
};

}  // namespace aam::optimized
