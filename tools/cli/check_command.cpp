#include <algorithm>
#include <filesystem>
#include <memory>

#include "aam/properties/catalogue.hpp"
#include "aam/properties/parallel.hpp"
#include "aam/tools/cli/commands.hpp"
#include "aam/tools/reports/check_report.hpp"

namespace aam::cli {
namespace {

namespace fs = std::filesystem;
using oracle::Verdict;
using properties::Property;

bool is_program(const fs::path& path) {
  const std::string extension = path.extension().string();
  const bool is_hidden = path.filename().string().starts_with('.');
  return !is_hidden &&
         (extension == ".scm" || extension == ".sch" || extension == ".ss" || extension == ".SCM");
}

// Folders are searched, in the order of their names. Anything else is taken to be a program.
std::vector<std::string> programs_under(const std::vector<std::string>& paths) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    std::error_code error;
    if (!fs::is_directory(path, error)) {
      files.push_back(path);
      continue;
    }
    const auto first = static_cast<std::ptrdiff_t>(files.size());
    for (fs::recursive_directory_iterator entry(path, error), end; !error && entry != end;
         entry.increment(error)) {
      std::error_code ignored;
      if (is_program(entry->path()) && !entry->is_directory(ignored) && !entry->is_other(ignored)) {
        files.push_back(entry->path().string());
      }
    }
    if (error) throw InputError({path, ""}, {}, "cannot search the folder: " + error.message());
    std::sort(files.begin() + first, files.end());
  }
  return files;
}

struct Task {
  std::size_t file;
  const Property* property;  // null for the last task of a file, which measures its run
  Allocator allocator;
};

std::vector<Task> tasks_for_one_file(const Arguments& arguments) {
  const auto chosen =
      arguments.allocator ? std::optional(allocator_named(*arguments.allocator)) : std::nullopt;
  if (arguments.machine) oracle::machine_named(*arguments.machine);
  std::vector<Task> tasks;
  for (const Property* property : properties::select_properties(arguments.properties)) {
    if (!property->applies_to_files) continue;
    if (arguments.machine && std::ranges::count(property->judge.machines, *arguments.machine) == 0)
      continue;
    for (const Allocator& allocator : property->allocators) {
      if (chosen && chosen->is_fresh() != allocator.is_fresh()) continue;
      tasks.push_back({0, property, chosen.value_or(allocator)});
      if (chosen) break;
    }
  }
  tasks.push_back({0, nullptr, Allocator::fresh()});
  return tasks;
}

std::unique_ptr<oracle::Subject> load_subject(const std::string& path, const Arguments& arguments,
                                              Host host, const Console& console) {
  const auto beside = [&](const char* extension) -> std::optional<std::string> {
    const fs::path other = fs::path(path).replace_extension(extension);
    if (std::error_code error; path == "-" || other == path || !fs::is_regular_file(other, error))
      return std::nullopt;
    return load_source(other).text;
  };
  if (!arguments.input_file) host.input = beside(".in").value_or("");
  auto subject = std::make_unique<oracle::Subject>(read_program(path, arguments, console),
                                                   oracle::Budgets{.limits = arguments.limits},
                                                   std::move(host));
  subject->expected_output = beside(".out");
  return subject;
}

Exit exit_code(const reports::CheckReport& report, bool is_strict) {
  const reports::Tally tally = report.tally();
  if (tally[Verdict::Kind::kFail] > 0) return Exit::kFailed;
  if (!report.bad_inputs.empty()) return Exit::kBadInput;
  const bool is_undecided =
      tally[Verdict::Kind::kPass] == 0 || (is_strict && tally[Verdict::Kind::kInconclusive] > 0);
  return is_undecided ? Exit::kLimit : Exit::kDone;
}

}  // namespace

Exit check_command(const Arguments& arguments, const Console& console) {
  const std::vector<Task> each_file = tasks_for_one_file(arguments);
  const Host host = host_for(arguments, console);
  reports::CheckReport report;
  std::vector<std::unique_ptr<oracle::Subject>> subjects;
  std::vector<Task> tasks;
  for (const std::string& path : programs_under(arguments.paths)) {
    try {
      subjects.push_back(load_subject(path, arguments, host, console));
    } catch (const InputError& error) {
      console.err << error.what() << '\n';
      report.bad_inputs.push_back(error);
      continue;
    }
    for (const Task& task : each_file)
      tasks.push_back({report.files.size(), task.property, task.allocator});
    report.files.push_back({subjects.back()->program.source().name});
  }
  if (subjects.empty() && report.bad_inputs.empty())
    console.err << "aam: there are no .scm, .sch or .ss files to check\n";

  properties::in_parallel(
      arguments.jobs, tasks.size(),
      [&](std::size_t index) {
        const auto& [file, property, allocator] = tasks[index];
        if (property != nullptr) return property->judge(*subjects[file], allocator);
        subjects[file]->concrete_run();
        return Verdict();
      },
      [&](std::size_t index, Verdict verdict) {
        const auto& [file, property, allocator] = tasks[index];
        reports::CheckedFile& checked = report.files[file];
        if (property != nullptr) {
          checked.checks.push_back({property->name, allocator.name(), std::move(verdict)});
          return true;
        }
        const auto subject = std::move(subjects[file]);
        checked.reach = oracle::reach_of(subject->program, subject->concrete_run().facts);
        checked.ran_to_the_end = !subject->concrete_run().limit;
        if (!arguments.json) print_checked_file(console.out, checked, arguments.verbose);
        return true;
      });

  (arguments.json ? reports::print_check_json : reports::print_check_summary)(console.out, report);
  return exit_code(report, arguments.strict);
}

}  // namespace aam::cli
