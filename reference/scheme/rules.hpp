// The transition relation of Figure 6 and Appendix 9.1, extended to Scheme. On λIF it takes the
// same steps as they do.
#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "aam/reference/scheme/delta.hpp"

namespace aam::reference::scheme {

struct Transition {
  std::string_view rule;
  State next;
  std::vector<std::pair<VariableId, Address>> bound = {};  // the variables that the step wrote
};
using Transitions = std::vector<Transition>;

// The parameters of the relation.
struct Machine {
  const Program& program;
  const Allocator& allocator;
  Delta& delta;
};

State inject(const Program& program);
Transitions step(const Machine& machine, const State& state);

}  // namespace aam::reference::scheme
