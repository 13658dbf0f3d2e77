// §3.4.1, Appendices 9.4 and 9.5: (S, F, σ). Only the contexts that have not been seen with the
// present store are stepped.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "aam/reference/widening/round.hpp"

namespace aam::reference {

template <typename Semantics, typename Stepping>
class Frontier {
 public:
  using State = typename Semantics::State;
  using Context = typename State::Context;
  using Store = typename State::Store;

  Frontier(Semantics& semantics, const auto& observe) : semantics_(semantics) {
    const auto first = semantics.inject();
    observe(nullptr, first);
    frontier = {first.next.context};
    store_ = first.next.store;
    seen_ = {{store_, frontier}};
  }

  std::set<Context> frontier;

  void advance(const auto& observe) {
    const Round<State> round = Stepping::step(semantics_, frontier, store_, observe);
    store_ = round.store;
    frontier.clear();
    std::set<Context>& seen_here = seen_[store_];
    for (const Context& context : round.successors) {
      if (seen_here.insert(context).second) frontier.insert(context);
    }
  }

  const Store& store() const { return store_; }
  // The stores in S, in no meaningful order.
  std::vector<Store> history() const {
    std::vector<Store> stores;
    for (const auto& [store, contexts] : seen_) stores.push_back(store);
    return stores;
  }
  std::optional<std::uint64_t> timestamp() const { return std::nullopt; }

 private:
  Semantics& semantics_;
  std::map<Store, std::set<Context>> seen_;  // S, grouped by store
  Store store_;
};

template <typename Semantics>
using JoiningFrontier = Frontier<Semantics, ByJoining>;
template <typename Semantics>
using ReplayingFrontier = Frontier<Semantics, ByReplaying>;

}  // namespace aam::reference
