#include "aam/optimized/worklist/flow_graph.hpp"

#include <utility>

namespace aam::optimized {

FlowGraph::FlowGraph(const ValueTable& values, Client& client, Budget& budget,
                     std::size_t expected_nodes)
    : values_(values), client_(client), budget_(budget) {
  nodes_.reserve(expected_nodes);
  listeners_.reserve(expected_nodes);
}

void FlowGraph::add(NodeId node, ValueId value) {
  const IdSet::Word word = IdSet::word_of(value);
  send({&word, 1}, bit(values_[value].atom.type), node, types::kAny);
}

void FlowGraph::add_any(NodeId node, Types scalars) {
  const IdSet::Word word = ValueTable::any(scalars);
  send({&word, 1}, scalars, node, types::kAny);
}

void FlowGraph::send(std::span<const IdSet::Word> words, Types types, NodeId to, Types kept) {
  if ((types & kept) == 0) return;
  Node& node = nodes_[to];
  // A node that nothing depends on yet has no one to tell.
  const bool is_watched = node.first_listener != kNone || node.first_waiter != kNone;
  const bool was_settled = node.unsent.empty();
  const bool must_filter = (types & ~kept) != 0;
  std::size_t in_all = 0;
  std::size_t in_unsent = 0;
  for (const IdSet::Word word : words) {
    const std::uint64_t added = node.all.add(must_filter ? values_.only(word, kept) : word, in_all);
    if (added != 0 && is_watched) node.unsent.add({word.index, added}, in_unsent);
  }
  node.types |= types & kept;
  if (was_settled && !node.unsent.empty()) changed_.push_back(to);
}

void FlowGraph::listen(NodeId node, Listener listener) {
  listener.next =
      std::exchange(nodes_[node].first_listener, static_cast<std::uint32_t>(listeners_.size()));
  listeners_.push_back(listener);
  budget_.spend();
}

void FlowGraph::await(NodeId node, Types wanted, Job job) {
  const auto index = static_cast<std::uint32_t>(waiters_.size());
  waiters_.push_back({wanted, job, std::exchange(nodes_[node].first_waiter, index)});
}

void FlowGraph::copy(NodeId from, NodeId to, Types kept) {
  if (from == to) return;
  listen(from, {kept, to});
  send(nodes_[from].all.words(), nodes_[from].types, to, kept);
}

void FlowGraph::for_each(NodeId node, Types kept, Job job) {
  listen(node, {kept, kNone, job});
  if ((types(node) & kept) == 0) return;
  // The unsent values will come in their turn.
  const IdSet sent = nodes_[node].all.without(nodes_[node].unsent);
  values_.for_each(sent, kept, [&](ValueId value) { client_.run(job, value); });
}

void FlowGraph::wake(NodeId id, const IdSet& news) {
  if (nodes_[id].first_waiter == kNone) return;
  const Types new_types = values_.types_of(news);
  for (std::uint32_t* link = &nodes_[id].first_waiter; *link != kNone;) {
    Waiter& waiter = waiters_[*link];
    if ((new_types & waiter.wanted) == 0) {
      link = &waiter.next;
    } else {
      schedule(waiter.job);
      *link = waiter.next;
    }
  }
}

void FlowGraph::propagate(NodeId id) {
  const IdSet news = std::move(nodes_[id].unsent);
  nodes_[id].unsent.clear();
  const Types types = nodes_[id].types;
  wake(id, news);
  for (std::uint32_t next = nodes_[id].first_listener; next != kNone;) {
    const Listener listener = listeners_[next];
    next = listener.next;
    budget_.spend();
    if (listener.target != kNone) {
      send(news.words(), types, listener.target, listener.kept);
    } else {
      values_.for_each(news, listener.kept,
                       [&](ValueId value) { client_.run(listener.job, value); });
    }
  }
}

// Jobs come first, so that values travel in batches over as much of the graph as is known.
void FlowGraph::solve() {
  while (!jobs_.empty() || !changed_.empty()) {
    budget_.spend();
    if (jobs_.empty()) {
      const NodeId node = changed_.front();
      changed_.pop_front();
      propagate(node);
    } else {
      const Job job = jobs_.back();
      jobs_.pop_back();
      client_.run(job);
    }
  }
}

}  // namespace aam::optimized
