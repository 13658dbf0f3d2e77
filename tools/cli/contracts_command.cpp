// aam contracts.
#include <fmt/format.h>

#include "aam/reference/primitives/mix.hpp"
#include "aam/tools/cli/commands.hpp"
#include "aam/tools/reports/contracts_report.hpp"

namespace aam::cli {
namespace {

using contracts::ContractProgram;
using reports::Json;

Json run_json(const ContractProgram& program, const contracts::Path& path) {
  Json json = {{"status", "limit"}, {"output", path.output}};
  if (path.value) json.update({{"status", "value"}, {"value", reports::value_text(*path.value)}});
  if (path.blame) json.update({{"status", "blame"}, {"blame", reports::blame_json(program, path)}});
  if (path.error) {
    json.update(
        {{"status", "error"}, {"error", reports::to_json(program.positions[path.error->first])}});
    json["error"]["kind"] = path.error->second;
  }
  if (path.limit) json["limit"] = *path.limit;
  return json;
}

Exit run_monitored(const ContractProgram& program, const Arguments& arguments,
                   const Console& console) {
  std::uint64_t count = 0;
  const contracts::Path path = contracts::run(
      program, arguments.limits, [&] { return mix(arguments.seed, ++count) % 2 == 0; });
  if (arguments.json) {
    reports::print_json(console.out, run_json(program, path));
  } else {
    console.out << path.output;
    if (arguments.print_value && path.value) {
      console.out << (path.output.empty() || path.output.ends_with('\n') ? "" : "\n")
                  << reports::value_text(*path.value) << '\n';
    }
  }
  console.out.flush();
  if (path.limit) return stopped(program.source, *path.limit, console);
  if (path.blame) reports::print_blame(console.err, program, path, "blame", arguments.verbose);
  if (path.error)
    console.err << format_diagnostic(program.source, program.positions[path.error->first], "error",
                                     path.error->second)
                << '\n';
  return path.value ? Exit::kDone : Exit::kFailed;
}

Exit run_verifier(const ContractProgram& program, const Arguments& arguments,
                  const Console& console) {
  const auto allocator = chosen_allocator(arguments);
  const contracts::Verification found =
      allocator ? verify(program, *allocator, arguments.limits) : verify(program, arguments.limits);
  const std::string how = fmt::format("{} states under {}", found.states, found.allocator.name());
  if (arguments.json) {
    Json json = {{"status", found.limit ? "limit" : "verified"},
                 {"allocator", found.allocator.name()},
                 {"states", found.states}};
    if (found.limit) json["limit"] = *found.limit;
    if (found.path)
      json.update({{"status", "blame"},
                   {"confirmed", found.is_confirmed},
                   {"blame", reports::blame_json(program, *found.path)}});
    reports::print_json(console.out, json);
  } else if (found.path) {
    reports::print_blame(console.out, program, *found.path, "possible blame", arguments.verbose);
    if (!found.path->flips.empty()) {
      console.out << "The flips:";
      for (const bool flip : found.path->flips) console.out << (flip ? " #t" : " #f");
      console.out << '\n';
    }
    console.out << fmt::format(
        "Blame is possible ({}). {}\n", how,
        found.is_confirmed
            ? "A run confirms it."
            : "The run with those choices is not blamed, so this may be a false alarm.");
  } else if (!found.limit) {
    console.out << fmt::format("{}: no blame is possible ({})\n", program.source.name, how);
  }
  if (found.limit) return stopped(program.source, *found.limit, console);
  return found.path ? Exit::kFailed : Exit::kDone;
}

}  // namespace

Exit contracts_command(const Arguments& arguments, const Console& console) {
  const ContractProgram program = contracts::read_contract_program(
      read_source(arguments.paths[0], console), arguments.fold_case);
  return (arguments.verify ? run_verifier : run_monitored)(program, arguments, console);
}

}  // namespace aam::cli
