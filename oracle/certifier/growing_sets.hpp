// Sets of values that only grow, with inclusions between them.
//
// A set takes in what it has been given, and passes that on, when it has its turn. The order of the
// turns changes no result. A new type may lead to new states, so it gets a turn at once. Anything
// else waits for a sweep over all the sets, sources first, so that values travel in bulk.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/inlined_vector.h>

#include <cstdint>
#include <deque>
#include <functional>
#include <queue>
#include <vector>

#include "aam/oracle/certifier/member_sets.hpp"

namespace aam::oracle::certifier {

using SetId = std::uint32_t;

class GrowingSets {
 public:
  using Watcher = std::function<void(Members all)>;

  explicit GrowingSets(Budget& budget) : members(budget), budget_(budget) {}

  MemberSets members;

  SetId new_set();
  Members operator[](SetId id) const { return sets_[id].all; }
  void add(SetId id, Members more);
  // From now on `to` has the members of `from`, or those of them that have these types.
  void include(SetId from, SetId to, Types kept = types::kAny);
  // The watcher is shown the set whenever that has grown, and never within this call.
  void watch(SetId id, Watcher watcher);
  void later(std::function<void()> task) { tasks_.push_back(std::move(task)); }

  // These return whether a task ran or a set grew. If `sweep` does not, every inclusion holds.
  bool do_what_is_urgent();
  bool sweep();

 private:
  struct Set {
    Members all = Members::kNone;
    Types types = 0;  // of those and of the given
    std::uint32_t rank = 0;
    bool awaits_a_sweep = false;
    absl::InlinedVector<Members, 4> given = {};
    absl::InlinedVector<std::pair<SetId, Types>, 2> supersets = {};
    absl::InlinedVector<const Watcher*, 1> watchers = {};
  };

  bool take_turn(SetId id);
  void rank_sources_first();

  Budget& budget_;
  std::deque<Set> sets_;
  std::deque<Watcher> watchers_;
  absl::flat_hash_map<std::pair<SetId, SetId>, Types> inclusions_;
  std::size_t inclusions_when_ranked_ = 0;
  std::deque<std::function<void()>> tasks_;
  std::deque<SetId> urgent_;
  std::vector<SetId> waiting_;
};

}  // namespace aam::oracle::certifier
