// aam shrink.
#include <fmt/core.h>

#include "aam/tools/commands/subject_options.hpp"
#include "aam/tools/stores/files.hpp"
#include "aam/tools/stores/saved_cases.hpp"

namespace aam::cli {
namespace {

struct ShrinkOptions : SubjectOptions {
  std::optional<std::string> out;

  void declare(const OptionList& add) {
    add_file(add);
    add_machine(add);
    add_subjects(add);
    add.option("--out", "DIR", out, "Also save the result in this folder");
  }
};

// A failure may depend on all that the program is given.
std::string host_options(const ShrinkOptions& arguments) {
  std::string options;
  if (arguments.input_file) options += " --stdin " + reports::shell_word(*arguments.input_file);
  if (arguments.files) options += " --files " + reports::shell_word(*arguments.files);
  if (arguments.seed != 0) options += fmt::format(" --seed {}", arguments.seed);
  return options;
}

void print_shrunk(const properties::Counterexample& smallest, const ShrinkOptions& arguments,
                  const Console& console) {
  SavedCases saved(arguments.out, replay_options(arguments) + host_options(arguments), console.err);
  const reports::SavedCase& result = *saved.add(smallest);
  if (arguments.json)
    return reports::print_json(console.out, {{"counterexamples", {to_json(result)}}});
  console.out << case_file_text(smallest);
  console.err << smallest.detail << '\n'
              << (result.path.empty() ? "" : "Replay: " + result.replay() + '\n');
}

Exit shrink_first_failure(const ShrinkOptions& arguments, const Console& console) {
  using namespace properties;
  Source source = read_source(arguments.paths[0], console);
  const oracle::Budgets budgets{.limits = arguments.limits};
  if (const auto fatal = fatal_verdict(source, budgets)) {
    Counterexample lost = read_case_header(source).value();
    lost.program = source.text;
    lost.detail = fatal->detail;
    lost.symptom = fatal->symptom;
    print_shrunk(minimized_apart(lost, budgets, [] { return false; }), arguments, console);
    return Exit::kFailed;
  }
  const Input input = checked_kind(source).input;
  if (input == Input::kProgram) read_program(source, arguments, console);
  const auto header = read_case_header(source);
  const auto allocator =
      arguments.allocator || !header ? chosen_allocator(arguments) : header->allocator;
  const std::string text = plain_text(source, arguments);
  const Host host = host_for(arguments, console);
  const bool is_replayed =
      header && arguments.properties.empty() && arguments.outside_properties.empty();
  oracle::Tally tally;
  auto chosen = claims_of(source, arguments);
  std::ranges::copy(chosen_properties(arguments, arguments.properties), std::back_inserter(chosen));
  for (const Property* property : is_replayed ? std::vector{header->property} : chosen) {
    if (property->input != input) continue;
    for (const Allocator& one : property->allocators_given(allocator)) {
      const Judged judged = judge_text(*property, one, text, budgets, host);
      tally.add(judged.verdict.kind);
      if (!judged.verdict.failed()) continue;
      print_shrunk(minimized(*property, one, text, judged, budgets, host), arguments, console);
      return Exit::kFailed;
    }
  }
  console.err << fmt::format("aam: nothing to shrink: {} does not fail: {}\n", source.name,
                             tally.text());
  if (file_beside(arguments.paths[0], ".out"))
    console.err
        << "aam: its .out file is not compared, since no smaller program would print that\n";
  if (arguments.json)
    reports::print_json(console.out, {{"counterexamples", reports::Json::array()}});
  return Exit::kLimit;
}

Exit shrink_command(const ShrinkOptions& arguments, const Console& console) {
  ShrinkOptions as_checked = arguments;
  if (!arguments.input_file) as_checked.input_file = file_beside(arguments.paths[0], ".in");
  return shrink_first_failure(as_checked, console);
}

}  // namespace

Subcommand shrink_subcommand() {
  return {"shrink", shrink_command, "Reduce a program on which a property fails", R"(
  aam shrink big.scm --property worklist-covers-run > small.scm)"};
}

}  // namespace aam::cli
