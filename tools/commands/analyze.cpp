#include "aam/reference/shared/base/stopwatch.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/reports/analysis_report.hpp"

namespace aam::cli {
namespace {

Position position_asked(const Arguments::Why& why, const Program& program) {
  if (why.file.empty() || why.file == program.source().name) return {why.line, why.column};
  for (const Program::Part& part : program.parts) {
    if (part.source->name == why.file) return {why.line, why.column, part.source};
  }
  throw std::invalid_argument("--why: the program has no file named " + why.file);
}

// Reports do without paths where there are none to be had, but --why cannot.
std::optional<oracle::Explainer> explainer_for(const Arguments& arguments, const Machine& machine,
                                               const Program& program, const Options& options,
                                               const Run& run) {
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

}  // namespace

Exit analyze_command(const Arguments& arguments, const Console& console) {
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

}  // namespace aam::cli
