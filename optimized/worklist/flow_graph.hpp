// Sets of values that grow, and the things that depend on them.
//
// The order of work decides its amount. A set that gains a type may let the program reach new code,
// so it is passed on at once. Any other growth waits, and then moves through the graph in
// topological waves (Pereira and Berlin, Wave Propagation and Deep Propagation for Pointer
// Analysis, 2009). Between waves, the nodes of each cycle become one.
#pragma once

#include <compare>
#include <cstdint>
#include <deque>
#include <queue>
#include <vector>

#include "aam/optimized/support/key.hpp"
#include "aam/optimized/support/room.hpp"
#include "aam/optimized/worklist/set_cache.hpp"
#include "aam/reference/shared/base/budget.hpp"

namespace aam::optimized {

using NodeId = std::uint32_t;

// Something for the graph's client to do. The graph only keeps it and hands it back.
struct Job {
  enum class Kind : std::uint8_t {
    kEvaluate,  // run once
    kResume,
    kConsequent,
    kAlternative,
    kReturn,
    kPrimitive,
    kWrongType,
    kNotAProcedure,
    kCall,  // run on the values of a node, some at a time
    kLoad,
    kFind,
    kStore,
  };
  Kind kind;
  std::uint32_t index;
};

class FlowGraph {
 public:
  class Client {
   public:
    virtual void run(Job job) = 0;
    virtual void run(Job job, const IdSet& values) = 0;

   protected:
    ~Client() = default;
  };

  struct Copy {
    NodeId to;
    NodeId from;  // kNone where values are made
    Types kept;
    auto operator<=>(const Copy&) const = default;
  };

  FlowGraph(const ValueTable& values, Client& client, Budget& budget, std::size_t expected_nodes,
            Room room);

  NodeId new_node() {
    const NodeId id = size();
    nodes_.emplace_back().rank = id;
    leaders_.push_back(id);
    return id;
  }
  NodeId size() const { return number(nodes_.size()); }
  // The node that holds the set, for all that are known to have the same one for good.
  NodeId leader(NodeId node) const { return leaders_[node]; }
  // Valid until the next new node.
  const IdSet& values(NodeId node) const { return nodes_[leader(node)].all; }
  Types types(NodeId node) const { return nodes_[leader(node)].types; }

  void add(NodeId node, ValueId value);
  void add_any(NodeId node, Types scalars);
  // Each of these holds from now on: `to` has the values of `from` that are of these types,
  void copy(NodeId from, NodeId to, Types kept = types::kAny);
  // and the job gets each such value once.
  void for_each(NodeId node, Types kept, Job job);

  void schedule(Job job) { jobs_.push_back(job); }
  // Schedules the job once, when the node next gains a value of these types.
  void await(NodeId node, Types wanted, Job job);
  // The same, or now if it has one.
  void once(NodeId node, Types wanted, Job job) {
    (types(node) & wanted) != 0 ? schedule(job) : await(node, wanted, job);
  }

  // Runs jobs and propagates values until nothing changes.
  void solve();

  std::vector<Copy>* log = nullptr;  // of all that is added or copied

 private:
  enum class Due : std::uint8_t { kNot, kInTurn, kAtOnce };

  // Each `first_` starts a list, linked by `next`.
  struct Node {
    IdSet all;
    IdSet sent;  // the part that each target has, and that each waiter has seen
    Types types = 0;
    std::uint32_t first_edge = kNone;
    std::uint32_t first_reader = kNone;
    std::uint32_t first_waiter = kNone;
    std::uint32_t rank = 0;  // its place in a wave
    Due due = Due::kNot;

    bool is_watched() const { return (first_edge & first_reader & first_waiter) != kNone; }
  };
  struct Edge {
    NodeId target;
    Types kept;
    std::uint32_t next;
  };
  struct Reader {
    NodeId node;
    Types kept;
    Job job;
    std::uint32_t next;
    Due due = Due::kNot;
    IdSet seen = {};
  };
  struct Waiter {
    Types wanted;
    Job job;
    std::uint32_t next;
  };
  struct Turn {
    std::uint32_t wave = 0;
    std::uint32_t rank = 0;
    NodeId node = 0;
    auto operator<=>(const Turn&) const = default;
  };

  // These take leaders. `types` are those of the values.
  void send(const IdSet& values, Types types, NodeId to, Types kept);
  void has_grown(NodeId id, Types types);
  void propagate(NodeId id);
  void wake(Node& node);
  void call_on(std::uint32_t reader, Due due);
  void read(std::uint32_t reader);
  void take_turn();

  // cycles.cpp
  void reorder();
  void collapse_cycles();
  void unite(std::span<const NodeId> cycle);
  void drop_needless_edges();
  void rank_nodes();

  const ValueTable& values_;
  Client& client_;
  Budget& budget_;
  Room room_;
  SetCache cache_;
  std::vector<Node> nodes_;
  std::vector<NodeId> leaders_;
  std::vector<Edge> edges_;
  std::vector<Reader> readers_;
  std::vector<Waiter> waiters_;

  // What is left to do, the most pressing first.
  std::vector<Job> jobs_;
  std::deque<NodeId> urgent_nodes_;
  std::deque<std::uint32_t> urgent_readers_;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns_;
  std::deque<std::uint32_t> readers_after_wave_;

  Turn now_;
  std::uint64_t reordered_at_ = 0;  // in steps
};

}  // namespace aam::optimized
