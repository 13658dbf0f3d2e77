#include "aam/optimized/ladder/state_space.hpp"

#include <algorithm>
#include <ranges>

namespace aam::optimized {

StateSpace::StateSpace(const Program& of, const Allocator& alloc)
    : program(of),
      allocator(alloc),
      copied(of, alloc),
      values(of),
      times_(alloc),
      preallocated_(alloc == Allocator::kcfa(0) ? number(of.variables().size()) + 2 * of.size()
                                                : 0),
      binders_(of.variables().size()) {
  moments_.id_of({kFirstTime, 0, kNone});
  konts.id_of({});
  scopes_.id_of({kNone, kNone, 0});
}

AddressId StateSpace::intern(Slot slot, TimeId time) {
  const Slot place = allocator.place(slot);
  return preallocated_ + addresses_.id_of({number(place.role), place.owner, place.index,
                                           number(place.type), place.part, time});
}

AddressId StateSpace::address_of_state(Label expr, EnvId env, MomentId now) {
  if (allocator.is_fresh()) return fresh_addresses_++;
  const Moment at = moment(now);
  return preallocated_ + addresses_.id_of({number(Slot::Role::kContinuation), expr, env, at.denied,
                                           kNone, at.time});
}

std::pair<Slot, TimeId> StateSpace::describe(AddressId address) const {
  const auto variables = number(program.variables().size());
  if (allocator.is_fresh()) return {{Slot::Role::kCell, address}, kFirstTime};
  if (address < preallocated_) {
    if (address < variables) return {{Slot::Role::kVariable, address}, kFirstTime};
    const std::uint32_t rest = address - variables;
    return {{rest % 2 == 0 ? Slot::Role::kContinuation : Slot::Role::kOperand, rest / 2},
            kFirstTime};
  }
  const auto [role, owner, index, type, part, time] = addresses_[address - preallocated_].parts;
  if (part == kNone) return {{Slot::Role::kContinuation, owner, index}, time};
  return {{static_cast<Slot::Role>(role), owner, index, static_cast<Type>(type),
           static_cast<std::uint16_t>(part)},
          time};
}

EnvId StateSpace::extend(EnvId env, std::span<const VariableId> variables, MomentId now) {
  if (variables.empty()) return env;
  if (binders_[variables[0]].group.empty()) {
    for (std::uint32_t i = 0; i < variables.size(); ++i) binders_[variables[i]] = {variables, i};
  }
  if (!allocator.is_fresh()) return scopes_.id_of({env, variables[0], stamp_of(variables[0], now)});
  return scopes_.id_of(
      {env, variables[0],
       std::exchange(fresh_addresses_, fresh_addresses_ + number(variables.size()))});
}

// Environments with the same addresses must have the same id.
TimeId StateSpace::stamp_of(VariableId first, MomentId now) const {
  const auto is_shared = [&](VariableId variable) { return copied.is_shared(variable); };
  return std::ranges::all_of(binders_[first].group, is_shared) ? kFirstTime : moment(now).time;
}

EnvId StateSpace::flatten(EnvId env, MomentId now) {
  absl::InlinedVector<VariableId, 16> groups;
  for (; env != kEmptyEnv; env = scopes_[env].parent) groups.push_back(scopes_[env].first);
  for (const VariableId first : std::views::reverse(groups))
    env = scopes_.id_of({env, first, stamp_of(first, now)});
  return env;
}

AddressId StateSpace::lookup(EnvId env, VariableId variable) {
  const Slot slot{Slot::Role::kVariable, variable};
  if (!allocator.is_fresh() && allocator.depth() == 0) return alloc(slot, 0);
  if (copied.is_shared(variable)) return intern(slot, kFirstTime);
  const Binder& binder = binders_[variable];
  while (scopes_[env].first != binder.group[0]) env = scopes_[env].parent;
  return allocator.is_fresh() ? scopes_[env].stamp + binder.index
                              : intern(slot, scopes_[env].stamp);
}

std::vector<std::pair<VariableId, AddressId>> StateSpace::bindings(EnvId env) {
  std::vector<std::pair<VariableId, AddressId>> all;
  for (; env != kEmptyEnv; env = scopes_[env].parent) {
    for (const VariableId variable : binders_[scopes_[env].first].group)
      all.emplace_back(variable, lookup(env, variable));
  }
  std::ranges::sort(all);
  return all;
}

ListId StateSpace::list_of(std::span<const AddressId> addresses) {
  ListId list = kEmptyList;
  for (const AddressId address : addresses) list = append(list, address);
  return list;
}

Addresses StateSpace::items(ListId list) const {
  Addresses all;
  for (; list != kEmptyList; list = lists_[list].first) all.push_back(lists_[list].second);
  std::ranges::reverse(all);
  return all;
}

}  // namespace aam::optimized
