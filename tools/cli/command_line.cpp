#include "aam/tools/cli/command_line.hpp"

#include <CLI/CLI.hpp>
#include <algorithm>

#include "aam/tools/commands/commands.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::cli {
namespace {

struct CommandLine {
  CommandLine() {
    app.set_version_flag("--version", "aam " AAM_VERSION);
    app.require_subcommand(0, 1);
    app.footer(
        "Exit codes: 0 done, 1 a property or the program failed, 2 bad usage or input, 3 a limit.");
    for (const Subcommand& declared :
         {check_subcommand(), run_subcommand(), analyze_subcommand(), fuzz_subcommand(),
          probe_subcommand(), shrink_subcommand(), merge_subcommand(), export_subcommand(),
          trace_subcommand(), graph_subcommand(), limp_subcommand(), contracts_subcommand(),
          bench_subcommand(), list_subcommand()}) {
      CLI::App& command = *app.add_subcommand(declared.name, declared.description);
      command.footer(std::string("Examples:") + declared.examples);
      command.callback([this, ready = declared.declare(OptionList(command))] { chosen = ready; });
    }
  }

  // CLI11 takes an argument such as [a,b] for a list of two. One with a NUL at its end is safe from
  // that, and no real argument has one.
  void parse(const std::vector<std::string>& arguments) {
    std::vector words(arguments.rbegin(), arguments.rend());
    bool has_list = false;
    for (std::string& word : words) {
      if (!word.starts_with('[') || !word.ends_with(']')) continue;
      word += '\0';
      has_list = true;
    }
    for (CLI::App* command : app.get_subcommands([&](CLI::App*) { return has_list; })) {
      for (CLI::Option* option : command->get_options())
        option->transform([](const std::string& word) { return word.substr(0, word.find('\0')); });
    }
    app.parse(std::move(words));
  }

  CLI::App app{"Tests abstract interpreters against their semantics.", "aam"};
  std::optional<Declared> chosen;
};

}  // namespace

int run_command_line(const std::vector<std::string>& arguments, const Console& console) {
  constexpr int kBadUsage = static_cast<int>(Exit::kBadInput);
  CommandLine line;
  try {
    line.parse(arguments);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return line.app.exit(error, console.out, console.err);
    const bool is_unknown =
        line.app.get_subcommands().empty() && !arguments.empty() && !arguments[0].starts_with('-');
    std::string message = is_unknown ? "unknown command " + arguments[0] : error.what();
    // An option that is not known leaves its value to be taken for a file.
    for (const std::string& word : line.app.remaining(/*recurse=*/true)) {
      if (!is_unknown && word.starts_with('-') && word != "--")
        message = "there is no option " + word + " here";
    }
    console.err << "aam: error: " << message << "\nSee aam --help.\n";
    if (std::ranges::count(arguments, "--json") > 0)
      reports::print_json(console.out, {{"error", {{"message", message}}}});
    return kBadUsage;
  }
  if (!line.chosen) {
    console.err << line.app.help();
    return kBadUsage;
  }
  const Exit code = execute(*line.chosen, console);
  if (console.out.flush()) return static_cast<int>(code);
  console.err << "aam: error: cannot write to standard output\n";
  return static_cast<int>(Exit::kLimit);
}

}  // namespace aam::cli
