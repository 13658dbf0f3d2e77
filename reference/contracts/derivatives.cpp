// Figures 43, 44 and 48.
#include <algorithm>

#include "aam/reference/contracts/semantics.hpp"

namespace aam::contracts {

Contract derivative(const Contract& contract, const Data& event, const Env& env) {
  using enum Contract::Form;
  const std::vector<Contract>& parts = contract.parts;
  const auto derived = [&](const Contract& part) { return derivative(part, event, env); };
  const auto closed = [](const Contract& open, const Env& with) {
    return Contract{kClosed, {open}, {}, with};
  };
  switch (contract.form) {
    case kEmpty: return Contract::nothing();
    case kAction: return match(contract.action, event, env) ? Contract() : Contract::nothing();
    case kBind: {
      const auto extended = match(contract.action, event, env);
      return extended ? closed(parts[0], *extended) : Contract::nothing();
    }
    // ν(T₀) · ∂T₁ is a choice, and not a sequence: P⟦ε · ⊥⟧ is not empty.
    case kSequence:
      return {kUnion,
              {{kSequence, {derived(parts[0]), closed(parts[1], env)}},
               is_nullable(parts[0]) ? derived(parts[1]) : Contract::nothing()}};
    case kStar: return {kSequence, {derived(parts[0]), closed(contract, env)}};
    case kNot: {
      const Contract inner = derived(parts[0]);
      return is_nullable(inner) ? Contract::nothing() : Contract{kNot, {inner}};
    }
    case kClosed: return derivative(parts[0], event, contract.env);
    default:
      Contract whole{contract.form};
      std::ranges::transform(parts, std::back_inserter(whole.parts), derived);
      return whole;
  }
}

bool is_nullable(const Contract& contract) {
  using enum Contract::Form;
  switch (contract.form) {
    case kEmpty:
    case kStar:
    case kNot: return true;
    case kAction:
    case kBind: return false;
    case kUnion: return std::ranges::any_of(contract.parts, is_nullable);
    default: return std::ranges::all_of(contract.parts, is_nullable);
  }
}

// P is closed under prefixes, so it is empty just if it lacks the empty trace.
bool is_violated(const Contract& contract) {
  using enum Contract::Form;
  switch (contract.form) {
    case kUnion: return std::ranges::all_of(contract.parts, is_violated);
    case kIntersection: return std::ranges::any_of(contract.parts, is_violated);
    case kSequence:
    case kClosed: return is_violated(contract.parts[0]);
    default: return false;
  }
}

}  // namespace aam::contracts
