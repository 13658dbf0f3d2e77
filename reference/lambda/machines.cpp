#include "aam/reference/lambda/machines.hpp"

#include "aam/reference/lambda/beta.hpp"
#include "aam/reference/lambda/cek.hpp"
#include "aam/reference/lambda/cesk.hpp"
#include "aam/reference/lambda/cesk_star.hpp"
#include "aam/reference/lambda/ck.hpp"
#include "aam/reference/support/as_machine.hpp"

namespace aam::reference::lambda {

std::vector<Machine> machines() {
  using enum Rule;
  using enum Machine::Allocation;
  constexpr Rules kSubstituting = rules({kStart, kCall, kOperand, kEnter});
  constexpr Rules kAll = kSubstituting | bit(kVariable);
  const auto named = [](const char* name, const char* description, Machine::Allocation allocation,
                        Rules all, bool has_store) {
    return Machine{name, description, Language::kLambda, allocation, {}, {}, {},
                   {},   all,         has_store};
  };
  return {
      per_state<Beta>(named("ref-beta", "call-by-value β-reduction (§2.1.1)", kFresh,
                            rules({kStart, kEnter}), false)),
      per_state<Ck>(named("ref-ck", "the CK machine (§2.1.1)", kFresh, kSubstituting, false)),
      per_state<Cek>(named("ref-cek", "the CEK machine (§2.1.1)", kFresh, kAll, false)),
      per_state<Cesk>(named("ref-cesk", "the CESK machine (§2.1.1)", kFresh, kAll, true)),
      per_state<Collected<Cesk>>(
          named("ref-cesk-gc", "the same, collecting garbage at every step", kFresh, kAll, true)),
      per_state<CeskStar>(
          named("ref-cesk-star", "the CESK*t machine (Figure 1)", kAny, kAll, true)),
      per_state<Collected<CeskStar>>(named(
          "ref-cesk-star-gc", "the same, collecting garbage at every step", kAny, kAll, true)),
  };
}

}  // namespace aam::reference::lambda
