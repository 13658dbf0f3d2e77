// Concrete terms of the metalanguage, in an arena.
//
// A concrete run cannot see an implicit address, so there are none. A hash ignores which address a
// term has, so it stays the same when the collector renumbers them.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include <memory>

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp::direct {

struct Node;
using Ref = const Node*;
using Refs = absl::InlinedVector<Ref, 8>;

struct Node {
  // The last three are the solver's: an unknown, a table with one more entry, and a cell.
  enum Tag : std::uint8_t { kVariant, kScalar, kTable, kAddress, kUnknown, kEntry, kBox };
  enum Flag : std::uint8_t { kHasHole = 1, kHasAddress = 2, kHasUnknown = 4, kIsKept = 8 };

  Tag tag;
  std::uint8_t flags;
  std::uint16_t depth;
  std::uint32_t head;  // the variant, the external, or the sort of an unknown
  std::uint32_t count;
  std::uint32_t hash;
  std::int64_t number;  // an integer, a boolean, an address, or which other scalar it is
  Ref* slots;           // of a table: keys and values by turns, in the order of the keys

  bool has(Flag flag) const { return (flags & flag) != 0; }
  bool is_variant(std::uint32_t id) const { return tag == kVariant && head == id; }
  bool is_scalar(std::uint32_t external) const { return tag == kScalar && head == external; }
  std::span<const Ref> parts() const { return {slots, count}; }
  Ref operator[](std::size_t index) const { return slots[index]; }
};

// What each address holds, or null.
using Cells = std::vector<Ref>;

template <typename Item>
class Pool {
 public:
  Item* take(std::size_t count) {
    if (count > free_.size()) refill(count);
    Item* taken = free_.data();
    free_ = free_.subspan(count);
    return taken;
  }
  // Keeps the memory.
  void clear() {
    used_ = 0;
    free_ = {};
  }
  std::size_t chunks_used() const { return used_; }

 private:
  void refill(std::size_t count) {
    constexpr std::size_t kChunk = 2048;
    if (used_ == chunks_.size()) chunks_.emplace_back();
    chunks_[used_].resize(std::max({count, kChunk, chunks_[used_].size()}));
    free_ = chunks_[used_++];
  }

  std::vector<std::vector<Item>> chunks_;
  std::size_t used_ = 0;
  std::span<Item> free_;
};

class Terms {
 public:
  Terms(const Spec& of, RecursionBudget& meter);

  const Spec& spec;

  Ref make(Node::Tag tag, std::uint32_t head, std::span<const Ref> parts, std::int64_t number = 0);
  Ref variant(std::uint32_t id, std::span<const Ref> parts) {
    return make(Node::kVariant, id, parts);
  }
  Ref with_part(Ref whole, std::size_t index, Ref part);
  Ref integer(std::int64_t value) { return make(Node::kScalar, Scalar::kInteger, {}, value); }
  Ref boolean(bool truth) const { return booleans_[truth ? 1 : 0]; }
  Ref scalar(const Scalar& value);
  Scalar scalar_of(Ref term) const;
  Ref list(std::span<const Ref> elements);
  Refs elements(Ref list) const;

  // Null if the key is not there.
  static Ref lookup(Ref table, Ref key);
  // A null value removes the key.
  Ref extend(Ref table, Ref key, Ref value);

  bool equal(Ref left, Ref right) {
    return left == right || (left->hash == right->hash && equal_within(left, right));
  }
  // By its top level alone.
  const Production* production_of(Ref term, std::uint32_t sort) const;
  // All the way down, except through addresses.
  bool is_of_sort(Ref term, std::uint32_t sort);

  // These two outlive clear() and collection. The term may have no address.
  Ref from(const Term& term);
  Ref keep(Ref term);
  State to_state(Ref term, const Cells& cells);
  std::string text(Ref term, const Cells& cells = {}) { return show(spec, to_state(term, cells)); }

  void clear() { young_.clear(); }
  // Drops the cells that the term cannot reach, and numbers the rest in the order in which it does.
  void renumber(Ref& term, Cells& cells) {
    if (term->has(Node::kHasAddress)) return copy(term, cells, Node::kHasAddress);
    cells.clear();
  }
  // Frees all but what these states reach, if enough has been made since the last time.
  bool wants_collection() const {
    return young_.nodes.chunks_used() + young_.slots.chunks_used() > next_collection_;
  }
  void collect(std::span<std::pair<Ref, Cells>> states);

 private:
  struct Arena {
    Pool<Node> nodes;
    Pool<Ref> slots;
    Node* copy(const Node& node);
    void clear() {
      nodes.clear();
      slots.clear();
    }
  };

  bool equal_within(Ref left, Ref right);
  void copy(Ref& term, Cells& cells, std::uint8_t only_with);

  RecursionBudget& meter_;
  Arena young_;
  Arena spare_;
  Arena kept_;
  std::size_t next_collection_ = 16;
  std::array<Ref, 2> booleans_{};
  std::vector<Scalar> scalars_;
  std::map<Scalar, std::int64_t> scalar_numbers_;
  absl::flat_hash_map<Ref, Ref> copies_;
};

}  // namespace aam::limp::direct
