#include "aam/optimized/worklist/flows.hpp"

#include <absl/container/flat_hash_map.h>

#include <deque>
#include <numeric>

#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::optimized {

Flows::Flows(Trail trail)
    : trail_(std::move(trail)),
      first_copy_(trail_.leaders.size() + 1),
      targets_(trail_.leaders.size()) {
  trail_.places.resize(trail_.leaders.size());
  sort_unique(trail_.copies);
  for (const auto& copy : trail_.copies) {
    ++first_copy_[copy.to + 1];
    if (copy.from != kNone) ++targets_[copy.from];
  }
  std::partial_sum(first_copy_.begin(), first_copy_.end(), first_copy_.begin());
  for (NodeId node = 0; node < trail_.places.size(); ++node) {
    if (trail_.places[node]) nodes_.emplace_back(*trail_.places[node], node);
  }
  std::ranges::sort(nodes_);
}

std::span<const FlowGraph::Copy> Flows::copies_into(NodeId node) const {
  return std::span(trail_.copies).first(first_copy_[node + 1]).subspan(first_copy_[node]);
}

std::vector<NodeId> Flows::nodes_of(std::span<const Place> places) const {
  std::vector<NodeId> found;
  for (const Place& place : places) {
    for (const auto& named :
         std::ranges::equal_range(nodes_, place, {}, &std::pair<Place, NodeId>::first))
      found.push_back(named.second);
  }
  return found;
}

AtomSet Flows::values(std::span<const Place> places) const {
  IdSet all;
  for (const NodeId node : nodes_of(places)) all.add(set_of(node));
  AtomSet atoms;
  all.for_each([&](ValueId value) { atoms.push_back(trail_.atoms[value]); });
  normalize(atoms);
  return atoms;
}

Flows::Step Flows::step_at(NodeId node) const {
  const Place place = *trail_.places[node];
  switch (place.kind) {
    case Place::Kind::kVariable: return {place, copies_into(node).size()};
    case Place::Kind::kResult: return {place, targets_[node]};
    case Place::Kind::kField: return {place, set_of(node).size()};
    default: return {place};
  }
}

// Backwards, through the nodes that have the value. Only a node that is a place counts as a step,
// so the others go to the front of the queue.
Flows::Path Flows::path(Atom value, std::span<const Place> places) const {
  using State = std::pair<NodeId, ValueId>;
  absl::flat_hash_map<State, NodeId> next;
  std::deque<State> pending;
  for (const NodeId node : nodes_of(places)) {
    work_ += set_of(node).size() / 8;
    set_of(node).for_each([&](ValueId id) {
      if (trail_.atoms[id] == value && next.try_emplace({node, id}, kNone).second)
        pending.emplace_back(node, id);
    });
  }
  const auto path_from = [&](State state) {
    Path steps;
    for (; state.first != kNone; state.first = next.at(state)) {
      const auto& place = trail_.places[state.first];
      if (place && (steps.empty() || steps.back().place != *place))
        steps.push_back(step_at(state.first));
    }
    return steps;
  };
  while (!pending.empty()) {
    const auto [node, id] = pending.front();
    pending.pop_front();
    for (const auto& copy : copies_into(node)) {
      ++work_;
      if (!contains(copy.kept, value.type)) continue;
      if (copy.from == kNone) return path_from({node, id});
      if (!set_of(copy.from).contains(id) || !next.try_emplace({copy.from, id}, node).second)
        continue;
      pending.insert(trail_.places[copy.from] ? pending.end() : pending.begin(), {copy.from, id});
    }
  }
  return {};
}

std::set<std::pair<Place, Place>> Flows::edges(Budget& budget) const {
  std::vector<Types> held(trail_.sets.size());
  for (NodeId node = 0; node < held.size(); ++node)
    trail_.sets[node].for_each([&](ValueId id) { held[node] |= bit(trail_.atoms[id].type); });
  std::set<std::pair<Place, Place>> found;
  for (const auto& [place, last] : nodes_) {
    absl::flat_hash_map<NodeId, Types> followed;
    for (std::vector pending = {std::pair(last, types::kAny)}; !pending.empty();) {
      const auto [node, wanted] = pending.back();
      pending.pop_back();
      for (const auto& copy : copies_into(node)) {
        budget.spend();
        if (copy.from == kNone) continue;
        const Types more =
            wanted & copy.kept & held[trail_.leaders[copy.from]] & ~followed[copy.from];
        followed[copy.from] |= more;
        const auto& source = trail_.places[copy.from];
        if (more != 0 && !source) pending.emplace_back(copy.from, more);
        if (more != 0 && source && source != place) found.emplace(*source, place);
      }
    }
  }
  return found;
}

}  // namespace aam::optimized
