// The policy of a regular analysis: operands and continuations are in the store with everything
// else, at addresses from the allocator.
#pragma once

#include <vector>

#include "aam/optimized/ladder/delta.hpp"
#include "aam/optimized/ladder/memories.hpp"
#include "aam/optimized/support/returns.hpp"
#include "aam/reference/shared/machine/rule.hpp"

namespace aam::optimized {

template <typename Memory>
class RegularPolicy {
 public:
  struct Successor {
    Rule rule;
    StateId control;
    decltype(std::declval<Memory>().mark()) store;
  };

  RegularPolicy(StateSpace& space, const Delta& /*delta*/, Returns returns = Returns::kByAllocator)
      : space_(space), returns_(returns) {}

  Memory memory;
  std::vector<Successor> successors;  // for the driver to take

  const IdSet& values_at(AddressId address) const { return memory.read(value_cell(address)); }
  const IdSet& konts_at(AddressId address) const { return memory.read(kont_cell(address)); }
  void join_values(AddressId address, const IdSet& more) { memory.join(value_cell(address), more); }
  void join_kont(AddressId address, KontId kont) { memory.join(kont_cell(address), IdSet(kont)); }
  void overwrite(AddressId address, ValueId value) {
    memory.overwrite(value_cell(address), IdSet(value));
  }
  auto mark() const { return memory.mark(); }
  void rewind(auto mark) { memory.rewind(mark); }

  void emit(Rule rule, const Control& next) {
    successors.push_back({rule, space_.controls.id_of(next), memory.mark()});
  }

  AddressId keep(Slot slot, MomentId now, const IdSet& values) {
    const AddressId address = space_.alloc(slot, now);
    join_values(address, values);
    return address;
  }

  AddressId push(const Control& state) {
    const AddressId address =
        returns_ == Returns::kP4f
            ? space_.address_of_state(state.label(), state.subject, state.moment)
            : space_.alloc({Slot::Role::kContinuation, state.label()}, state.moment);
    join_kont(address, state.kont);
    return address;
  }

  static KontId enter(const Control& body) { return body.kont; }

  // κ ∘ C is a frame whose tail holds κ, and whose one operand, if any, is C.
  AddressId push_prompt(const Control& state) {
    const AddressId tail = space_.alloc({Slot::Role::kCaptured, state.label(), 1}, state.moment);
    const AddressId prompt = space_.alloc({Slot::Role::kPrompt, state.label()}, state.moment);
    const ListId outer = state.meta == kNone ? kEmptyList : space_.append(kEmptyList, state.meta);
    join_kont(tail, state.kont);
    join_kont(prompt, space_.konts.id_of({state.label(), 0, kEmptyEnv, outer, tail}));
    return prompt;
  }

  template <typename Go>
  void leave(const Control& state, const Go& go) {
    konts_at(state.meta).for_each([&](KontId id) {
      const Kont saved = space_.konts[id];
      Control next = state;
      next.meta = saved.operands == kEmptyList ? kNone : space_.items(saved.operands)[0];
      konts_at(saved.tail).for_each([&](KontId kont) {
        next.kont = kont;
        go(Rule::kPopPrompt, next);
      });
    });
  }

 private:
  StateSpace& space_;
  Returns returns_;
};

}  // namespace aam::optimized
