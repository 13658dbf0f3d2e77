#include "aam/optimized/worklist/flow_graph.hpp"

#include <optional>
#include <utility>

namespace aam::optimized {
namespace {

template <typename Queue>
auto take_first(Queue& queue) {
  const auto first = queue.front();
  queue.pop_front();
  return first;
}

}  // namespace

FlowGraph::FlowGraph(const ValueTable& values, Client& client, Budget& budget,
                     std::size_t expected_nodes, Room room)
    : values_(values), client_(client), budget_(budget), room_(room), cache_(values) {
  nodes_.reserve(expected_nodes);
  leaders_.reserve(expected_nodes);
  edges_.reserve(expected_nodes);
}

void FlowGraph::add(NodeId node, ValueId value) {
  if (log != nullptr) log->push_back({node, kNone, types::kAny});
  send(IdSet(value), bit(values_[value].atom.type), leader(node), types::kAny);
}

void FlowGraph::add_any(NodeId node, Types scalars) {
  if (log != nullptr) log->push_back({node, kNone, scalars});
  send(IdSet(ValueTable::any(scalars)), scalars, leader(node), types::kAny);
}

void FlowGraph::send(const IdSet& values, Types types, NodeId to, Types kept) {
  if ((types & kept) == 0) return;
  IdSet& all = nodes_[to].all;
  if ((types & ~kept) == 0 ? cache_.add(all, values) : cache_.add(all, cache_.only(values, kept)))
    has_grown(to, types & kept);
}

void FlowGraph::has_grown(NodeId id, Types types) {
  Node& node = nodes_[id];
  const Due due = (types & ~node.types) != 0 ? Due::kAtOnce : Due::kInTurn;
  node.types |= types;
  if (!node.is_watched() || node.due >= due) return;
  node.due = due;
  if (due == Due::kAtOnce) {
    urgent_nodes_.push_back(id);
  } else {
    turns_.push({now_.wave + (node.rank > now_.rank ? 0 : 1), node.rank, id});
  }
}

void FlowGraph::await(NodeId node, Types wanted, Job job) {
  waiters_.push_back(
      {wanted, job, std::exchange(nodes_[leader(node)].first_waiter, number(waiters_.size()))});
}

void FlowGraph::copy(NodeId from, NodeId to, Types kept) {
  if (log != nullptr) log->push_back({to, from, kept});
  if (leader(from) == leader(to)) return;
  budget_.spend();
  Node& source = nodes_[leader(from)];
  edges_.push_back({leader(to), kept, std::exchange(source.first_edge, number(edges_.size()))});
  send(source.all, source.types, leader(to), kept);
}

void FlowGraph::for_each(NodeId node, Types kept, Job job) {
  budget_.spend();
  Node& source = nodes_[leader(node)];
  const std::uint32_t reader = number(readers_.size());
  readers_.push_back({node, kept, job, std::exchange(source.first_reader, reader)});
  if ((source.types & kept) != 0) call_on(reader, Due::kAtOnce);
}

void FlowGraph::call_on(std::uint32_t reader, Due due) {
  if (readers_[reader].due >= due) return;
  readers_[reader].due = due;
  (due == Due::kAtOnce ? urgent_readers_ : readers_after_wave_).push_back(reader);
}

void FlowGraph::read(std::uint32_t reader) {
  auto& [node, kept, job, next, due, seen] = readers_[reader];
  if (std::exchange(due, Due::kNot) == Due::kNot) return;
  const IdSet news = cache_.only(values(node), kept, seen);
  seen = values(node);
  if (!news.empty()) client_.run(job, news);
}

void FlowGraph::wake(Node& node) {
  std::optional<Types> new_types;
  for (std::uint32_t* link = &node.first_waiter; *link != kNone;) {
    Waiter& waiter = waiters_[*link];
    if (!new_types && (node.types & waiter.wanted) != 0)
      new_types = values_.types_of(node.all.without(node.sent));
    if ((new_types.value_or(0) & waiter.wanted) == 0) {
      link = &waiter.next;
    } else {
      schedule(waiter.job);
      *link = waiter.next;
    }
  }
}

void FlowGraph::propagate(NodeId id) {
  Node& node = nodes_[id];
  const Due due = std::exchange(node.due, Due::kNot);
  if (due == Due::kNot) return;
  wake(node);
  const IdSet before = std::exchange(node.sent, node.all);
  for (std::uint32_t next = node.first_edge; next != kNone; next = edges_[next].next) {
    budget_.spend();
    const NodeId target = leader(edges_[next].target);
    if (edges_[next].kept == types::kAny && nodes_[target].all.is(before)) {
      nodes_[target].all = node.all;
      has_grown(target, node.types);
    } else {
      send(node.all, node.types, target, edges_[next].kept);
    }
  }
  for (std::uint32_t next = node.first_reader; next != kNone; next = readers_[next].next) {
    budget_.spend();
    if ((node.types & readers_[next].kept) != 0) call_on(next, due);
  }
}

void FlowGraph::take_turn() {
  // Reordering visits the whole graph, so it waits until as much work has been done.
  const std::size_t cost = nodes_.size() + edges_.size();
  if (turns_.top().wave != now_.wave &&
      budget_.steps() - reordered_at_ > (room_ == Room::kTiny ? cost / 64 : cost + 32768))
    return reorder();
  now_ = turns_.top();
  turns_.pop();
  propagate(now_.node);
}

void FlowGraph::solve() {
  for (;; budget_.spend()) {
    if (!jobs_.empty()) {
      const Job job = jobs_.back();
      jobs_.pop_back();
      client_.run(job);
    } else if (!urgent_nodes_.empty()) {
      propagate(take_first(urgent_nodes_));
    } else if (!urgent_readers_.empty()) {
      read(take_first(urgent_readers_));
    } else if (!readers_after_wave_.empty() && (turns_.empty() || turns_.top().wave != now_.wave)) {
      urgent_readers_.swap(readers_after_wave_);
    } else if (!turns_.empty()) {
      take_turn();
    } else {
      return;
    }
  }
}

}  // namespace aam::optimized
