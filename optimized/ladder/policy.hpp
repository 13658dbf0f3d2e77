// What the step function asks of a machine: how its store is kept, and where continuations go.
#pragma once

#include <concepts>

#include "aam/optimized/ladder/state_space.hpp"
#include "aam/reference/shared/machine/rule.hpp"

namespace aam::optimized {

// clang-format off
template <typename P>
concept Policy = requires(P policy, AddressId address, const IdSet& set, Control control, Slot slot, std::uint32_t id) {
  // Reading gives the store as it was before the step.
  { policy.values_at(address) } -> std::same_as<const IdSet&>;
  { policy.konts_at(address) } -> std::same_as<const IdSet&>;
  policy.join_values(address, set);
  policy.join_kont(address, id);
  policy.overwrite(address, id);
  // Forgets the writes made since a mark, where each successor has a store of its own.
  policy.rewind(policy.mark());
  // A successor, with the writes made so far.
  policy.emit(Rule{}, control);

  // Where an operand waits, and where the continuation of an ev state does.
  { policy.keep(slot, id, set) } -> std::same_as<AddressId>;
  { policy.push(control) } -> std::same_as<AddressId>;
  // The continuation that a body runs with, given the ev state that would have the caller's.
  { policy.enter(control) } -> std::same_as<KontId>;
  // Saves the continuation and meta-continuation of a state, and names the new meta-continuation.
  { policy.push_prompt(control) } -> std::same_as<std::uint32_t>;
  // Takes a co state whose continuation has no frame, and is not the last, to those saved.
  policy.leave(control, [](Rule, const Control&) {});
};
// clang-format on

}  // namespace aam::optimized
