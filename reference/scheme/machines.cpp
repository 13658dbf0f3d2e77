#include "aam/reference/scheme/machines.hpp"

#include "aam/reference/scheme/semantics.hpp"
#include "aam/reference/support/as_machine.hpp"
#include "aam/reference/widening/frontier.hpp"
#include "aam/reference/widening/timestamps.hpp"
#include "aam/reference/widening/whole_space.hpp"

namespace aam::reference::scheme {

std::vector<Machine> machines() {
  const auto named = [](const char* name, const char* description,
                        Machine::Allocation allocation = {}) {
    return Machine{name,       description, Language::kScheme,
                   allocation, {},          {},
                   {},         {},          rules_from(Rule::kStart, Rule::kCompose)};
  };
  return {
      per_state<Semantics>(named(
          "ref-scheme", "Figure 6 and Appendix 9.1 extended to Scheme, with a store per state")),
      widened<Semantics, WholeSpace>(
          named("ref-whole-space", "ref-scheme with one store, stepping every state (§3.3.2)",
                Machine::Allocation::kFinite)),
      widened<Semantics, JoiningFrontier>(
          named("ref-frontier", "ref-scheme with one store, stepping a frontier (§3.4.1)")),
      widened<Semantics, JoiningTimestamps>(
          named("ref-timestamped", "ref-frontier with timestamps for stores (§3.4.1)")),
      widened<P4f, WholeSpace>(named("ref-p4f",
                                     "ref-whole-space with the continuation addresses of P4F",
                                     Machine::Allocation::kFinite)),
  };
}

}  // namespace aam::reference::scheme
