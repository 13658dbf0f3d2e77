// Sets of continuations, for the worklist machine.
//
// Without shift and reset, a set of continuations is just the node of the values that are returned
// to it. With them, a value is returned under a meta-continuation, and the rest of the program runs
// under that one (Figure 18). So a set then has a node for each meta-continuation that meets it,
// and its members are kept, to be started again for each.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <vector>

#include "aam/optimized/worklist/flow_store.hpp"

namespace aam::optimized {

class Continuations {
 public:
  struct Member {
    enum class Kind : std::uint8_t { kHalt, kSet, kFrame };
    Kind kind;
    std::uint32_t id = 0;
  };
  // What a job of the kind kReturn is to start.
  struct Return {
    Member to;
    NodeId prompt;
    NodeId values;
  };

  Continuations(FlowStore& store, bool is_delimited) : store_(store), is_delimited_(is_delimited) {}

  bool is_delimited() const { return is_delimited_; }

  // The values that are returned to a set under a meta-continuation.
  NodeId under(NodeId set, NodeId prompt) {
    if (!is_delimited_) return set;
    return store_.memoized({FlowStore::kUnder, set, prompt}, [&] {
      const NodeId values = prompt == kNone ? set : store_.named_like(store_.graph.new_node(), set);
      Known& known = sets_[set];
      known.nodes.emplace_back(prompt, values);
      for (const Member member : known.members) start({member, prompt, values});
      return values;
    });
  }

  // From now on, what is returned to the first set is returned to the second too.
  void include(NodeId set, NodeId other) {
    if (!is_delimited_) {
      store_.copy_once(set, other);
    } else if (store_.is_first_time({FlowStore::kUnder, set, other})) {
      add(set, {Member::Kind::kSet, other});
    }
  }

  // Only with shift or reset.
  void add(NodeId set, Member member) {
    Known& known = sets_[set];
    known.members.push_back(member);
    for (const auto& [prompt, values] : known.nodes) start({member, prompt, values});
  }

  // Saves κ ∘ C, and gives the new meta-continuation.
  NodeId push_prompt(Label site, TimeId time, NodeId set, NodeId outer) {
    const NodeId saved = store_.address({Slot::Role::kCaptured, site, 1}, time);
    const NodeId prompt = store_.address({Slot::Role::kPrompt, site}, time);
    include(saved, set);
    store_.copy_once(prompt, under(saved, outer));
    return prompt;
  }

  Return operator[](Job job) const { return returns_[job.index]; }

 private:
  struct Known {
    absl::InlinedVector<Member, 1> members;
    absl::InlinedVector<std::pair<NodeId, NodeId>, 1> nodes;  // each after its meta-continuation
  };

  void start(Return what) {
    store_.graph.schedule({Job::Kind::kReturn, number(returns_.size())});
    returns_.push_back(what);
  }

  FlowStore& store_;
  bool is_delimited_;
  absl::flat_hash_map<NodeId, Known> sets_;
  std::vector<Return> returns_;
};

}  // namespace aam::optimized
