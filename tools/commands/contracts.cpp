// aam contracts.
#include <fmt/format.h>

#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/plural.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/reports/contracts_report.hpp"

namespace aam::cli {
namespace {

using contracts::ContractProgram;
using reports::Json;

Json run_json(const ContractProgram& program, const contracts::Path& path) {
  Json json = {{"status", "limit"}, {"output", path.output}};
  if (path.value) json.update({{"status", "value"}, {"value", reports::value_text(*path.value)}});
  if (path.blame) json.update({{"status", "blame"}, {"blame", reports::blame_json(program, path)}});
  if (path.error)
    json.update({{"status", "error"}, {"error", reports::error_json(program, *path.error)}});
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
  if (path.error) console.err << reports::error_text(program, *path.error, "error");
  return path.value ? Exit::kDone : Exit::kFailed;
}

Json verification_json(const ContractProgram& program, const contracts::Verification& found) {
  Json json = {{"status", found.limit ? "limit" : "verified"},
               {"allocator", found.allocator.name()},
               {"states", found.states}};
  if (found.limit) json["limit"] = *found.limit;
  if (found.path)
    json.update({{"status", "blame"},
                 {"confirmed", found.is_confirmed},
                 {"blame", reports::blame_json(program, *found.path)}});
  if (found.is_verified()) json["possible_errors"] = Json::array();
  for (const contracts::Error& error : found.errors)
    json["possible_errors"].push_back(reports::error_json(program, error));
  if (const auto& run = found.failing_run) {
    json.update({{"status", "error"}, {"error", reports::error_json(program, run->error.value())}});
    json["error"]["flips"] = run->flips;
  }
  return json;
}

void print_flips(std::ostream& out, const contracts::Path& path) {
  if (path.flips.empty()) return;
  out << "The flips:";
  for (const bool flip : path.flips) out << (flip ? " #t" : " #f");
  out << '\n';
}

void print_verification(std::ostream& out, const ContractProgram& program,
                        const contracts::Verification& found, bool verbose) {
  const std::string how =
      fmt::format("{} under {}", counted(found.states, "state"), found.allocator.name());
  if (found.path) {
    reports::print_blame(out, program, *found.path, "possible blame", verbose);
    print_flips(out, *found.path);
    out << fmt::format(
        "Blame is possible ({}). {}\n", how,
        found.is_confirmed ? "A run confirms it."
        : found.is_refuted
            ? "The run with those choices is not blamed, so this may be a false alarm."
            : "The run with those choices was too long to follow, so it is not confirmed.");
  } else if (found.failing_run) {
    out << reports::error_text(program, found.failing_run->error.value(), "error");
    print_flips(out, *found.failing_run);
    out << fmt::format(
        "No blame was found ({}), but a run ends in this error, and what would follow it is not "
        "verified.\n",
        how);
  } else if (!found.limit) {
    for (const contracts::Error& error : found.errors)
      out << reports::error_text(program, error, "possible error");
    out << fmt::format("{}: no blame is possible ({})\n", program.source.name, how);
  }
}

Exit run_verifier(const ContractProgram& program, const Arguments& arguments,
                  const Console& console) {
  const auto allocator = chosen_allocator(arguments);
  const contracts::Verification found =
      allocator ? verify(program, *allocator, arguments.limits) : verify(program, arguments.limits);
  if (arguments.json) {
    reports::print_json(console.out, verification_json(program, found));
  } else {
    print_verification(console.out, program, found, arguments.verbose);
  }
  if (found.limit) return stopped(program.source, *found.limit, console);
  return found.path || found.failing_run ? Exit::kFailed : Exit::kDone;
}

}  // namespace

Exit contracts_command(const Arguments& arguments, const Console& console) {
  const ContractProgram program = contracts::read_contract_program(
      read_source(arguments.paths[0], console), arguments.fold_case);
  return (arguments.verify ? run_verifier : run_monitored)(program, arguments, console);
}

}  // namespace aam::cli
