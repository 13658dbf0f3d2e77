// The global store as nodes of a flow graph, with the objects in it and the sets derived from it.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include <vector>

#include "aam/optimized/support/key.hpp"
#include "aam/optimized/support/times.hpp"
#include "aam/optimized/worklist/flows.hpp"

namespace aam::optimized {

// What a call hands to its callee, beside the time.
struct Extent {
  NodeId handler = kNone;  // the node of its variable
  Permissions denied = 0;
  NodeId prompt = kNone;  // the meta-continuation: what is returned to the innermost reset
};

class FlowStore {
 public:
  FlowStore(const Program& program, const Allocator& allocator, FlowGraph::Client& client,
            Budget& budget, Room room, Trail* trail);

  ValueTable values;
  FlowGraph graph;

  // True of 0CFA, unless a body is visited in several extents. Each address has a
  // single writer in the text, so it can be that writer's node.
  bool is_exclusive() const { return is_exclusive_; }

  bool leaves_trail() const { return trail_ != nullptr; }
  // For the trail: the node is this place, or the same as another.
  NodeId named(NodeId node, std::optional<Place> place);
  NodeId named_like(NodeId node, NodeId other) {
    return leaves_trail() && other < trail_->places.size() ? named(node, trail_->places[other])
                                                           : node;
  }
  void finish_trail();

  // The values at an address. For a continuation's address, the values that are returned to it.
  NodeId address(Slot slot, TimeId time);
  NodeId variable(VariableId id, TimeId time);
  // Gives an exclusive variable a node that exists already.
  void alias(VariableId id, NodeId node) {
    if (!leaves_trail()) variables_[id] = node;
  }

  // Asked again for the same set, these give the same node. See AbstractCall.
  NodeId just(ValueId value);
  NodeId any(Types scalars);
  NodeId only(NodeId node, Types kept);
  NodeId either(NodeId first, NodeId second);
  NodeId load(NodeId objects, Selector selector);
  NodeId found(NodeId objects, Selector selector);
  NodeId tails(NodeId lists);
  ValueId object(Label site, TimeId time, Shape shape, std::uint16_t part);
  ValueId procedure(Label site, std::uint32_t payload);

  // Asked again, these do nothing.
  void store(NodeId objects, Selector selector, NodeId source);
  bool copy_once(NodeId from, NodeId to);
  // For a caller that asks once for each reason it has. Reasons coincide only if addresses do.
  void copy(NodeId from, NodeId to) {
    is_exclusive_ ? graph.copy(from, to) : void(copy_once(from, to));
  }
  bool is_first_time(const Key& key) { return done_.insert(key).second; }

  // One number for a time and an extent.
  std::uint32_t moment(TimeId time, Extent extent) {
    if ((extent.handler & extent.prompt) == kNone && extent.denied == 0) return time;
    return memoized({kMoment, time, extent.handler, extent.denied, extent.prompt},
                    [&] { return kNone - number(memo_.size()); });
  }

  // For the jobs that `load`, `found` and `store` leave with the graph.
  void access(Job job, const IdSet& objects);

  // The first part of each kind of key.
  enum Tag : std::uint32_t {
    kValues,
    kKonts,
    kAnyOf,
    kOnly,
    kEither,
    kLoad,
    kFound,
    kTails,
    kObject,
    kProcedure,
    kStore,
    kBody,
    kApplication,
    kLiteral,
    kHandlerCall,
    kMoment,
    kFrame,
    kState,
    kUnder,
  };
  // Looks up a node or other id, making it on first use.
  template <typename Make>
  std::uint32_t memoized(const Key& key, const Make& make) {
    if (const auto known = memo_.find(key); known != memo_.end()) return known->second;
    const std::uint32_t made = make();
    memo_.emplace(key, made);
    return made;
  }

 private:
  struct Access {
    Selector selector;
    NodeId other;  // what receives a load, or supplies a store
  };

  void start_access(Job::Kind kind, NodeId objects, Selector selector, NodeId other);
  NodeId derive(Tag tag, Job::Kind kind, NodeId objects, Selector selector);

  void connect(Job::Kind kind, const IdSet& objects, Selector selector, NodeId other);
  NodeId fields_of(Job::Kind kind, const IdSet& objects, Selector selector);

  Allocator allocator_;
  std::size_t most_joined_directly_;
  Trail* trail_;
  bool is_exclusive_;
  std::vector<NodeId> variables_;   // if exclusive
  std::vector<NodeId> singletons_;  // by value
  std::vector<NodeId> fields_;      // an object's payload is the index of its first
  std::vector<Access> accesses_;
  absl::flat_hash_map<Key, std::uint32_t, KeyHash> memo_;
  absl::flat_hash_set<Key, KeyHash> done_;
  absl::flat_hash_set<std::pair<NodeId, NodeId>> copied_;
  absl::flat_hash_map<std::tuple<Job::Kind, std::uint32_t, std::uint32_t, IdSet>, NodeId> groups_;
};

}  // namespace aam::optimized
