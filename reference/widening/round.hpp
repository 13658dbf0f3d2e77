// The two ways of stepping a whole frontier against one store: joining the stores of the
// successors (§3.4.1), or replaying their logs (§3.4.2).
#pragma once

#include <set>

#include "aam/reference/widening/log.hpp"

namespace aam::reference {

template <typename State>
struct Round {
  std::set<typename State::Context> successors;
  typename State::Store store;  // σ′
  bool changed = false;
};

struct ByJoining {
  template <typename Semantics, typename State = typename Semantics::State>
  static Round<State> step(Semantics& semantics, const std::set<typename State::Context>& frontier,
                           const typename State::Store& store, const auto& observe) {
    Round<State> round{{}, store};
    for (const auto& context : frontier) {
      for (const auto& transition : semantics.step(State{context, store})) {
        observe(&context, transition);
        // σ′ is the join of the successors' stores alone, so a concrete step may overwrite.
        if (round.successors.empty()) round.store = transition.next.store;
        round.store.join(transition.next.store);
        round.successors.insert(transition.next.context);
      }
    }
    round.changed = round.store.values() != store.values() || round.store.konts() != store.konts();
    return round;
  }
};

struct ByReplaying {
  template <typename Semantics, typename State = typename Semantics::State>
  static Round<State> step(Semantics& semantics, const std::set<typename State::Context>& frontier,
                           const typename State::Store& store, const auto& observe) {
    Round<State> round{{}, store};
    typename Semantics::Log all;
    for (const auto& context : frontier) {
      for (const auto& logged : semantics.step_with_log(context, store)) {
        observe(&context, with_store(logged, store));
        all.append(logged.next.store);
        round.successors.insert(logged.next.context);
      }
    }
    round.changed = all.replay(round.store);
    return round;
  }
};

}  // namespace aam::reference
