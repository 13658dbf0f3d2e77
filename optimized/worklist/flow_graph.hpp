// Sets of values that grow, and the things that depend on them. Only what is new in a set is
// passed on.
#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "aam/optimized/support/key.hpp"
#include "aam/optimized/support/value_table.hpp"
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
    kPrimitive,
    kWrongType,
    kNotAProcedure,
    kCall,  // run for each value of a node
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
    virtual void run(Job job, ValueId value) = 0;

   protected:
    ~Client() = default;
  };

  FlowGraph(const ValueTable& values, Client& client, Budget& budget, std::size_t expected_nodes);

  NodeId new_node() {
    nodes_.emplace_back();
    return static_cast<NodeId>(nodes_.size() - 1);
  }
  // Valid until the next new node.
  const IdSet& values(NodeId node) const { return nodes_[node].all; }
  Types types(NodeId node) const { return nodes_[node].types; }

  void add(NodeId node, ValueId value);
  void add_any(NodeId node, Types scalars);
  // Each of these holds from now on: `to` has the values of `from` that are of these types,
  void copy(NodeId from, NodeId to, Types kept = types::kAny);
  // and the job runs once on each such value.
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

 private:
  struct Node {
    IdSet all;
    IdSet unsent;  // the part of `all` that the listeners have not had
    Types types = 0;
    std::uint32_t first_listener = kNone;
    std::uint32_t first_waiter = kNone;
  };
  struct Listener {
    Types kept;
    NodeId target;  // kNone for a job
    Job job = {};
    std::uint32_t next = kNone;
  };
  struct Waiter {
    Types wanted;
    Job job;
    std::uint32_t next = kNone;
  };

  void listen(NodeId node, Listener listener);
  // `types` include those of every value in `words`.
  void send(std::span<const IdSet::Word> words, Types types, NodeId to, Types kept);
  void propagate(NodeId id);
  void wake(NodeId id, const IdSet& news);

  const ValueTable& values_;
  Client& client_;
  Budget& budget_;
  std::vector<Node> nodes_;
  std::vector<Listener> listeners_;
  std::vector<Waiter> waiters_;
  std::vector<Job> jobs_;
  std::deque<NodeId> changed_;
};

}  // namespace aam::optimized
