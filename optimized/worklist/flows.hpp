// How values get from place to place in the worklist analysis. It is found by analyzing once more,
// with a node for each expression and a log of the edges, so it costs nothing unless asked for.
#pragma once

#include <compare>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "aam/optimized/worklist/flow_graph.hpp"

namespace aam::optimized {

// Somewhere that holds values, in any context.
struct Place {
  enum class Kind : std::uint8_t {
    kExpression,  // `id` is its label
    kVariable,
    kField,   // of the objects that are made at the label `id`
    kResult,  // of the lambda `id`
  };
  Kind kind;
  std::uint32_t id;
  std::uint32_t field = 0;
  Type type = Type::kVoid;  // of the objects
  auto operator<=>(const Place&) const = default;
};

// What an analysis leaves for Flows.
struct Trail {
  std::vector<FlowGraph::Copy> copies;
  std::vector<std::optional<Place>> places;  // by node
  std::vector<NodeId> leaders;               // by node
  std::vector<IdSet> sets;                   // by leader
  std::vector<Atom> atoms;                   // by value
};

class Flows {
 public:
  struct Step {
    Place place;
    // The sources of a variable, the calls that share a result, or the values of a field.
    std::size_t merged = 0;
  };
  using Path = std::vector<Step>;

  explicit Flows(Trail trail);

  AtomSet values(std::span<const Place> places) const;
  // A shortest one, from where the value is made to one of these places. Empty if it gets to none.
  Path path(Atom value, std::span<const Place> places) const;
  // Each pair of places with values that go from one straight to the other.
  std::set<std::pair<Place, Place>> edges(Budget& budget) const;

  // The edges that `path` has looked at.
  std::uint64_t work() const { return work_; }

 private:
  const IdSet& set_of(NodeId node) const { return trail_.sets[trail_.leaders[node]]; }
  std::vector<NodeId> nodes_of(std::span<const Place> places) const;
  std::span<const FlowGraph::Copy> copies_into(NodeId node) const;
  Step step_at(NodeId node) const;

  Trail trail_;  // with its copies in the order of their targets
  std::vector<std::uint32_t> first_copy_;
  std::vector<std::uint32_t> targets_;  // by node: how many it has
  std::vector<std::pair<Place, NodeId>> nodes_;
  mutable std::uint64_t work_ = 0;
};

}  // namespace aam::optimized
