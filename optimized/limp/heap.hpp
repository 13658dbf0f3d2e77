// Hash-consed terms of the metalanguage, and stores of them. Equal terms have equal ids.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "aam/reference/shared/limp/term.hpp"

namespace aam::limp::fast {

using Id = std::uint32_t;
using Ids = absl::InlinedVector<Id, 6>;

struct Entry {
  Id address;
  Id contents;
  bool is_used;
  auto operator<=>(const Entry&) const = default;
  template <typename H>
  friend H AbslHashValue(H h, const Entry& e) {
    return H::combine(std::move(h), e.address, e.contents, e.is_used);
  }
};

// In the order of the addresses. A fresh one is the newest term, so it goes at the end.
class Cells {
 public:
  const Entry* find(Id address) const {
    if (entries.empty() || entries.back().address < address) return nullptr;
    // Recent cells are the most wanted, so the search gallops back from the end.
    std::size_t reach = 1;
    while (reach < entries.size() && entries[entries.size() - reach].address > address) reach *= 4;
    const auto tail = std::span(entries).last(std::min(reach, entries.size()));
    const auto found = std::ranges::lower_bound(tail, address, {}, &Entry::address);
    return found->address == address ? &*found : nullptr;
  }
  void set(const Entry& entry) {
    if (entries.empty() || entries.back().address < entry.address) return entries.push_back(entry);
    const auto place = std::ranges::lower_bound(entries, entry.address, {}, &Entry::address);
    if (place->address == entry.address) {
      *place = entry;
    } else {
      entries.insert(place, entry);
    }
  }

  std::vector<Entry> entries;
};

struct Point {
  Id term;
  Id time;
  Cells cells = {};
  bool operator==(const Point& other) const {
    return term == other.term && time == other.time && cells.entries == other.cells.entries;
  }
  template <typename H>
  friend H AbslHashValue(H h, const Point& p) {
    return H::combine(std::move(h), p.term, p.time, p.cells.entries);
  }
};

class TermHeap {
 public:
  static constexpr Id kBottom = 0;

  struct Node {
    std::uint32_t head;  // of a scalar, its number among the scalars
    std::uint32_t first;
    std::uint32_t count;
    Id parent = 0;   // the latest of the terms whose youngest part this is
    Id sibling = 0;  // the one before this, among those of its youngest part
    std::uint16_t depth = 0;
    Kind kind = Kind::kScalar;
    bool is_plain : 1 = true;  // it stands for one term, whatever the store holds
    bool has_delay : 1 = false;
  };

  TermHeap() { make(Kind::kChoice, 0, {}); }

  // Valid until the next term is made.
  const Node& operator[](Id id) const { return nodes_[id]; }
  std::size_t size() const { return nodes_.size(); }
  bool is(Id id, Kind kind) const { return nodes_[id].kind == kind; }
  bool is_resolvable(Id id) const {
    return is(id, Kind::kImplicit) || is(id, Kind::kDelay) || is(id, Kind::kChoice);
  }
  Id part(Id id, std::size_t index) const { return parts_[nodes_[id].first + index]; }
  Ids parts(Id id) const {
    const auto first = parts_.begin() + nodes_[id].first;
    return {first, first + nodes_[id].count};
  }
  const Scalar& scalar(Id id) const { return scalars_[nodes_[id].head]; }
  Ids members(Id id) const { return is(id, Kind::kChoice) ? parts(id) : Ids{id}; }
  Table<Id> table(Id id) const;

  Id make(Kind kind, std::uint64_t head, std::span<const Id> parts);
  Id wrap(Kind kind, std::uint64_t head, Id address) { return make(kind, head, {&address, 1}); }
  Id make(const Scalar& scalar);
  Id make(const Table<Id>& table);
  Id choice(std::span<const Id> terms);
  Id join(Id a, Id b) { return a == kBottom || a == b ? b : choice(Ids{a, b}); }

  Id from(const Term& term);
  Point from(const State& state);
  Term to_term(Id id);
  State to_state(const Point& point);

 private:
  Id add(Kind kind, std::uint64_t head, std::span<const Id> parts);

  // A term is looked for among the few parents of its youngest part, which is likely to be in the
  // cache, and a fresh address by its number. Only the rest are in the table.
  static constexpr int kMostParents = 4;

  std::vector<Node> nodes_;
  std::vector<Id> numbered_labels_;
  std::vector<Id> parts_;
  std::vector<Scalar> scalars_;
  absl::flat_hash_map<std::uint64_t, Id> by_hash_;  // on a collision, the next hash is tried
  std::map<Scalar, Id> by_scalar_;
  absl::flat_hash_map<Id, Term> exported_;
};

}  // namespace aam::limp::fast
