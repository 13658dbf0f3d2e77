#include "aam/oracle/judges/judges.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/judges/fact_judges.hpp"
#include "aam/oracle/outside/process.hpp"
#include "aam/oracle/tracing/tracer.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam::oracle {
namespace {

// If a run is too long for the budget, no comparison can pass, so only its start is worth making.
Limits limits_of_a_run(Subject& subject, Machine::Pace pace) {
  const std::uint64_t start = pace == Machine::Pace::kOptimized ? 200'000 : 2'000;
  const Limits limits = subject.budgets.for_run(pace, Allocator::fresh());
  if (limits.fuel <= start || subject.budgets.limits.fuel != kUnlimited) return limits;
  const Run& tried = pace == Machine::Pace::kOptimized
                         ? subject.concrete_run()
                         : subject.run(machine_named("worklist"), Allocator::fresh(), limits);
  return tried.limit ? subject.budgets.with_fuel(start) : limits;
}

Judge comparing(const std::string& first, const std::string& second,
                Verdict (*compare)(const Program&, NamedRun, NamedRun)) {
  const auto decide = [=](Subject& subject, const Allocator& allocator) {
    const Machine& a = machine_named(first);
    const Machine& b = machine_named(second);
    const auto run = [&](const Machine& machine) -> NamedRun {
      // Concrete runs are comparable only if they stop at the same point.
      return {machine.name, allocator.is_fresh()
                                ? subject.run(machine, allocator,
                                              limits_of_a_run(subject, std::min(a.pace, b.pace)))
                                : subject.run(machine, allocator)};
    };
    return compare(subject.program, run(a), run(b));
  };
  return {{first, second}, decide};
}

// An editor, or git, may have changed the encoding or the line endings of a text file.
std::string as_an_editor_means_it(const std::string& bytes) {
  try {
    return decode_source("", bytes).text;
  } catch (const InputError&) {
    return bytes;
  }
}

}  // namespace

std::optional<std::string> Judge::refusal(const Program& program,
                                          const Allocator& allocator) const {
  for (const std::string& name : machines) {
    if (auto why = oracle::refusal(machine_named(name), program, allocator)) return why;
  }
  const auto outside = first_outside(program, language);
  if (!outside) return std::nullopt;
  return fmt::format("the form at {} is outside {}", to_string(program[*outside].position),
                     name_of(language));
}

Verdict Judge::operator()(Subject& subject, const Allocator& allocator) const {
  if (auto why = refusal(subject.program, allocator)) return Verdict::skipped(std::move(*why));
  try {
    return decide(subject, allocator);
  } catch (const outside::CannotRun&) {
    throw;
  } catch (const std::logic_error& error) {
    return Verdict::fail(fmt::format("a machine broke: {}", error.what()));
  }
}

Judge viewing(std::vector<std::string> machines,
              std::function<Verdict(Session&, const Allocator&)> decide) {
  return {std::move(machines),
          [look = std::move(decide)](Subject& subject, const Allocator& allocator) {
            return Session::judge(subject, allocator,
                                  [&](Session& session) { return look(session, allocator); });
          }};
}

Judge prints_readably() {
  const auto decide = [](Subject& subject, const Allocator& /*allocator*/) {
    Verdict verdict = Verdict::skipped("the program has no literal data");
    for (Label label = 0; label < subject.program.size(); ++label) {
      const auto* literal = subject.program[label].as<Literal>();
      if (literal == nullptr || contains(types::kProcedure | types::kVoid, literal->atom.type))
        continue;
      const std::string text = write_strictly(literal->value);
      SyntaxPool pool;
      Heap heap;
      std::string problem;
      try {
        const auto forms = Reader(text, pool, heap).read_file();
        if (forms.size() != 1 || !equal(to_datum(*forms[0], heap, 0), literal->value))
          problem = "reads as something else";
      } catch (const SyntaxError& error) {
        problem = fmt::format("cannot be read: {}", error.what());
      }
      if (!problem.empty())
        return Verdict::fail(fmt::format("{}: this is written as {}, which {}",
                                         to_string(subject.program[label].position), text,
                                         problem));
      verdict = Verdict::pass();
    }
    return verdict;
  };
  return {{}, decide};
}

Judge same_run(const std::string& reference, const std::string& other) {
  return comparing(reference, other, judge_same_run);
}

Judge same_long_run(const std::string& first, const std::string& second) {
  const auto decide = [=](Subject& subject, const Allocator& allocator) {
    const Run& whole = subject.concrete_run();
    Limits limits = limits_of_a_run(subject, Machine::Pace::kOptimized);
    // One machine may do several times the work of another.
    if (!whole.limit && !subject.budgets.limits.max_work)
      limits.max_work = std::max(limits.work_allowed(), 16 * whole.work);
    const auto run = [&](const std::string& name) -> NamedRun {
      const bool is_made = name == "worklist" && !whole.limit;
      return {name, is_made ? whole : subject.run(machine_named(name), allocator, limits)};
    };
    Verdict verdict = judge_same_run(subject.program, run(first), run(second));
    return whole.limit && !verdict.failed() ? stopped({"the run", whole}) : verdict;
  };
  return {{first, second}, decide};
}

Judge same_facts(const std::string& reference, const std::string& other) {
  return comparing(reference, other, judge_same_facts);
}

Judge facts_contained(const std::string& smaller, const std::string& larger) {
  return comparing(smaller, larger, judge_covers);
}

Judge prints_expected_output() {
  const auto decide = [](Subject& subject, const Allocator& /*allocator*/) {
    if (!subject.expected_output)
      return Verdict::skipped("there is no .out file beside the program");
    const Run& run = subject.concrete_run();
    const Outcome& outcome = run.outcome.value();
    const std::string& bytes = *subject.expected_output;
    const std::string text = as_an_editor_means_it(bytes);
    if (run.limit && (bytes.starts_with(outcome.output) || text.starts_with(outcome.output)))
      return stopped({"the run", run});
    if (outcome.output == bytes || outcome.output == text) return Verdict::pass();
    const auto in_common = [&](const std::string& other) {
      return std::ranges::mismatch(outcome.output, other).in1;
    };
    const std::string& expected = in_common(bytes) > in_common(text) ? bytes : text;
    Verdict verdict = outputs_differ("the run", outcome.output, "the .out file", expected);
    if (outcome.failure) verdict.detail += "; the run ended with: " + outcome.message;
    return verdict;
  };
  return {{"worklist"}, decide};
}

Judge decides_as_the_run(const std::string& analysis) {
  const auto decide = [=](Subject& subject, const Allocator& allocator) {
    const Run& run = subject.concrete_run();
    const std::optional<std::string>& value = run.outcome.value().value;
    if (run.limit) return stopped({"the run", run});
    if (value != "#t" && value != "#f") return Verdict::skipped("the result is not a boolean");
    const Run& found = subject.run(machine_named(analysis), allocator);
    if (found.limit) return stopped({analysis, found});
    if (found.facts.result == run.facts.result && found.facts.errors.empty())
      return Verdict::pass();
    return Verdict::fail(
        fmt::format("the run gives {}, but {} has {} and {} possible errors", *value, analysis,
                    describe(subject.program, found.facts.result), found.facts.errors.size()));
  };
  return {{analysis}, decide};
}

Judge covers_concrete_run(const std::string& analysis) {
  const auto decide = [=](Subject& subject, const Allocator& allocator) {
    return judge_covers(subject.program, {"the run", subject.concrete_run()},
                        {analysis, subject.run(machine_named(analysis), allocator)});
  };
  return {{analysis}, decide};
}

}  // namespace aam::oracle
