// Closures whose environments hold addresses, and garbage collection over them (§2.1.1).
#pragma once

#include <compare>
#include <set>
#include <vector>

#include "aam/reference/lambda/base.hpp"

namespace aam::reference::lambda {

struct Closure {
  Label expr;
  Env env;
  auto operator<=>(const Closure&) const = default;
};

using Addresses = std::set<Address>;

inline Term view_closure(Terms& terms, const Closure& closure) {
  return terms.make(Head::kClosure, closure.expr, {view(terms, closure.env)});
}

// The first time is left out, so that a machine with times looks like one without.
inline Term view_focus(Terms& terms, Term control, Term kont, const Time& time) {
  if (time.empty()) return terms.make(Head::kFocus, 0, {control, kont});
  return terms.make(Head::kFocus, 0, {control, kont, terms.time(time)});
}

// The β rule but for its continuation: ticks, allocates, and joins the argument into `store`. It is
// the function's environment that is extended; see docs/errata.md.
struct Entry {
  Closure body;
  Time time;
  std::pair<VariableId, Address> binding;
};
Entry enter(const Base& machine, Label call, const Closure& function, const auto& argument,
            const Time& before, auto& store) {
  const VariableId parameter = machine.parameter_of(function.expr);
  const Time time = tick(machine.allocator, call, before);
  const Address address = store.alloc(machine.allocator, {Slot::Role::kVariable, parameter}, time);
  store.join(address, std::set{argument});
  return {{machine.body_of(function.expr), function.env.with(parameter, address)},
          time,
          {parameter, address}};
}

// 𝒯(e, ρ)
inline Addresses touched(const Base& machine, const Closure& closure) {
  Addresses addresses;
  for (const VariableId variable : machine.free_variables(closure.expr))
    addresses.insert(*closure.env.find(variable));
  return addresses;
}

// ℛ(root, σ), where `touched_at` gives 𝒯 of what is stored at an address.
template <typename TouchedAt>
Addresses reachable(Addresses found, const TouchedAt& touched_at) {
  for (std::vector<Address> pending(found.begin(), found.end()); !pending.empty();) {
    const Address address = pending.back();
    pending.pop_back();
    for (const Address& next : touched_at(address)) {
      if (found.insert(next).second) pending.push_back(next);
    }
  }
  return found;
}

// 𝒯 of the values at an address.
Addresses touched_by_values(const Base& machine, const auto& store, const Address& address) {
  Addresses addresses;
  for (const Closure& closure : store.values_at(address))
    addresses.merge(touched(machine, closure));
  return addresses;
}

// A machine that collects garbage after every step: σ becomes σ restricted to what is live.
template <typename Semantics>
class Collected : public Semantics {
 public:
  using Semantics::Semantics;

  auto step(const typename Semantics::State& state) {
    auto next = Semantics::step(state);
    for (auto& transition : next) {
      transition.uncollected = transition.next.store;
      transition.next.store.keep_only(this->live(transition.next));
    }
    return next;
  }
};

}  // namespace aam::reference::lambda
