#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/reports/analysis_report.hpp"

namespace aam::cli {
namespace {

struct Place {
  std::string file;  // empty for the main one
  std::uint32_t line;
  std::uint32_t column;
};

Place place_in(std::string text) {
  const auto last_number = [&] {
    const std::size_t start = text.rfind(':') + 1;
    const std::uint64_t number = whole_number(text.substr(start), 1, UINT32_MAX);
    text.resize(start == 0 ? 0 : start - 1);
    return static_cast<std::uint32_t>(number);
  };
  if (text.find(':') == std::string::npos)
    throw std::invalid_argument("a place is written LINE:COLUMN, such as 12:5");
  const std::uint32_t column = last_number();
  const std::uint32_t line = last_number();
  return {text, line, column};
}

struct AnalyzeOptions : MachineOptions {
  bool verbose = false;
  std::optional<Place> why;
  std::optional<std::string> sarif;
  std::optional<std::string> html;

  void declare(const OptionList& add) {
    add_file(add);
    add_machine(add);
    add.flag("--verbose", verbose, "List every value, and calls of primitives too");
    add.parsed("--why", "LINE:COLUMN",
               "Show how each value reaches the binding, call or error there",
               [this](const std::string& text) { why = place_in(text); });
    add_report(add, "--sarif", sarif, "Write errors and dead code as SARIF");
    add_report(add, "--html", html, "Write the annotated source as one page");
  }
};

Position position_asked(const Place& why, const Program& program) {
  if (why.file.empty() || why.file == program.source().name) return {why.line, why.column};
  for (const Program::Part& part : program.parts) {
    if (part.source->name == why.file) return {why.line, why.column, part.source};
  }
  throw std::invalid_argument("--why: the program has no file named " + why.file);
}

// Reports do without paths where there are none to be had, but --why cannot.
std::optional<oracle::Explainer> explainer_for(const AnalyzeOptions& arguments,
                                               const Machine& machine, const Program& program,
                                               const Options& options, const Run& run) {
  const bool has_report = arguments.html || arguments.sarif;
  if (run.limit ||
      (!arguments.why && (!has_report || oracle::why_no_flows(machine, options.allocator))))
    return std::nullopt;
  try {
    return oracle::Explainer(program, run.facts, oracle::flows_of(machine, program, options));
  } catch (const LimitReached&) {
    if (arguments.why) throw;
    return std::nullopt;
  }
}

Exit analyze_command(const AnalyzeOptions& arguments, const Console& console) {
  const Deadline deadline = Deadline::after(arguments.limits.timeout_seconds);
  const Options options{allocator_named(arguments.allocator.value_or("0cfa")), arguments.limits,
                        host_for(arguments, console)};
  const Stopwatch stopwatch;
  const Program program = read_program(arguments.paths[0], arguments, console);
  const Machine& machine = machine_for(arguments, program, options.allocator);
  if (!machine.has_all_facts)
    throw std::invalid_argument(machine.name +
                                " has no store to report on; use aam run or aam trace");
  std::optional<Position> asked;
  if (arguments.why) {
    if (const auto reason = oracle::why_no_flows(machine, options.allocator))
      throw std::invalid_argument("--why: " + *reason);
    asked = position_asked(*arguments.why, program);
  }
  const double parse_ms = stopwatch.milliseconds();
  const Run run = machine.run(program, options);
  const double analysis_ms = stopwatch.milliseconds() - parse_ms;
  const auto explainer = explainer_for(arguments, machine, program, options, run);
  if (asked && explainer && !explainer->knows(*asked))
    throw InputError(program.source(), *asked, "--why: no variable or expression starts here");
  const oracle::Ranking ranking(program, run, options);
  const reports::Analysis analysis{
      program,  run,         machine.name, options.allocator.name(),
      parse_ms, analysis_ms, ranking,      explainer ? &*explainer : nullptr,
      asked};
  std::ostream& out = usual_output(arguments, console);
  if (arguments.json) {
    print_analysis_json(out, analysis);
  } else if (asked && explainer) {
    print_reasons(out, analysis, arguments.verbose);
  } else {
    print_analysis_text(out, analysis, arguments.verbose);
  }
  Exit code = run.limit ? stopped(program.source(), *run.limit, console) : Exit::kDone;
  code = write_report(
      arguments.sarif, [&] { return analysis_sarif(analysis); }, code, console);
  return write_report(
      arguments.html, [&] { return analysis_html(analysis); }, code, console);
}

}  // namespace

Subcommand analyze_subcommand() {
  return {"analyze", analyze_command, "Say what may flow where, be called, fail, or never run", R"(
  aam analyze my.scm
  aam analyze --alloc 1cfa --json my.scm
  aam analyze --html my.html --sarif my.sarif my.scm)"};
}

}  // namespace aam::cli
