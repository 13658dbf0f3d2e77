#include "aam/reference/lambda_if/machines.hpp"

#include "aam/reference/lambda_if/semantics.hpp"
#include "aam/reference/support/as_machine.hpp"
#include "aam/reference/widening/frontier.hpp"
#include "aam/reference/widening/timestamps.hpp"

namespace aam::reference::lambda_if {

std::vector<Machine> machines() {
  using enum Rule;
  constexpr Rules kCompiled =
      rules({kStart, kHalt, kOperand, kDispatch, kIfTrue, kIfFalse, kEnter, kPrimitive, kError});
  constexpr Rules kInterpreted = kCompiled | rules_from(kLiteral, kIf);
  const auto named = [](const char* name, const char* description, Rules all) {
    return Machine{name, description, Language::kLambdaIf, {}, {}, {}, {}, {}, all};
  };
  return {
      per_state<Baseline>(named("ref-lambda-if", "the machine of Figure 6", kInterpreted)),
      per_state<Stored>(
          named("ref-stored", "store-allocated values (§3.3.3, Appendix 9.1)", kInterpreted)),
      per_state<Replayed<Logged>>(
          named("ref-logged", "ref-stored with a log of changes (§3.4.2)", kInterpreted)),
      per_state<Lazy<1>>(
          named("ref-lazy", "lazy nondeterminism, option 1 (§3.4.3, Appendix 9.2)", kInterpreted)),
      per_state<Lazy<2>>(
          named("ref-lazy-choice", "lazy nondeterminism, option 2 (§3.4.3)", kInterpreted)),
      per_state<Replayed<Compiled>>(
          named("ref-compiled", "abstract compilation (Figures 7 and 8, Appendix 9.3)", kCompiled)),
      widened<Replayed<Logged>, ReplayingTimestamps>(
          named("ref-deltas", "ref-logged widened, with store deltas (§3.4.2)", kInterpreted)),
      widened<Lazy<1>, JoiningTimestamps>(
          named("ref-lazy-timestamped", "ref-lazy widened, with timestamps", kInterpreted)),
      widened<Replayed<Compiled>, JoiningFrontier>(
          named("ref-compiled-frontier", "ref-compiled widened (Appendix 9.4)", kCompiled)),
      widened<Replayed<Compiled>, ReplayingFrontier>(
          named("ref-compiled-deltas", "the same with store deltas (Appendix 9.5)", kCompiled)),
      widened<Replayed<Compiled>, ReplayingTimestamps>(
          named("ref-compiled-timestamped", "the same with timestamps (Appendix 9.6)", kCompiled)),
      widened<SingleThreaded, ValueStacks>(
          named("ref-value-stacks", "the same with value stacks (Figures 9 and 10)", kCompiled)),
  };
}

}  // namespace aam::reference::lambda_if
