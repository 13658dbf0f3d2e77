// The shared components as neutral terms.
#pragma once

#include <vector>

#include "aam/reference/shared/machine/machine.hpp"
#include "aam/reference/support/store.hpp"

namespace aam::reference {

inline Term view(Terms& terms, const Address& address) {
  return terms.address(address.slot, address.time);
}

template <typename Bound, typename View>
Term view_env(Terms& terms, const FiniteMap<VariableId, Bound, Rank>& env, const View& view_bound) {
  std::vector<Term> bindings;
  bindings.reserve(8);
  env.for_each([&](VariableId variable, const Bound& bound) {
    bindings.push_back(terms.make(Head::kBinding, variable, {view_bound(bound)}));
  });
  return terms.make(Head::kEnv, 0, bindings);
}

inline Term view(Terms& terms, const Env& env) {
  return view_env(terms, env, [&](const Address& address) { return view(terms, address); });
}

inline std::vector<Term> view(Terms& terms, const std::vector<Address>& addresses) {
  std::vector<Term> viewed;
  for (const Address& address : addresses) viewed.push_back(view(terms, address));
  return viewed;
}

// `viewer` has `terms`, and turns a value or a continuation into one.
template <typename Viewer, typename Value, typename Kont>
Changes changes_between(Viewer& viewer, const Store<Value, Kont>& before,
                        const Store<Value, Kont>& after) {
  Changes changes;
  const auto compare = [&](const Address& address, const auto* old, const auto* now) {
    const auto note_extra = [&](const auto* some, const auto* other, bool is_removal) {
      if (some == nullptr) return;
      for (const auto& storable : *some) {
        if (other != nullptr && other->contains(storable)) continue;
        changes.push_back({view(viewer.terms, address), viewer(storable), is_removal});
      }
    };
    note_extra(old, now, true);
    note_extra(now, old, false);
  };
  if (before.values().identity() == after.values().identity() &&
      before.konts().identity() == after.konts().identity())
    return changes;
  before.values().for_each_difference(after.values(), compare);
  before.konts().for_each_difference(after.konts(), compare);
  return changes;
}

// The store of a machine that has none.
struct NoStore {
  auto operator<=>(const NoStore&) const = default;
};

template <typename Viewer>
Changes changes_between(Viewer& /*viewer*/, NoStore /*before*/, NoStore /*after*/) {
  return {};
}

}  // namespace aam::reference
