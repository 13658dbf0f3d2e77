// 𝓕 of §4.2.2 and §4.5: the frontier is stepped against one Ξ, and one M.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <set>
#include <utility>

namespace aam::reference::pushdown {

template <typename Point, typename Tables>
struct System {
  std::map<Point, std::size_t> seen;  // S: each point, with the age of Ξ when it was last met
  Tables tables;
};

// `observe(from, move)` sees each edge of R, and `on_step` is called for each point that is
// stepped. A semantics that memoizes steps a point only once,
// however Ξ grows, and has a `rendezvous` for the pushes and pops that fall in one round.
template <typename Semantics, typename Observe>
auto solve(
    const Semantics& semantics, const Observe& observe,
    const std::function<void()>& on_step = [] {}) {
  using State = typename Semantics::Point;
  using Table = typename Semantics::Tables;
  constexpr bool kMemoizes = requires(Table additions) { semantics.rendezvous(additions); };

  System<State, Table> system{{{semantics.initial(), 0}}, {}};
  std::size_t age = 0;
  for (std::set frontier = {semantics.initial()}; !frontier.empty();) {
    std::set<State> reached;
    Table additions;
    for (const State& point : frontier) {
      on_step();
      for (const auto& move : semantics.step(point, system.tables)) {
        observe(point, move);
        reached.insert(move.next);
        additions.join(move.additions);
      }
    }
    if (system.tables.join(additions) && !kMemoizes) ++age;
    if constexpr (kMemoizes) {
      for (const auto& move : semantics.rendezvous(additions)) {
        if (reached.insert(move.next).second) observe(move.next, move);
      }
    }
    frontier.clear();
    for (const State& point : reached) {
      const auto [entry, is_new] = system.seen.try_emplace(point, age);
      if (is_new || std::exchange(entry->second, age) != age) frontier.insert(point);
    }
  }
  return system;
}

}  // namespace aam::reference::pushdown
