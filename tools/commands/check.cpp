#include <fmt/core.h>

#include <algorithm>
#include <atomic>
#include <memory>
#include <sstream>

#include "aam/oracle/explain/describe.hpp"
#include "aam/properties/engine/case_file.hpp"
#include "aam/properties/engine/parallel.hpp"
#include "aam/properties/engine/recipe.hpp"
#include "aam/tools/commands/baseline_check.hpp"
#include "aam/tools/commands/check_tasks.hpp"
#include "aam/tools/commands/known_cases.hpp"
#include "aam/tools/commands/progress.hpp"
#include "aam/tools/commands/subject_options.hpp"
#include "aam/tools/reports/answers.hpp"
#include "aam/tools/reports/fuzz_report.hpp"
#include "aam/tools/stores/files.hpp"

namespace aam::cli {
namespace {

struct CheckOptions : JudgingOptions {
  std::optional<std::string> baseline;
  bool update_baseline = false;
  bool quick = false;

  void declare(const OptionList& add) {
    add_paths(add, "Programs, specifications, and folders to search").required();
    add_judging(add);
    add_report(add, "--baseline", baseline, "Also compare the analysis with the facts stored here");
    add.flag("--update-baseline", update_baseline, "Store the present facts there")
        .needs("--baseline");
    add.flag("--quick", quick, "Answer runs, sound and exact, and check nothing else")
        .excludes("--baseline");
  }
};

using oracle::Verdict;
using properties::Input;
using properties::Property;

// Which checks the options ask for.
struct Plan {
  std::optional<Allocator> allocator;
  std::string analysis;  // the allocator that the answers are about
  bool is_asked_for;
  bool is_quick;
};

// Of those that the answers take into account, these add nothing to a certificate and a long run.
bool is_second_opinion(const Property& property) {
  return property.name == "run-survives-a-tiny-heap" || !property.implied_by.empty();
}

// A case has an input, or a recipe for one.
void refuse_if_cut_off(const Source& source) {
  if (!properties::read_case_header(source) || properties::has_recipe(source.text)) return;
  std::istringstream lines(source.text);
  std::uint32_t count = 0;
  for (std::string line; std::getline(lines, line); ++count) {
    const std::size_t first = line.find_first_not_of(" \t");
    if (first != std::string::npos && line[first] != ';') return;
  }
  throw InputError(source, {count, 1}, "this case ends after its header; it may have been cut off");
}

// A saved case is also checked in the very way in which it once failed.
void add_tasks(std::size_t file, const Source& source, Input input, const Plan& plan,
               std::span<const Property* const> chosen, std::vector<Task>& tasks) {
  const auto saved = properties::read_case_header(source);
  for (const Property* property : chosen) {
    const bool is_replayed = saved && saved->property->name == property->name;
    if (property->input != input || (!property->applies_to_files && !is_replayed)) continue;
    std::vector<Allocator> allocators = property->allocators_given(plan.allocator);
    if (plan.is_quick && std::ranges::count(property->allocators, Allocator::fresh()) > 0 &&
        std::ranges::count(allocators, Allocator::fresh()) == 0)
      allocators.push_back(Allocator::fresh());
    if (is_replayed && !plan.allocator && std::ranges::count(allocators, saved->allocator) == 0)
      allocators.push_back(saved->allocator);
    for (const Allocator& one : allocators) {
      const bool gives_an_answer =
          reports::bears_on_the_answers(property->name, one.name(), plan.analysis);
      if (!plan.is_quick || (gives_an_answer && !is_second_opinion(*property)))
        tasks.push_back({file, property, one, plan.is_asked_for || is_replayed, gives_an_answer});
    }
  }
  tasks.push_back({file, nullptr, Allocator::fresh()});
}

// The baseline's property is in no catalogue, but --property may name it, to run nothing else.
std::vector<const Property*> with_baseline(const CheckOptions& arguments,
                                           const Property& baseline) {
  std::vector<std::string> globs = arguments.properties;
  const bool is_alone = std::erase(globs, baseline.name) > 0 && globs.empty();
  auto chosen = is_alone ? std::vector<const Property*>() : chosen_properties(arguments, globs);
  chosen.push_back(&baseline);
  return chosen;
}

// Shrinks a failure briefly, if it is one that the text alone shows within the fuzzer's budgets.
std::optional<properties::Counterexample> shrunk(const Task& task, const Source& source,
                                                 const CheckOptions& arguments) {
  constexpr int kMostAttempts = 2000;
  const std::string text = plain_text(source, arguments);
  const auto budgets = oracle::Budgets::for_fuzzing(arguments.limits);
  const properties::Judged judged = judge_text(*task.property, task.allocator, text, budgets);
  if (!judged.verdict.failed()) return std::nullopt;
  int attempts = 0;
  return minimized(*task.property, task.allocator, text, judged, budgets, {},
                   [&] { return ++attempts > kMostAttempts; });
}

// Adds it to the report's counterexamples if it is the first of its property. Returns whether it is
// known.
bool examine_failure(const Task& task, const Source& source, const CheckOptions& arguments,
                     std::span<const properties::Counterexample> known,
                     reports::CheckReport& report) {
  const bool is_first =
      arguments.json &&
      std::ranges::none_of(report.counterexamples, [&](const reports::Json& other) {
        return other["property"] == task.property->name;
      });
  const auto smallest = is_first || !known.empty() ? shrunk(task, source, arguments) : std::nullopt;
  if (!smallest) return false;
  if (std::ranges::any_of(known, std::bind_front(properties::have_one_cause, *smallest))) {
    ++report.notes.known.value();
    return true;
  }
  if (is_first)
    report.counterexamples.push_back(
        to_json(reports::SavedCase{*smallest, "", replay_options(arguments)}));
  return false;
}

// For a report that a CI system reads, which has no way to accept a failure.
reports::CheckReport with_known_skipped(reports::CheckReport report) {
  for (reports::CheckedFile& file : report.files) {
    for (reports::Check& check : file.checks) {
      if (check.is_known) check.verdict = Verdict::skipped("known: " + check.verdict.detail);
    }
  }
  return report;
}

void describe_run(oracle::Subject& subject, reports::CheckedFile& file) {
  const Program& program = subject.program;
  const Run& run = subject.concrete_run();
  file.reach = oracle::reach_of(program, run.facts);
  file.ran_to_the_end = !run.limit;
  if (const std::optional<Failure>& failure = run.outcome.value().failure;
      failure && !run.outcome->has_exited()) {
    file.ending = {failure->kind, oracle::printable(run.outcome->message),
                   program[failure->site].position};
    return;
  }
  std::optional<Position> first;
  for (Label label = 0; label < program.size(); ++label) {
    const Position at = program[label].position;
    if (program[label].visible && !run.facts.reached[label])
      first = std::min(first.value_or(at), at);
  }
  file.ending = {{}, run.limit.value_or(""), first.value_or(Position())};
}

// What holds of no code at all has not been tested.
void skip_passes_if_empty(reports::CheckedFile& file) {
  for (reports::Check& check : file.checks) {
    if (!file.is_spec && file.reach.expressions == 0 && check.verdict.passed())
      check.verdict = Verdict::skipped("there is no code here to check");
  }
}

// A check is taken to cost the same on any small file, and then to grow with its length.
double cost_of(const Source& text) { return 5000 + static_cast<double>(text.text.size()); }

void explain_idleness(const reports::CheckReport& report, std::span<const Task> tasks,
                      std::ostream& err) {
  if (report.files.empty() && report.bad_inputs.empty())
    err << "aam: there are no .scm, .sch, .ss or .limp files to check\n";
  if (!report.files.empty() && tasks.size() == report.files.size())
    err << "aam: none of the properties asked for is about such files under that allocator\n";
}

Exit report_checks(const reports::CheckReport& report, const CheckOptions& arguments,
                   const Console& console) {
  if (arguments.json) {
    print_check_json(usual_output(arguments, console), report);
  } else {
    print_check_summary(usual_output(arguments, console), report, arguments.verbose);
  }
  Exit code = exit_code(report.tally(), arguments, report.notes.known.value_or(0));
  if (code != Exit::kFailed && !report.bad_inputs.empty()) code = Exit::kBadInput;
  code = write_report(
      arguments.junit, [&] { return check_junit(with_known_skipped(report)); }, code, console);
  return write_report(
      arguments.html, [&] { return check_html(report, "aam check", report.tally()); }, code,
      console);
}

Plan plan_for(const CheckOptions& arguments) {
  const auto only_allocator = chosen_allocator(arguments);
  return {.allocator = only_allocator,
          .analysis = only_allocator.value_or(Allocator::kcfa(0)).name(),
          .is_asked_for = !arguments.properties.empty() || arguments.machine ||
                          arguments.limits.fuel != kUnlimited,
          .is_quick = arguments.quick};
}

Exit check_command(const CheckOptions& arguments, const Console& console) {
  std::optional<BaselineCheck> baseline;
  const auto chosen =
      arguments.baseline
          ? with_baseline(
                arguments,
                baseline.emplace(*arguments.baseline, arguments.update_baseline, arguments)
                    .property())
          : chosen_properties(arguments, arguments.properties);
  const Plan plan = plan_for(arguments);
  const bool is_survey = !plan.is_asked_for && !plan.is_quick && !plan.allocator && !baseline &&
                         arguments.outside_properties.empty();
  Host host = host_for(arguments, console);
  std::deque<std::atomic<bool>> wanted_input;  // by file
  reports::CheckReport report;
  report.notes.probed = arguments.probed;
  const auto known = still_known(arguments, console, report.notes);
  std::vector<std::unique_ptr<oracle::Subject>> subjects;
  std::vector<Source> texts;  // a file that is no program has only this
  std::vector<Task> tasks;
  for (const std::string& path : programs_under(arguments.paths)) {
    try {
      Source source = read_source(path, console);
      refuse_if_cut_off(source);
      wanted_input.resize(subjects.size() + 1);
      if (auto fatal = properties::fatal_verdict(source, {.limits = arguments.limits})) {
        // Any other check of it might end this process.
        const auto saved = properties::read_case_header(source).value();
        tasks.push_back(
            {subjects.size(), saved.property, saved.allocator, true, false, std::move(fatal)});
        tasks.push_back({subjects.size(), nullptr, Allocator::fresh()});
        report.files.push_back({.file = source.name, .is_spec = true});
        texts.push_back(std::move(source));
        subjects.emplace_back();
        continue;
      }
      const properties::InputKind& kind = properties::checked_kind(source);
      const Input input = kind.input;
      host.more_input = [&wanted = wanted_input.back()](std::string& /*text*/) {
        wanted = true;
        return false;
      };
      const auto budgets = is_survey && !properties::read_case_header(source)
                               ? budgets_of_a_survey()
                               : oracle::Budgets();
      auto subject = input == Input::kProgram
                         ? load_subject(path, source, arguments, host, console, budgets)
                         : nullptr;
      auto of_file = claims_of(source, arguments);
      of_file.insert(of_file.end(), chosen.begin(), chosen.end());
      add_tasks(subjects.size(), source, input, plan, of_file, tasks);
      report.files.push_back(
          {.file = source.name, .is_spec = subject == nullptr, .analysis = plan.analysis});
      texts.push_back(kind.with_examples(std::move(source), arguments.seed));
      subjects.push_back(std::move(subject));
    } catch (const InputError& error) {
      console.err << error.what() << '\n';
      report.bad_inputs.push_back(error);
    }
  }
  explain_idleness(report, tasks, console.err);

  std::vector<std::size_t> tasks_by_file(subjects.size());
  double cost_left = 0;
  double cost_done = 0;
  for (const Task& task : tasks) {
    ++tasks_by_file[task.file];
    cost_left += cost_of(texts[task.file]);
  }
  const Property* const of_baseline = baseline ? &baseline->property() : nullptr;
  Progress progress(console);
  Checker checker(arguments.limits, arguments.jobs);
  properties::in_parallel(
      arguments.jobs, tasks_by_file,
      [&](std::size_t index) {
        const Task& task = tasks[index];
        return checker.check(task, subjects[task.file].get(), texts[task.file]);
      },
      [&](std::size_t index, std::optional<Verdict> verdict) {
        const auto& [file, property, allocator, asked, answers, fatal] = tasks[index];
        reports::CheckedFile& checked = report.files[file];
        cost_left -= cost_of(texts[file]);
        cost_done += cost_of(texts[file]);
        progress.show([&] {
          return fmt::format("{} of {} checks, about {:.0f} s left", index + 1, tasks.size(),
                             progress.seconds() * cost_left / cost_done);
        });
        if (verdict) {
          const bool is_known =
              verdict->failed() && !fatal && property != of_baseline &&
              examine_failure(tasks[index], texts[file], arguments, known, report);
          const bool is_shown = verdict->failed() && arguments.html;
          checked.checks.push_back({property->name, allocator.name(), std::move(*verdict),
                                    is_shown ? texts[file].text : "", "", is_known});
        }
        if (property != nullptr) return true;
        if (const auto subject = std::move(subjects[file])) describe_run(*subject, checked);
        checked.ending.wanted_input = wanted_input[file];
        skip_passes_if_empty(checked);
        progress.clear();
        if (!arguments.json)
          print_checked_file(usual_output(arguments, console), checked, arguments.verbose);
        return true;
      });

  const bool is_stored = !arguments.update_baseline || baseline->update(console.err);
  const Exit code = report_checks(report, arguments, console);
  return code == Exit::kDone && !is_stored ? Exit::kLimit : code;
}

}  // namespace

Subcommand check_subcommand() {
  return {"check", check_command, "Run every applicable property on each program", R"(
  aam check corpus
  aam check --quick my.scm
  aam check --property 'worklist-*' --alloc 2cfa my.scm
  aam check --interpreter 'guile --no-auto-compile {}' --html report.html tests
  aam check --baseline facts.json --update-baseline tests)"};
}

}  // namespace aam::cli
