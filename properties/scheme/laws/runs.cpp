#include "aam/properties/scheme/laws/runs.hpp"

#include <fmt/core.h>

#include "aam/oracle/registry.hpp"
#include "aam/properties/scheme/vocabulary.hpp"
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

std::optional<oracle::Verdict> if_it_cannot_be_moved(const Program& program, const Run& run) {
  const std::string& text = program.source().text;
  const auto has = [&](std::string_view word) { return text.find(word) != std::string::npos; };
  const Outcome& outcome = run.outcome.value();
  const auto is_raised = [](const Failure& one) { return one.kind == ErrorKind::kRaised; };
  if ((outcome.output + outcome.value.value_or("")).find("#<procedure ") != std::string::npos)
    return oracle::Verdict::skipped("it shows the name of a procedure, which may change");
  if ((has("error-object-message") || has("error-object-irritants") ||
       outcome.output.find("#<record") != std::string::npos) &&
      !std::ranges::all_of(run.facts.errors, is_raised))
    return oracle::Verdict::skipped(
        "it shows an error that it did not raise, whose words may change");
  if (has("define-library")) return oracle::Verdict::skipped("it has a library");
  Sexp forms = read_sexp(text);
  for (const Sexp* form : forms.subtrees()) {
    if ((!form->is_form("set!") && !form->is_form("define")) || form->items.size() < 2) continue;
    const Sexp& target = form->items[1];
    if (!built_in_words((target.items.empty() ? target : target.items[0]).text).empty() ||
        !program.warnings().empty())
      return oracle::Verdict::skipped("it changes a name that is not its own");
  }
  return std::nullopt;
}

}  // namespace aam::properties
