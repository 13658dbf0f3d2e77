// §4.3.1: garbage collection, when the stack has to be crawled through Ξ.
#include "aam/reference/pushdown/semantics.hpp"
#include "aam/reference/pushdown/terminal.hpp"

namespace aam::reference::pushdown {

Addresses live_in(const lambda::Base& machine, const Kont& stack) {
  Addresses live;
  for (const Frame& frame : stack.frames) live.merge(touched(machine, frame.closure));
  return live;
}

std::set<Addresses> live_in(const lambda::Base& machine, const Tables& tables, const Kont& kont) {
  // KLL*(Ξ, κ, L), or with no continuation the result L.
  using State = std::pair<std::optional<Kont>, Addresses>;
  const auto post = [&](const State& state) -> std::set<State> {
    const std::optional<Kont>& rest = state.first;
    if (!rest) return {};
    Addresses live = live_in(machine, *rest);
    live.insert(state.second.begin(), state.second.end());
    if (!rest->tail) return {{std::nullopt, live}};
    std::set<State> next;
    for (const Kont& below : tables.konts_at(*rest->tail)) next.emplace(below, live);
    return next;
  };
  std::set<Addresses> sets;
  for (const State& end : terminal(post, State(kont, {}))) sets.insert(end.second);
  return sets;
}

template <typename Machine, Collection How>
Moves WithCollection<Machine, How>::step(const Point& point, const Tables& tables) const {
  Moves next;
  for (const Move& move : Machine::step(point, tables)) {
    Tables after = tables;  // Ξ′; see docs/errata.md
    after.join(move.additions);
    std::set<Addresses> stacks = live_in(*this, after, move.next.context.kont);
    if (How == Collection::kInexact) {
      Addresses all;
      for (const Addresses& some : stacks) all.insert(some.begin(), some.end());
      stacks = {all};
    }
    const Store& store = move.next.store;
    for (Addresses roots : stacks) {
      roots.merge(touched(*this, move.next.context.control));
      next.push_back(move);
      next.back().uncollected = store;
      next.back().next.store.keep_only(lambda::reachable(
          roots, [&](const Address& address) { return touched_by_values(*this, store, address); }));
    }
  }
  return next;
}

template class WithCollection<RealStack, Collection::kExact>;
template class WithCollection<CeskStarTXi, Collection::kExact>;
template class WithCollection<CeskStarTXi, Collection::kInexact>;

}  // namespace aam::reference::pushdown
