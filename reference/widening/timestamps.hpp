// §3.4.1, §3.4.2 and Appendix 9.6: (Ŝ, F, σ, Σ, t). The stores form a chain, so a seen state keeps
// only its store's place in it.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "aam/reference/widening/round.hpp"

namespace aam::reference {

template <typename Semantics, typename Stepping>
class Timestamps {
 public:
  using State = typename Semantics::State;
  using Context = typename State::Context;
  using Store = typename State::Store;

  Timestamps(Semantics& semantics, const auto& observe) : semantics_(semantics) {
    const auto first = semantics.inject();
    observe(nullptr, first);
    frontier = {first.next.context};
    store_ = first.next.store;
    chain_ = {store_};
    seen_ = {{0, first.next.context}};
  }

  std::set<Context> frontier;

  void advance(const auto& observe) {
    const Round<State> round = Stepping::step(semantics_, frontier, store_, observe);
    store_ = round.store;
    if (round.changed) {
      ++time_;
      chain_.push_back(store_);  // σ′:Σ; see docs/errata.md
    }
    frontier.clear();
    for (const Context& context : round.successors) {
      if (seen_.emplace(time_, context).second) frontier.insert(context);
    }
  }

  const Store& store() const { return store_; }
  const std::vector<Store>& history() const { return chain_; }
  std::optional<std::uint64_t> timestamp() const { return time_; }

 private:
  Semantics& semantics_;
  std::set<std::pair<std::uint64_t, Context>> seen_;
  Store store_;
  std::vector<Store> chain_;  // Σ, oldest first
  std::uint64_t time_ = 0;
};

template <typename Semantics>
using JoiningTimestamps = Timestamps<Semantics, ByJoining>;
template <typename Semantics>
using ReplayingTimestamps = Timestamps<Semantics, ByReplaying>;

}  // namespace aam::reference
