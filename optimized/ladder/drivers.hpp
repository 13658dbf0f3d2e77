// The fixed-point computations of chapter 3, over any memory.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <deque>
#include <vector>

#include "aam/optimized/ladder/engine.hpp"
#include "aam/optimized/ladder/step_memo.hpp"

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
    for (const auto& successor : this->policy.successors) gather(successor);
    end_round();
    time_at_start_ = time;
  }

  // `observe(from, successor)` sees each transition.
  template <typename Observe>
  void advance(const Observe& observe) {
    for (const StateId id : frontier) {
      this->budget.add_state();
      for (const auto& successor : successors_of(id)) {
        observe(id, successor);
        gather(successor);
      }
    }
    end_round();
  }

  void solve() {
    for (start(); !frontier.empty();) advance([](StateId, const auto&) {});
  }

  std::uint32_t timestamp() const { return time - time_at_start_; }

 private:
  using Successor = typename RegularPolicy<Memory>::Successor;

  std::span<const Successor> take_step(StateId id) {
    this->policy.successors.clear();
    this->policy.memory.begin_step();
    this->step(Control(this->space.controls[id]));
    return this->policy.successors;
  }

  std::span<const Successor> successors_of(StateId id) {
    if constexpr (std::same_as<Memory, ValueStacks>) {
      if (this->space.allocator.is_fresh()) return take_step(id);
      if (memo_.is_current(id, this->policy.memory)) {
        this->budget.spend(memo_.successors(id).size());
      } else {
        memo_.remember(id, this->policy.memory, take_step(id));
      }
      return memo_.successors(id);
    }
    return take_step(id);
  }

  void gather(const Successor& successor) {
    this->policy.memory.collect(successor.store);
    reached_.push_back(successor.control);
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

  StepMemo memo_;
  std::vector<StateId> reached_;
  std::vector<std::uint32_t> seen_at_;
  std::uint32_t time_at_start_ = 0;
};

// §3.3.2: every control is stepped in every pass, until one changes nothing. With the store
// at its fixed point, laziness and compilation change no fact, and they leave far fewer controls.
class WholeSpace : public Engine<RegularPolicy<ValueStacks>> {
 public:
  WholeSpace(const Setting& setting, Returns returns) : Engine(setting, kCompiled, returns) {}

  void solve() {
    StateId stepped = 0;
    for (bool changed = true; std::exchange(changed, false);) {
      // Compiled code runs on from the start, so the start is a step like any other.
      step.inject();
      changed |= policy.memory.end_round();
      for (StateId id = 0; id < space.controls.size(); ++id) {
        if (id == stepped) {
          budget.add_state();
          ++stepped;
        }
        policy.memory.begin_step();
        step(Control(space.controls[id]));
        policy.successors.clear();
        changed |= policy.memory.end_round();
      }
    }
  }
};

}  // namespace aam::optimized
