// What the flow graph does between waves: it makes one node of each cycle (Hardekopf and Lin, The
// Ant and the Grasshopper, 2007), and puts the nodes in topological order.
#include <utility>

#include "aam/optimized/worklist/flow_graph.hpp"

namespace aam::optimized {
namespace {

// Puts one list before another.
template <typename Item>
void splice(std::vector<Item>& items, std::uint32_t& first, std::uint32_t& into) {
  std::uint32_t* end = &first;
  while (*end != kNone) end = &items[*end].next;
  *end = into;
  into = std::exchange(first, kNone);
}

}  // namespace

// No node is urgent, and no job waits.
void FlowGraph::reorder() {
  collapse_cycles();
  for (NodeId& leader : leaders_) leader = leaders_[leader];
  drop_needless_edges();
  rank_nodes();
  turns_ = {};
  now_ = {};
  for (NodeId id = 0; id < size(); ++id) {
    if (nodes_[id].due != Due::kNot) turns_.push({0, nodes_[id].rank, id});
  }
  reordered_at_ = budget_.steps();
  budget_.check();
}

// Tarjan's algorithm. An edge that keeps only some types makes no two sets equal.
void FlowGraph::collapse_cycles() {
  struct Visit {
    NodeId node;
    std::uint32_t edge;
    std::uint32_t depth;
  };
  constexpr std::uint32_t kUnseen = 0;
  std::vector<std::uint32_t> lowest(size(), kUnseen);  // depth in `open`, or kNone once closed
  std::vector<NodeId> open;
  std::vector<Visit> path;
  const auto enter = [&](NodeId node) {
    open.push_back(node);
    lowest[node] = number(open.size());
    path.push_back({node, nodes_[node].first_edge, lowest[node]});
  };
  for (NodeId root = 0; root < size(); ++root) {
    if (lowest[root] == kUnseen && nodes_[root].first_edge != kNone) enter(root);
    while (!path.empty()) {
      auto& [node, edge, depth] = path.back();
      if (edge == kNone) {
        if (lowest[node] == depth) {
          const std::span cycle = std::span(open).subspan(depth - 1);
          if (cycle.size() > 1) unite(cycle);
          for (const NodeId member : cycle) lowest[member] = kNone;
          open.resize(depth - 1);
        }
        path.pop_back();
        continue;
      }
      if (edges_[edge].kept == types::kAny) {
        const NodeId target = leader(edges_[edge].target);
        if (lowest[target] == kUnseen) {
          enter(target);
          continue;
        }
        lowest[node] = std::min(lowest[node], lowest[target]);
      }
      edge = edges_[edge].next;
    }
  }
}

void FlowGraph::unite(std::span<const NodeId> cycle) {
  Node whole;
  whole.due = Due::kInTurn;
  for (const NodeId member : cycle) {
    Node part = std::exchange(nodes_[member], {});
    leaders_[member] = cycle[0];
    whole.all.add(part.all);
    whole.types |= part.types;
    splice(edges_, part.first_edge, whole.first_edge);
    splice(readers_, part.first_reader, whole.first_reader);
    splice(waiters_, part.first_waiter, whole.first_waiter);
  }
  nodes_[cycle[0]] = std::move(whole);
}

// Those within a node, and second ones between two. The edges of a node end up side by side.
void FlowGraph::drop_needless_edges() {
  std::vector<Edge> needed;
  needed.reserve(edges_.size());
  std::vector<std::uint32_t> last_to(size(), kNone);
  for (NodeId id = 0; id < size(); ++id) {
    const std::size_t own = needed.size();
    std::uint32_t& first = nodes_[id].first_edge;
    for (std::uint32_t next = std::exchange(first, kNone); next != kNone;
         next = edges_[next].next) {
      const NodeId target = leader(edges_[next].target);
      if (target == id) continue;
      if (last_to[target] != kNone && last_to[target] >= own) {
        needed[last_to[target]].kept |= edges_[next].kept;
      } else {
        last_to[target] = number(needed.size());
        needed.push_back({target, edges_[next].kept, std::exchange(first, last_to[target])});
      }
    }
  }
  edges_ = std::move(needed);
}

// In reverse postorder.
void FlowGraph::rank_nodes() {
  std::vector<bool> is_seen(size());
  std::vector<std::pair<NodeId, std::uint32_t>> path;
  const auto enter = [&](NodeId node) {
    if (!is_seen[node]) path.emplace_back(node, nodes_[node].first_edge);
    is_seen[node] = true;
  };
  for (NodeId root = 0, rank = size(); root < size(); ++root) {
    for (enter(root); !path.empty();) {
      auto& [node, edge] = path.back();
      if (edge != kNone) {
        enter(edges_[std::exchange(edge, edges_[edge].next)].target);
      } else {
        nodes_[node].rank = --rank;
        path.pop_back();
      }
    }
  }
}

}  // namespace aam::optimized
