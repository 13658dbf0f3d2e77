#include "aam/properties/scheme/laws/runs.hpp"

#include <fmt/core.h>

#include "aam/oracle/registry.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {

using oracle::Verdict;

Run run_text(const std::string& text, oracle::Subject& subject) {
  Options options = subject.options(Allocator::fresh(), subject.budgets.with_fuel(100'000));
  options.wants_facts = false;
  Run run = oracle::machine_named("worklist").run(parse(text), options);
  subject.note({.steps = run.steps, .fired = {}});
  return run;
}

Verdict same_ending(const Run& first, std::string_view first_name, const Run& second,
                    std::string_view second_name) {
  if (first.limit) return oracle::stopped({first_name, first});
  if (second.limit) return oracle::stopped({second_name, second});
  const Outcome& a = first.outcome.value();
  const Outcome& b = second.outcome.value();
  if (a.output != b.output)
    return oracle::outputs_differ(first_name, a.output, second_name, b.output);
  if (a.value == b.value) return Verdict::pass();
  return Verdict::fail(fmt::format("{} gives {}, but {} gives {}", first_name,
                                   a.value.value_or(a.message), second_name,
                                   b.value.value_or(b.message)));
}

}  // namespace aam::properties
