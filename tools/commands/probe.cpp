// aam probe.
#include <fmt/format.h>

#include "aam/tools/commands/commands.hpp"
#include "aam/tools/commands/subject_options.hpp"
#include "aam/tools/reports/fuzz_report.hpp"

namespace aam::cli {
namespace {

struct ProbeOptions : ToolOptions {
  void declare(const OptionList& add) {
    add_tools(add);
    add.seconds("--timeout", limits.timeout_seconds, "Stop a run of the tool after so long");
    add_json(add);
  }
};

Exit probe_command(const ProbeOptions& arguments, const Console& console) {
  if (!arguments.interpreter && !arguments.analyzer)
    throw std::invalid_argument("name the tool with --interpreter or --analyzer");
  const properties::Probed probed = probe(outside_subjects(arguments));
  if (!probed.works) {
    throw std::invalid_argument(arguments.interpreter
                                    ? "the interpreter does not print 10 and a new line, and "
                                      "nothing else, for (write 1) (write 0) (newline)"
                                    : "the analyzer gives no result for the program 1");
  }
  std::vector<std::string> supports =
      arguments.supports.empty() ? std::vector<std::string>{"r5rs"} : arguments.supports;
  std::ranges::copy(probed.extras, std::back_inserter(supports));
  std::vector<std::string> without = arguments.without;
  std::ranges::copy(probed.lacking(), std::back_inserter(without));
  const auto list = [](const std::vector<std::string>& words) {
    return reports::shell_word(fmt::to_string(fmt::join(words, ",")));
  };
  const std::string options =
      "--supports " + list(supports) + (without.empty() ? "" : " --without " + list(without));
  if (arguments.json) {
    reports::Json json = {{"options", options}, {"supports", supports}, {"without", without}};
    json.update(to_json(reports::ToolNotes{probed}));
    reports::print_json(console.out, json);
  } else {
    // So that standard output is only the options, for a script to use.
    print_notes(console.err, reports::ToolNotes{probed});
    console.out << options << '\n';
  }
  return Exit::kDone;
}

}  // namespace

Subcommand probe_subcommand() {
  return {"probe", probe_command, "Find what a tool supports, and print the options that say so",
          R"(
  aam probe --interpreter 'tinyscheme {}')"};
}

}  // namespace aam::cli
