// §3.3.1: the least fixed point of F, which is every state that the first one leads to.
#pragma once

#include <deque>
#include <set>
#include <stdexcept>

#include "aam/reference/shared/base/budget.hpp"

namespace aam::reference {

// `observe` sees every transition.
template <typename Semantics, typename Observe>
void explore_reachable(Semantics& semantics, Observe& observe, Budget& budget) {
  using State = typename Semantics::State;
  if constexpr (std::three_way_comparable<State>) {
    std::set<State> seen;
    std::deque<const State*> pending;
    const auto visit = [&](const auto& transition) {
      observe(transition);
      if (const auto [state, is_new] = seen.insert(transition.next); is_new)
        pending.push_back(&*state);
    };
    for (visit(semantics.inject()); !pending.empty(); pending.pop_front()) {
      budget.add_state();
      for (const auto& transition : semantics.step(*pending.front())) visit(transition);
    }
  } else {
    throw std::logic_error("states with no order can be run only under fresh allocation");
  }
}

// Under fresh allocation the relation is a function, and no state need be remembered.
template <typename Semantics, typename Observe>
void follow_trace(Semantics& semantics, Observe& observe, Budget& budget) {
  for (std::vector next = {semantics.inject()}; !next.empty();
       next = semantics.step(next[0].next)) {
    budget.add_state();
    observe(next[0]);
  }
}

}  // namespace aam::reference
