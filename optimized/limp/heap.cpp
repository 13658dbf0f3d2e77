#include "aam/optimized/limp/heap.hpp"

#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::limp::fast {

Id TermHeap::make(Kind kind, std::uint64_t head, std::span<const Id> parts) {
  const auto is_it = [&](Id id) {
    const Node& old = nodes_[id];
    return old.kind == kind && old.head == head &&
           std::ranges::equal(parts, std::span(parts_).subspan(old.first, old.count));
  };
  const bool is_numbered = kind == Kind::kLabel && parts.empty();
  if (is_numbered && head < numbered_labels_.size()) return numbered_labels_[head];
  if (!parts.empty()) {
    const Id youngest = std::ranges::max(parts);
    int count = 0;
    for (Id id = nodes_[youngest].parent; id != 0; id = nodes_[id].sibling, ++count) {
      if (is_it(id)) return id;
    }
    if (count < kMostParents) {
      const Id id = add(kind, head, parts);
      nodes_[id].sibling = std::exchange(nodes_[youngest].parent, id);
      return id;
    }
  }
  std::uint64_t key = mix(static_cast<std::uint64_t>(kind), head);
  for (const Id part : parts) key = mix(key ^ part);
  for (auto found = by_hash_.find(key); found != by_hash_.end(); found = by_hash_.find(++key)) {
    if (is_it(found->second)) return found->second;
  }
  const Id id = add(kind, head, parts);
  if (is_numbered && head == numbered_labels_.size()) return numbered_labels_.emplace_back(id);
  return by_hash_[key] = id;
}

Id TermHeap::add(Kind kind, std::uint64_t head, std::span<const Id> parts) {
  Node node{static_cast<std::uint32_t>(head), static_cast<std::uint32_t>(parts_.size()),
            static_cast<std::uint32_t>(parts.size())};
  node.kind = kind;
  node.is_plain = kind == Kind::kVariant || kind == Kind::kTable;
  node.has_delay = kind == Kind::kDelay;
  for (const Id part : parts) {
    const Node& inner = nodes_[part];
    if (kind == Kind::kLabel || inner.kind == Kind::kLabel) continue;
    node.depth = std::max(node.depth, static_cast<std::uint16_t>(inner.depth + 1));
    node.is_plain = node.is_plain && inner.is_plain;
    node.has_delay = node.has_delay || inner.has_delay;
  }
  check_shape(node.depth, node.count);
  // Pages that are never touched cost nothing, and each move of the nodes touches them all.
  if (nodes_.size() == nodes_.capacity()) nodes_.reserve(8 * nodes_.size());
  parts_.insert(parts_.end(), parts.begin(), parts.end());
  nodes_.push_back(node);
  return static_cast<Id>(nodes_.size() - 1);
}

Id TermHeap::make(const Scalar& scalar) {
  const auto [entry, is_new] = by_scalar_.try_emplace(scalar, static_cast<Id>(nodes_.size()));
  if (is_new) {
    nodes_.push_back({static_cast<std::uint32_t>(scalars_.size()), 0, 0});
    nodes_.back().is_plain = !scalar.is_any;
    scalars_.push_back(scalar);
  }
  return entry->second;
}

Id TermHeap::make(const Table<Id>& table) {
  Ids all;
  for (const auto& [key, value] : table.entries) all.insert(all.end(), {make(key), value});
  return make(Kind::kTable, 0, all);
}

Table<Id> TermHeap::table(Id id) const {
  Table<Id> table;
  for (std::size_t i = 0; i < nodes_[id].count; i += 2)
    table.entries.emplace(scalar(part(id, i)), part(id, i + 1));
  return table;
}

Id TermHeap::choice(std::span<const Id> terms) {
  Ids all;
  for (const Id term : terms) std::ranges::copy(members(term), std::back_inserter(all));
  sort_unique(all);
  return all.size() == 1 ? all[0] : make(Kind::kChoice, 0, all);
}

Id TermHeap::from(const Term& term) {
  if (term.is(Kind::kScalar)) return make(term.scalar());
  Ids all;
  for (const Term& part : term.parts()) all.push_back(from(part));
  return term.is(Kind::kChoice) ? choice(all) : make(term.kind(), term.head(), all);
}

Point TermHeap::from(const State& state) {
  Point point{from(state.term), from(state.time)};
  for (const auto& [address, cell] : state.store)
    point.cells.set({from(address), from(cell.contents), cell.is_used});
  return point;
}

Term TermHeap::to_term(Id id) {
  if (const auto found = exported_.find(id); found != exported_.end()) return found->second;
  std::vector<Term> all;
  for (const Id part : parts(id)) all.push_back(to_term(part));
  return exported_[id] = is(id, Kind::kScalar)   ? Term(scalar(id))
                         : is(id, Kind::kChoice) ? Term::choice({all.begin(), all.end()})
                                                 : Term(nodes_[id].kind, nodes_[id].head, all);
}

State TermHeap::to_state(const Point& point) {
  State state{to_term(point.term), to_term(point.time)};
  for (const auto& [address, contents, is_used] : point.cells.entries)
    state.store.emplace(to_term(address), Cell{to_term(contents), is_used});
  return state;
}

}  // namespace aam::limp::fast
