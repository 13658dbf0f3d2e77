#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "aam/properties/case_file.hpp"
#include "aam/properties/limp/generators.hpp"
#include "aam/properties/parallel.hpp"
#include "aam/properties/shrink.hpp"
#include "aam/tools/cli/commands.hpp"
#include "aam/tools/cli/files.hpp"
#include "aam/tools/reports/check_report.hpp"

namespace aam::cli {
namespace {

namespace fs = std::filesystem;
using oracle::Verdict;
using properties::Input;
using properties::Property;

struct Task {
  std::size_t file;
  const Property* property;  // null for the last task of a file, which measures its run
  Allocator allocator;
  bool is_asked_for = false;  // so it is tried however large the program is
};

// A saved case is also checked in the very way in which it once failed.
void add_tasks(std::size_t file, const Source& source, Input input, bool is_asked_for,
               std::span<const Property* const> chosen, const std::optional<Allocator>& allocator,
               std::vector<Task>& tasks) {
  const auto saved = properties::read_case_header(source);
  for (const Property* property : chosen) {
    const bool is_replayed = saved && saved->property == property;
    if (property->input != input || (!property->applies_to_files && !is_replayed)) continue;
    std::vector<Allocator> allocators = property->allocators_given(allocator);
    if (is_replayed && !allocator && std::ranges::count(allocators, saved->allocator) == 0)
      allocators.push_back(saved->allocator);
    for (const Allocator& one : allocators)
      tasks.push_back({file, property, one, is_asked_for || is_replayed});
  }
  tasks.push_back({file, nullptr, Allocator::fresh()});
}

Verdict perform(const Task& task, oracle::Subject& subject) {
  if (task.property == nullptr) {
    subject.concrete_run();
    return {};
  }
  const oracle::Judge& judge = task.property->judge;
  const int most = task.property->inputs.files.under(task.allocator);
  if (!task.is_asked_for && std::cmp_greater(properties::node_count(subject.program), most) &&
      !judge.refusal(subject.program, task.allocator)) {
    return Verdict::skipped(fmt::format(
        "it is for programs of up to {} nodes, unless --property, --machine or --fuel asks for it",
        most));
  }
  return judge(subject, task.allocator);
}

Verdict perform(const Task& task, const Source& text, const Limits& limits) {
  if (task.property == nullptr) return {};
  oracle::Exercised exercised;
  const auto budgets = task.property->input == Input::kSpec ? oracle::Budgets::for_fuzzing(limits)
                                                            : oracle::Budgets{.limits = limits};
  Verdict verdict = task.property->text_judge(text, task.allocator, budgets, exercised);
  if (verdict.passed() && exercised.answers > 0)
    verdict.detail =
        fmt::format("{} of {} answers were exact", exercised.exact_answers, exercised.answers);
  return verdict;
}

// With examples from its own grammar, unless it is a saved case.
Source with_examples(Source source, std::uint64_t seed) {
  constexpr int kExamplesOfEachKind = 8;
  const limp::Spec spec = limp::read_spec(source);
  properties::Dice dice{rc::Random(seed)};
  source.text += '\n';
  for (int count = properties::read_case_header(source) ? 0 : kExamplesOfEachKind; count > 0;
       --count) {
    source.text += input_example(spec, dice);
    source.text += state_example(spec, dice);
  }
  return source;
}

std::unique_ptr<oracle::Subject> load_subject(const std::string& path, Source source,
                                              const Arguments& arguments, Host host,
                                              const Console& console) {
  const auto beside = [&](const char* extension) -> std::optional<std::string> {
    const fs::path other = fs::path(path).replace_extension(extension);
    if (std::error_code error; path == "-" || other == path || !fs::is_regular_file(other, error))
      return std::nullopt;
    return load_source(other).text;
  };
  if (!arguments.input_file) host.input = beside(".in").value_or("");
  auto subject = std::make_unique<oracle::Subject>(
      read_program(std::move(source), arguments, console),
      oracle::Budgets{.limits = arguments.limits}, std::move(host));
  subject->expected_output = beside(".out");
  return subject;
}

}  // namespace

Exit check_command(const Arguments& arguments, const Console& console) {
  const auto chosen = chosen_properties(arguments);
  const auto only_allocator = chosen_allocator(arguments);
  const bool is_asked_for =
      !arguments.properties.empty() || arguments.machine || arguments.limits.fuel != kUnlimited;
  const Host host = host_for(arguments, console);
  reports::CheckReport report;
  std::vector<std::unique_ptr<oracle::Subject>> subjects;
  std::vector<Source> texts;  // each file has one or the other
  std::vector<Task> tasks;
  for (const std::string& path : programs_under(arguments.paths)) {
    try {
      Source source = read_source(path, console);
      const Input input = checked_input(source);
      auto subject =
          input == Input::kProgram ? load_subject(path, source, arguments, host, console) : nullptr;
      add_tasks(subjects.size(), source, input, is_asked_for, chosen, only_allocator, tasks);
      report.files.push_back({.file = source.name, .is_spec = subject == nullptr});
      texts.push_back(subject                 ? Source()
                      : input == Input::kSpec ? with_examples(source, arguments.seed)
                                              : std::move(source));
      subjects.push_back(std::move(subject));
    } catch (const InputError& error) {
      console.err << error.what() << '\n';
      report.bad_inputs.push_back(error);
    }
  }
  if (subjects.empty() && report.bad_inputs.empty())
    console.err << "aam: there are no .scm, .sch, .ss or .limp files to check\n";

  properties::in_parallel(
      arguments.jobs, tasks.size(),
      [&](std::size_t index) {
        const Task& task = tasks[index];
        return report.files[task.file].is_spec ? perform(task, texts[task.file], arguments.limits)
                                               : perform(task, *subjects[task.file]);
      },
      [&](std::size_t index, Verdict verdict) {
        const auto& [file, property, allocator, asked] = tasks[index];
        reports::CheckedFile& checked = report.files[file];
        if (property != nullptr) {
          checked.checks.push_back({property->name, allocator.name(), std::move(verdict)});
          return true;
        }
        if (const auto subject = std::move(subjects[file])) {
          checked.reach = oracle::reach_of(subject->program, subject->concrete_run().facts);
          checked.ran_to_the_end = !subject->concrete_run().limit;
        }
        if (!arguments.json) print_checked_file(console.out, checked, arguments.verbose);
        return true;
      });

  (arguments.json ? reports::print_check_json : reports::print_check_summary)(console.out, report);
  const Exit code = exit_code(report.tally(), arguments);
  return code == Exit::kFailed || report.bad_inputs.empty() ? code : Exit::kBadInput;
}

}  // namespace aam::cli
