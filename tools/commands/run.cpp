#include "aam/reference/shared/base/deadline.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::cli {
namespace {

struct RunOptions : MachineOptions {
  bool print_value = false;
  std::vector<std::string> words;
  bool allow_write = false;

  void declare(const OptionList& add) {
    add_file(add);
    add_machine(add);
    add.flag("--print-value", print_value, "Write the value of the last form");
    add.option("ARGUMENT", "", words,
               "What (command-line) gives after FILE; put -- before any option");
    add.flag("--allow-write", allow_write, "Let the program write real files");
  }
};

void print_json(std::ostream& out, const Program& program, const Run& run) {
  const Outcome& outcome = run.outcome.value();
  const char* other = outcome.has_exited() ? "exit" : outcome.failure ? "error" : "limit";
  reports::Json json = {{"status", outcome.value ? "value" : other}};
  if (outcome.value) json["value"] = *outcome.value;
  json["output"] = outcome.output;
  if (outcome.has_exited()) {
    json["exit_status"] = std::stoi(outcome.message);
  } else if (outcome.failure) {
    json["error"] = reports::to_json(program[outcome.failure->site].position);
    json["error"].update(
        {{"kind", kind_name(outcome.failure->kind)}, {"message", outcome.message}});
  }
  if (run.limit) json["limit"] = *run.limit;
  reports::print_json(out, json);
}

Exit run_command(const RunOptions& arguments, const Console& console) {
  if (!allocator_named(arguments.allocator.value_or("fresh")).is_fresh()) {
    throw std::invalid_argument("run needs fresh allocation; for any other, use aam analyze");
  }
  const Deadline deadline = Deadline::after(arguments.limits.timeout_seconds);
  const Program program = read_program(arguments.paths[0], arguments, console);
  Options options{Allocator::fresh(), arguments.limits, host_for(arguments, console),
                  /*wants_facts=*/false};

  show_the_system(options.host, arguments, console);
  options.host.allow_write = arguments.allow_write;
  std::ranges::copy(arguments.words, std::back_inserter(options.host.command_line));
  bool is_mid_line = false;
  if (!arguments.json) {
    options.host.output = [&](std::string_view text) {
      if (!text.empty()) is_mid_line = text.back() != '\n';
      if (!(console.out << text)) throw LimitReached("standard output takes no more");
      if (text.empty() || (console.is_terminal && !is_mid_line)) console.out.flush();
    };
  }

  const Run run = machine_for(arguments, program, options.allocator).run(program, options);
  const Outcome& outcome = run.outcome.value();
  if (arguments.json) {
    print_json(console.out, program, run);
  } else if (arguments.print_value && outcome.value) {
    console.out << (is_mid_line ? "\n" : "") << *outcome.value << '\n';
  }
  if (outcome.value) return Exit::kDone;
  if (outcome.has_exited()) return static_cast<Exit>(std::stoi(outcome.message));
  console.out.flush();
  if (is_mid_line && console.is_terminal) console.err << '\n';
  if (outcome.failure) {
    console.err << format_diagnostic(program.source(), program[outcome.failure->site].position,
                                     "error", outcome.message)
                << '\n';
    return Exit::kFailed;
  }
  return stopped(program.source(), run.limit.value(), console);
}

}  // namespace

Subcommand run_subcommand() {
  return {"run", run_command, "Run a program under fresh allocation", R"(
  aam run --print-value my.scm
  echo '(display (+ 1 2))' | aam run -)"};
}

}  // namespace aam::cli
