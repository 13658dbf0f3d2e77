#include "aam/reference/shared/base/stopwatch.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/reports/analysis_report.hpp"

namespace aam::cli {

Exit analyze_command(const Arguments& arguments, const Console& console) {
  const Options options{allocator_named(arguments.allocator.value_or("0cfa")), arguments.limits,
                        host_for(arguments, console)};
  const Stopwatch stopwatch;
  const Program program = read_program(arguments.paths[0], arguments, console);
  const Machine& machine = machine_for(arguments, program, options.allocator);
  if (!machine.has_all_facts)
    throw std::invalid_argument(machine.name +
                                " has no store to report on; use aam run or aam trace");
  const double parse_ms = stopwatch.milliseconds();
  const Run run = machine.run(program, options);
  const reports::Analysis analysis{program,      run,
                                   machine.name, options.allocator.name(),
                                   parse_ms,     stopwatch.milliseconds() - parse_ms};
  if (arguments.json) {
    print_analysis_json(usual_output(arguments, console), analysis);
  } else {
    print_analysis_text(usual_output(arguments, console), analysis, arguments.verbose);
  }
  Exit code = run.limit ? stopped(program.source(), *run.limit, console) : Exit::kDone;
  code = write_report(
      arguments.sarif, [&] { return analysis_sarif(analysis); }, code, console);
  return write_report(
      arguments.html, [&] { return analysis_html(analysis); }, code, console);
}

}  // namespace aam::cli
