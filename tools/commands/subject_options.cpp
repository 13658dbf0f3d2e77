#include "aam/tools/commands/subject_options.hpp"

#include <fmt/format.h>

#include "aam/tools/reports/fuzz_report.hpp"

namespace aam::cli {

outside::Tool tool_for(std::string name, const std::string& command, const Arguments& arguments) {
  outside::Tool tool{std::move(name), outside::CommandTemplate(command)};
  if (arguments.limits.timeout_seconds > 0) tool.limits.seconds = arguments.limits.timeout_seconds;
  if (arguments.stays_alive) tool.servers = std::make_shared<outside::IdleServers>();
  return tool;
}

properties::OutsideSubjects outside_subjects(const Arguments& arguments) {
  properties::OutsideSubjects subjects{.fold_case = arguments.fold_case};
  if (arguments.interpreter)
    subjects.interpreter = tool_for("the interpreter", *arguments.interpreter, arguments);
  if (arguments.analyzer)
    subjects.analyzer = tool_for("the analyzer", *arguments.analyzer, arguments);
  if (arguments.probed) subjects.lacking = arguments.probed->lacking();
  if (!arguments.supports.empty() || !arguments.without.empty())
    subjects.vocabulary.emplace(arguments.supports, arguments.without);
  return subjects;
}

std::string replay_options(const Arguments& arguments) {
  std::string options;
  const auto add = [&](bool is_given, std::string_view name, const auto& value) {
    if (is_given)
      options += fmt::format(" --{} {}", name, reports::shell_word(fmt::format("{}", value)));
  };
  add(arguments.interpreter.has_value(), "interpreter", arguments.interpreter.value_or(""));
  add(arguments.analyzer.has_value(), "analyzer", arguments.analyzer.value_or(""));
  add(arguments.against.has_value(), "against", arguments.against.value_or(""));
  add(arguments.implementation.has_value(), "implementation",
      arguments.implementation.value_or(""));
  add(!arguments.supports.empty(), "supports", fmt::to_string(fmt::join(arguments.supports, ",")));
  add(!arguments.without.empty(), "without", fmt::to_string(fmt::join(arguments.without, ",")));
  if (arguments.stays_alive) options += " --stay-alive";
  const Limits& limits = arguments.limits;
  add(limits.fuel != kUnlimited, "fuel", limits.fuel);
  add(limits.max_states != kUnlimited, "max-states", limits.max_states);
  add(limits.timeout_seconds > 0, "timeout", limits.timeout_seconds);
  add(limits.max_memory_mb != Limits().max_memory_mb, "max-memory", limits.max_memory_mb);
  return options;
}

}  // namespace aam::cli
