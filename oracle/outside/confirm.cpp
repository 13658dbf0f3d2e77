#include "aam/oracle/outside/confirm.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/oracle/judges/fact_judges.hpp"

namespace aam::outside {

oracle::Verdict confirm_run(oracle::Subject& subject) {
  using oracle::Verdict;
  const Allocator fresh = Allocator::fresh();
  const Run& ours = subject.concrete_run();
  // Findings are few, so even a generated program gets the budget that a file has.
  const std::uint64_t allowed =
      subject.budgets
          .with_fuel(std::max(subject.budgets.reference_calls, oracle::Budgets().reference_calls))
          .fuel;
  Limits limits = subject.budgets.for_run(Machine::Pace::kOptimized, fresh);
  if (limits.fuel > allowed && ours.steps > allowed) {
    return Verdict::inconclusive(
        fmt::format("the run takes over {} calls, which --fuel would allow", allowed));
  }
  limits.fuel = std::min(limits.fuel, allowed);
  const Run& literal = subject.run(oracle::machine_named("ref-scheme"), fresh, limits);
  const Verdict verdict =
      oracle::judge_same_run(subject.program, {"ref-scheme", literal}, {"worklist", ours});
  // An analyzer has to cover the start of an endless run too.
  const auto is_out_of_fuel = [](const Run& run) {
    return run.limit && run.exhausted == Resource::kFuel;
  };
  return !verdict.failed() && is_out_of_fuel(ours) && is_out_of_fuel(literal) ? Verdict::pass()
                                                                              : verdict;
}

oracle::Verdict confirmed(oracle::Verdict verdict, oracle::Subject& subject) {
  if (!verdict.failed()) return verdict;
  oracle::Verdict confirmation = confirm_run(subject);
  if (confirmation.failed()) {
    return oracle::Verdict::fail(
        "this is a bug in aam, and not in the tool: " + confirmation.detail,
        std::move(confirmation.traces), kOurBug);
  }
  if (!confirmation.passed())
    verdict.detail += "\nThis is not confirmed by the reference: " + confirmation.detail;
  return verdict;
}

}  // namespace aam::outside
