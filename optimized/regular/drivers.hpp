// The fixed-point computations of chapter 3, over any memory.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <deque>
#include <vector>

#include "aam/optimized/regular/engine.hpp"
#include "aam/optimized/regular/regular_policy.hpp"

namespace aam::optimized {

// §3.3.1: a store in each state.
class PerState : public Engine<RegularPolicy<WholeStores>> {
 public:
  using Engine::Engine;
  using State = std::pair<StateId, StoreId>;

  // Fills in `policy.successors`.
  void expand(State state) {
    policy.successors.clear();
    policy.memory.current = policy.memory.written = state.second;
    step(Control(space.controls[state.first]));
  }

  void solve() {
    absl::flat_hash_set<State> seen;
    std::deque<State> pending;
    for (step.inject();; pending.pop_front()) {
      for (const auto& next : policy.successors) {
        if (seen.emplace(next.control, next.store).second)
          pending.emplace_back(next.control, next.store);
      }
      if (pending.empty()) return;
      budget.add_state();
      expand(pending.front());
    }
  }
};

// §3.4.1: one store, a frontier, and for each control the time at which it was last seen.
template <typename Memory>
class Frontier : public Engine<RegularPolicy<Memory>> {
 public:
  using Engine<RegularPolicy<Memory>>::Engine;

  std::vector<StateId> frontier;
  std::uint32_t time = 1;

  void start() {
    this->step.inject();
    gather();
    end_round();
    time_at_start_ = time;
  }

  // `observe(from, successor)` sees each transition.
  template <typename Observe>
  void advance(const Observe& observe) {
    for (const StateId id : frontier) {
      this->budget.add_state();
      this->policy.memory.begin_step();
      this->step(Control(this->space.controls[id]));
      for (const auto& successor : this->policy.successors) observe(id, successor);
      gather();
    }
    end_round();
  }

  void solve() {
    for (start(); !frontier.empty();) advance([](StateId, const auto&) {});
  }

  std::uint32_t timestamp() const { return time - time_at_start_; }

 private:
  void gather() {
    for (const auto& successor : this->policy.successors) {
      this->policy.memory.collect(successor.store);
      reached_.push_back(successor.control);
    }
    this->policy.successors.clear();
  }

  void end_round() {
    if (this->policy.memory.end_round()) ++time;
    seen_at_.resize(this->space.controls.size());
    frontier.clear();
    for (const StateId id : reached_) {
      if (std::exchange(seen_at_[id], time) != time) frontier.push_back(id);
    }
    reached_.clear();
  }

  std::vector<StateId> reached_;
  std::vector<std::uint32_t> seen_at_;
  std::uint32_t time_at_start_ = 0;
};

// §3.3.2: every control is stepped in every pass, until one changes nothing.
class WholeSpace : public Engine<RegularPolicy<ValueStacks>> {
 public:
  WholeSpace(const Setting& setting, Returns returns) : Engine(setting, {}, returns) {}

  void solve() {
    step.inject();
    StateId stepped = 0;
    for (bool changed = true; std::exchange(changed, false);) {
      for (StateId id = 0; id < space.controls.size(); ++id) {
        if (id == stepped) {
          budget.add_state();
          ++stepped;
        }
        step(Control(space.controls[id]));
        policy.successors.clear();
        changed |= policy.memory.end_round();
      }
    }
  }
};

}  // namespace aam::optimized
