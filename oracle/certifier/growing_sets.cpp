#include "aam/oracle/certifier/growing_sets.hpp"

#include <algorithm>
#include <utility>

namespace aam::oracle::certifier {

SetId GrowingSets::new_set() {
  const auto id = static_cast<SetId>(sets_.size());
  sets_.push_back({.rank = id});
  return id;
}

void GrowingSets::add(SetId id, Members more) {
  budget_.spend();
  Set& set = sets_[id];
  if (more == Members::kNone || more == set.all || (!set.given.empty() && set.given.back() == more))
    return;
  set.given.push_back(more);
  if ((members.types_of(more) & ~set.types) != 0) {
    set.types |= members.types_of(more);
    urgent_.push_back(id);
  } else if (!std::exchange(set.awaits_a_sweep, true)) {
    waiting_.push_back(id);
  }
}

void GrowingSets::include(SetId from, SetId to, Types kept) {
  if (from == to) return;
  Types& known = inclusions_[{from, to}];
  if ((kept & ~known) == 0) return;
  known |= kept;
  sets_[from].supersets.emplace_back(to, kept);
  add(to, members.only(sets_[from].all, kept));
}

void GrowingSets::watch(SetId id, Watcher watcher) {
  later([this, id, kept = &watchers_.emplace_back(std::move(watcher))] {
    sets_[id].watchers.push_back(kept);
    if (sets_[id].all != Members::kNone) (*kept)(sets_[id].all);
  });
}

bool GrowingSets::take_turn(SetId id) {
  Set& set = sets_[id];
  if (set.given.empty()) return false;
  const Members given =
      set.given.size() == 1 ? set.given[0] : members.unite({set.given.begin(), set.given.end()});
  set.given.clear();
  const Members before = std::exchange(set.all, members.unite(set.all, given));
  if (set.all == before) return false;
  for (const auto& [to, kept] : set.supersets) add(to, members.only(set.all, kept));
  for (const Watcher* watcher : set.watchers) (*watcher)(set.all);
  return true;
}

bool GrowingSets::do_what_is_urgent() {
  bool has_changed = false;
  while (!tasks_.empty() || !urgent_.empty()) {
    if (urgent_.empty()) {
      const std::function<void()> task = std::move(tasks_.front());
      tasks_.pop_front();
      task();
      has_changed = true;
    } else {
      has_changed |= take_turn(urgent_.front());
      urgent_.pop_front();
    }
  }
  return has_changed;
}

bool GrowingSets::sweep() {
  bool has_changed = do_what_is_urgent();
  if (inclusions_.size() > inclusions_when_ranked_ + inclusions_when_ranked_ / 8)
    rank_sources_first();
  using Turn = std::pair<std::uint32_t, SetId>;
  std::priority_queue<Turn, std::vector<Turn>, std::greater<>> turns;
  std::vector<SetId> passed;
  for (std::uint32_t rank = 0;; turns.pop()) {
    for (; !waiting_.empty(); waiting_.pop_back()) {
      const SetId id = waiting_.back();
      sets_[id].rank < rank ? passed.push_back(id) : turns.emplace(sets_[id].rank, id);
    }
    if (turns.empty()) break;
    const SetId id = turns.top().second;
    rank = sets_[id].rank + 1;
    sets_[id].awaits_a_sweep = false;
    budget_.spend(2);
    has_changed |= take_turn(id);
  }
  waiting_ = std::move(passed);
  return has_changed;
}

// The reverse of the order in which a depth-first search leaves them.
void GrowingSets::rank_sources_first() {
  inclusions_when_ranked_ = inclusions_.size();
  budget_.spend(sets_.size() + inclusions_.size());
  auto rank = static_cast<std::uint32_t>(sets_.size());
  std::vector<bool> is_seen(sets_.size());
  std::vector<std::pair<SetId, std::size_t>> path;
  const auto enter = [&](SetId id) {
    if (!is_seen[id]) path.emplace_back(id, 0);
    is_seen[id] = true;
  };
  for (SetId root = 0; root < sets_.size(); ++root) {
    for (enter(root); !path.empty();) {
      Set& set = sets_[path.back().first];
      if (const std::size_t next = path.back().second++; next < set.supersets.size()) {
        enter(set.supersets[next].first);
      } else {
        set.rank = --rank;
        path.pop_back();
      }
    }
  }
}

}  // namespace aam::oracle::certifier
