#include "aam/tools/cli/commands.hpp"

#include <fmt/core.h>

#include "aam/reference/syntax/parse.hpp"

namespace aam::cli {

Source read_source(const std::string& path, const Console& console) {
  return path == "-" ? load_source("<stdin>", console.in) : load_source(path);
}

Program read_program(const std::string& path, const Arguments& arguments, const Console& console) {
  constexpr std::size_t kMostWarnings = 20;
  Program program = parse(read_source(path, console), arguments.fold_case);
  const auto warnings = program.warnings();
  for (const Warning& warning : warnings.first(std::min(warnings.size(), kMostWarnings))) {
    console.err << format_diagnostic(program.source(), warning.position, "warning", warning.message)
                << '\n';
  }
  if (warnings.size() > kMostWarnings) {
    console.err << fmt::format("{}: {} more warnings\n", program.source().name,
                               warnings.size() - kMostWarnings);
  }
  return program;
}

Allocator allocator_named(const std::string& name) {
  if (const auto allocator = Allocator::parse(name)) return *allocator;
  throw std::invalid_argument(
      fmt::format("no allocator is named {}; see aam list allocators", name));
}

Host host_for(const Arguments& arguments, const Console& console) {
  Host host;
  if (arguments.input_file) host.input = read_source(*arguments.input_file, console).text;
  if (arguments.files) host.files = *arguments.files;
  host.allow_write = arguments.allow_write;
  host.seed = arguments.seed;
  return host;
}

const oracle::Machine& machine_for(const Arguments& arguments, const Program& program,
                                   const Allocator& allocator) {
  const oracle::Machine& machine = oracle::machine_named(arguments.machine.value_or("worklist"));
  if (const auto why = machine.refusal(program, allocator)) throw std::invalid_argument(*why);
  return machine;
}

}  // namespace aam::cli
