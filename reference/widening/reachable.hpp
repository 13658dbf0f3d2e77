// §3.3.1: the least fixed point of F, which is every state that the first one leads to.
#pragma once

#include <deque>
#include <set>

#include "aam/reference/primitives/budget.hpp"

namespace aam::reference {

// `step(state)` gives transitions, each with its `next` state. `observe` sees every one.
template <typename State, typename Step, typename Observe>
void explore_reachable(const State& initial, const Step& step, const Observe& observe,
                       Budget& budget) {
  std::set<State> seen = {initial};
  for (std::deque<const State*> pending = {&*seen.begin()}; !pending.empty(); pending.pop_front()) {
    budget.add_state();
    for (const auto& transition : step(*pending.front())) {
      budget.spend();
      observe(transition);
      if (const auto [state, is_new] = seen.insert(transition.next); is_new)
        pending.push_back(&*state);
    }
  }
}

}  // namespace aam::reference
