// §3.3.2: one store for all states, and every context stepped again in every pass.
#pragma once

#include <set>
#include <vector>

#include "aam/reference/primitives/budget.hpp"

namespace aam::reference {

// The least (C, σ) that holds the first state and is closed under the relation of §3.3.2.
//
// A pass adds each successor to C and σ as it finds it, and so goes on to step it. That does not
// change the least fixed point of a monotone relation. The last pass changes nothing, so it is that
// relation exactly. `observe` sees every transition of every pass.
template <typename State, typename Step, typename Observe>
void explore_whole_space(const State& initial, const Step& step, const Observe& observe,
                         Budget& budget) {
  std::set contexts = {initial.context};
  std::vector in_order = {&*contexts.begin()};
  auto store = initial.store;
  for (bool changed = true; changed;) {
    const auto store_before = store;
    const std::size_t contexts_before = contexts.size();
    for (std::size_t i = 0; i < in_order.size(); ++i) {
      for (const auto& transition : step(State{*in_order[i], store})) {
        budget.spend();
        observe(transition);
        store.join(transition.next.store);
        if (const auto [context, is_new] = contexts.insert(transition.next.context); is_new) {
          budget.add_state();
          in_order.push_back(&*context);
        }
      }
    }
    changed = contexts.size() != contexts_before || store != store_before;
  }
}

}  // namespace aam::reference
