// Figure 42.
#include <algorithm>
#include <ranges>

#include "aam/reference/contracts/semantics.hpp"

namespace aam::contracts {
namespace {

using Events = Denotation::Events;

// Whether the trace is some π₀π₁ of which this holds, with at least `least` events in π₀.
template <typename Holds>
bool splits(Events trace, std::size_t least, const Holds& holds) {
  for (std::size_t length = least; length <= trace.size(); ++length) {
    if (holds(trace.first(length), trace.subspan(length))) return true;
  }
  return false;
}

}  // namespace

// B, which stands for both.
bool Denotation::in_both(Test test, const Contract& contract, Events trace, const Env& env) const {
  using enum Contract::Form;
  const auto holds = [&](const Contract& part) { return (this->*test)(part, trace, env); };
  switch (contract.form) {
    case kUnion: return std::ranges::any_of(contract.parts, holds);
    case kIntersection: return std::ranges::all_of(contract.parts, holds);
    case kNot:
      return !splits(trace, 1, [&](Events prefix, Events /*rest*/) {
        return in_full(contract.parts[0], prefix, env);
      });
    case kClosed: return (this->*test)(contract.parts[0], trace, contract.env);
    default: return trace.empty();
  }
}

bool Denotation::in_full(const Contract& contract, Events trace, const Env& env) const {
  using enum Contract::Form;
  budget_.spend();
  const std::vector<Contract>& parts = contract.parts;
  switch (contract.form) {
    case kSequence:
      return splits(trace, 0, [&](Events first, Events rest) {
        return in_full(parts[0], first, env) && in_full(parts[1], rest, env);
      });
    case kStar:
      return trace.empty() || splits(trace, 1, [&](Events first, Events rest) {
               return in_full(parts[0], first, env) && in_full(contract, rest, env);
             });
    case kBind: {
      const auto extended = trace.empty() ? std::nullopt : match(contract.action, trace[0], env);
      return extended && in_full(parts[0], trace.subspan(1), *extended);
    }
    case kAction: return trace.size() == 1 && match(contract.action, trace[0], env);
    default: return in_both(&Denotation::in_full, contract, trace, env);
  }
}

bool Denotation::in_partial(const Contract& contract, Events trace, const Env& env) const {
  using enum Contract::Form;
  budget_.spend();
  const std::vector<Contract>& parts = contract.parts;
  const auto whole_then_part = [&](const Contract& whole, const Contract& part) {
    return splits(trace, 0, [&](Events first, Events rest) {
      return in_full(whole, first, env) && in_partial(part, rest, env);
    });
  };
  switch (contract.form) {
    // The figure has only the second, which leaves the empty trace out of P⟦⊥*⟧.
    case kStar: return in_full(contract, trace, env) || whole_then_part(contract, parts[0]);
    case kSequence: return in_partial(parts[0], trace, env) || whole_then_part(parts[0], parts[1]);
    case kBind: {
      if (trace.empty()) return true;
      const auto extended = match(contract.action, trace[0], env);
      return extended && in_partial(parts[0], trace.subspan(1), *extended);
    }
    case kAction: return trace.empty() || in_full(contract, trace, env);
    default: return in_both(&Denotation::in_partial, contract, trace, env);
  }
}

}  // namespace aam::contracts
