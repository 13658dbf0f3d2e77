// A finite map as the dissertation uses one: a value. m[k ↦ v] is a new map, and m is unchanged.
//
// This is std::map in meaning. It is a tree that shares its nodes between versions only so that a
// rule can hand each of its successors a store without copying one.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <tuple>
#include <utility>

namespace aam::reference {

// `Rank` gives each key an arbitrary but fixed number. The tree is a treap on those, so two maps
// with the same keys have the same shape.
template <typename Key, typename Mapped, typename Rank>
class FiniteMap {
 public:
  FiniteMap() = default;

  const Mapped* find(const Key& key) const {
    for (const Node* node = root_.get(); node != nullptr;) {
      const auto order = key <=> node->key();
      if (order == 0) return &node->mapped();
      node = (order < 0 ? node->left : node->right).get();
    }
    return nullptr;
  }

  // The same for copies of one map, for as long as any of them lives.
  const void* identity() const { return root_.get(); }

  // m[key ↦ mapped]
  FiniteMap with(const Key& key, Mapped mapped) const {
    auto entry = std::make_shared<const Entry>(Entry{key, std::move(mapped), Rank{}(key)});
    return FiniteMap(unite(root_, make(std::move(entry), {}, {}), take_second));
  }

  // The pointwise union, using `join` where both maps have a key.
  template <typename Join>
  FiniteMap joined(const FiniteMap& other, const Join& join) const {
    return FiniteMap(unite(root_, other.root_, [&](const EntryPtr& mine, const EntryPtr& theirs) {
      if (mine == theirs) return mine;
      Mapped both = join(mine->mapped, theirs->mapped);
      if (both == mine->mapped) return mine;
      return std::make_shared<const Entry>(Entry{mine->key, std::move(both), mine->rank});
    }));
  }

  // The map restricted to the keys that pass `test`.
  template <typename Test>
  FiniteMap restricted(const Test& test) const {
    Tree kept;
    for_each_entry(root_, [&](const EntryPtr& entry) {
      if (test(entry->key)) kept = unite(kept, make(entry, {}, {}), take_second);
    });
    return FiniteMap(kept);
  }

  // Calls `visit(key, old, now)` at least wherever `newer` differs. Null stands for no entry.
  template <typename Visit>
  void for_each_difference(const FiniteMap& newer, const Visit& visit) const {
    differ(root_, newer.root_, visit);
  }

  // In the order of the keys.
  template <typename Visit>
  void for_each(const Visit& visit) const {
    for_each_entry(root_, [&](const EntryPtr& entry) { visit(entry->key, entry->mapped); });
  }

  std::strong_ordering operator<=>(const FiniteMap& other) const {
    return compare(root_, other.root_);
  }
  bool operator==(const FiniteMap& other) const { return std::is_eq(*this <=> other); }

 private:
  struct Entry {
    Key key;
    Mapped mapped;
    std::uint64_t rank;
  };
  struct Node;
  using EntryPtr = std::shared_ptr<const Entry>;
  using Tree = std::shared_ptr<const Node>;
  struct Node {
    EntryPtr entry;
    Tree left;
    Tree right;
    const Key& key() const { return entry->key; }
    const Mapped& mapped() const { return entry->mapped; }
  };

  explicit FiniteMap(Tree root) : root_(std::move(root)) {}

  static Tree make(EntryPtr entry, Tree left, Tree right) {
    return std::make_shared<const Node>(Node{std::move(entry), std::move(left), std::move(right)});
  }

  // The keys below `key`, and those above it. It is not in the tree.
  static std::pair<Tree, Tree> split(const Tree& tree, const Key& key) {
    if (!tree) return {};
    const bool goes_left = key < tree->key();
    auto [below, above] = split(goes_left ? tree->left : tree->right, key);
    if (goes_left) return {std::move(below), make(tree->entry, std::move(above), tree->right)};
    return {make(tree->entry, tree->left, std::move(below)), std::move(above)};
  }

  // Two trees, not both empty, divided at whichever root ranks higher.
  struct Halves {
    std::strong_ordering order;
    std::pair<Tree, Tree> of_a;
    std::pair<Tree, Tree> of_b;
  };
  static Halves align(const Tree& a, const Tree& b) {
    const auto order =
        a && b ? std::tie(a->entry->rank, a->key()) <=> std::tie(b->entry->rank, b->key())
               : !!a <=> !!b;
    return {order, order >= 0 ? std::pair(a->left, a->right) : split(a, b->key()),
            order <= 0 ? std::pair(b->left, b->right) : split(b, a->key())};
  }

  static EntryPtr take_second(const EntryPtr& /*first*/, const EntryPtr& second) { return second; }

  template <typename Choose>
  static Tree unite(const Tree& a, const Tree& b, const Choose& choose) {
    if (!b || a == b) return a;
    if (!a) return b;
    const auto [order, of_a, of_b] = align(a, b);
    EntryPtr entry = order == 0 ? choose(a->entry, b->entry) : (order > 0 ? a : b)->entry;
    Tree left = unite(of_a.first, of_b.first, choose);
    Tree right = unite(of_a.second, of_b.second, choose);
    if (entry == a->entry && left == a->left && right == a->right) return a;
    return make(std::move(entry), std::move(left), std::move(right));
  }

  static std::strong_ordering compare(const Tree& a, const Tree& b) {
    if (a == b) return std::strong_ordering::equal;
    if (!a || !b) return !!a <=> !!b;
    if (a->entry != b->entry) {
      const auto order = std::tie(a->key(), a->mapped()) <=> std::tie(b->key(), b->mapped());
      if (order != 0) return order;
    }
    const auto order = compare(a->left, b->left);
    return order != 0 ? order : compare(a->right, b->right);
  }

  template <typename Visit>
  static void differ(const Tree& a, const Tree& b, const Visit& visit) {
    if (a == b) return;
    const Halves halves = align(a, b);
    const Entry* old = halves.order >= 0 ? a->entry.get() : nullptr;
    const Entry* now = halves.order <= 0 ? b->entry.get() : nullptr;
    differ(halves.of_a.first, halves.of_b.first, visit);
    if (old != now) {
      visit((old != nullptr ? old : now)->key, old != nullptr ? &old->mapped : nullptr,
            now != nullptr ? &now->mapped : nullptr);
    }
    differ(halves.of_a.second, halves.of_b.second, visit);
  }

  template <typename Visit>
  static void for_each_entry(const Tree& tree, const Visit& visit) {
    if (!tree) return;
    for_each_entry(tree->left, visit);
    visit(tree->entry);
    for_each_entry(tree->right, visit);
  }

  Tree root_;
};

}  // namespace aam::reference
