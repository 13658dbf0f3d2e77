// The transition relation of Figure 6 and Appendix 9.1, extended to Scheme. On λIF it takes the
// same steps as they do.
#pragma once

#include <vector>

#include "aam/reference/scheme/delta.hpp"
#include "aam/reference/shared/machine/flat_closures.hpp"

namespace aam::reference::scheme {

using Transition = TransitionTo<State>;
using Transitions = std::vector<Transition>;

struct Parameters {
  const Program& program;
  const Allocator& allocator;
  Delta& delta;
  // Gilray, Lyde, Adams, Might and Van Horn, Pushdown Control-Flow Analysis for Free.
  bool is_p4f = false;
  FlatClosures flat{program, allocator};

  Address alloc_variable(Store& store, VariableId variable, const Time& time) const {
    return store.alloc(allocator, {Slot::Role::kVariable, variable},
                       flat.is_shared(variable) ? Time() : time);
  }
};

State inject(const Program& program);
Transitions step(const Parameters& parameters, const State& state);
// Where an error leads: to a call of the handler, which never returns, or else to the end.
std::vector<Context> raised(const Fault& fault, const Moment& now, const Store& store);

// The rules that touch the meta-continuation, if one of them applies.
std::optional<Transitions> step_delimited(const Parameters& parameters, const State& state);

}  // namespace aam::reference::scheme
