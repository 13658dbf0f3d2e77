// aam contracts.
#include <fmt/format.h>

#include "aam/optimized/contracts/decision.hpp"
#include "aam/optimized/contracts/monitored_run.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/plural.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/reports/contracts_report.hpp"

namespace aam::cli {
namespace {

struct ContractsOptions : ProgramOptions {
  bool verify = false;
  bool print_value = false;
  bool verbose = false;

  void declare(const OptionList& add) {
    add_file(add);
    add.flag("--verify", verify, "Show that no run is blamed, or give a path to blame");
    add.option("--alloc", "NAME", allocator, "By default 0cfa, then 1cfa and 2cfa if need be")
        .needs("--verify");
    add_seed(add, "The seed of (flip)").excludes("--verify");
    add.option("--stdin", "FILE", input_file, "The program's standard input").excludes("--verify");
    add.option("--files", "DIR", files, "The folder that the program may read")
        .names_a_folder()
        .excludes("--verify");
    add_library_path(add);
    add.flag("--print-value", print_value, "Write the value of the last form").excludes("--verify");
    add.flag("--verbose", verbose, "List all events before blame, not just the last");
    add_fold_case(add);
    add_json(add);
    add_limits(add);
  }
};

using contracts::ContractProgram;
using reports::Json;

Json run_json(const ContractProgram& program, const contracts::Path& path) {
  Json json = {{"status", "limit"}, {"output", path.output}, {"warnings", Json::array()}};
  if (path.value) json.update({{"status", "value"}, {"value", reports::value_text(*path.value)}});
  if (path.blame) json.update({{"status", "blame"}, {"blame", reports::blame_json(program, path)}});
  if (path.error)
    json.update({{"status", "error"}, {"error", reports::error_json(program, *path.error)}});
  if (path.limit) json["limit"] = *path.limit;
  return json;
}

// Of the temporal contracts that are not among these. In JSON, they go in `json`.
void warn_of_idle(const ContractProgram& program, const std::set<Position>& exercised, Json& json,
                  const Console& console) {
  constexpr const char* kMessage = "no event can reach this temporal contract";
  for (const auto& [contract, attachment] : program.attachments) {
    if (exercised.contains(contract) || exercised.contains(attachment)) continue;
    console.err << format_diagnostic(program.source, attachment, "warning", kMessage) << '\n';
    json["warnings"].push_back(reports::to_json(attachment));
    json["warnings"].back()["message"] = kMessage;
  }
}

Exit run_once(const ContractProgram& program, const ContractsOptions& arguments,
              const Console& console) {
  std::uint64_t count = 0;
  Host host = host_for(arguments, console);
  show_the_system(host, arguments, console);
  bool is_mid_line = false;
  if (!arguments.json) {
    host.output = [&](std::string_view text) {
      if (!text.empty()) is_mid_line = text.back() != '\n';
      if (!(console.out << text)) throw LimitReached("standard output takes no more");
    };
  }
  const contracts::Path path = run_monitored(
      program, arguments.limits,
      [&](std::size_t /*site*/) { return mix(arguments.seed, ++count) % 2 == 0; }, host);
  Json json = run_json(program, path);
  if (path.value && path.flips.empty() && !program.reads_input)
    warn_of_idle(program, path.exercised, json, console);
  if (arguments.json) {
    reports::print_json(console.out, json);
  } else {
    if (arguments.print_value && path.value) {
      console.out << (is_mid_line ? "\n" : "") << reports::value_text(*path.value) << '\n';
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
               {"states", found.states},
               {"verdict", found.is_confirmed                          ? "blamed"
                           : found.is_verified() && !found.failing_run ? "verified"
                                                                       : "undecided"},
               {"runs", found.runs},
               {"warnings", Json::array()}};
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
      found.allocator.is_fresh()
          ? (found.runs == 1 ? "it has one run" : fmt::format("it has {} runs", found.runs))
          : fmt::format("{} under {}", counted(found.states, "state"), found.allocator.name());
  if (found.path) {
    reports::print_blame(out, program, *found.path, found.is_confirmed ? "blame" : "possible blame",
                         verbose);
    print_flips(out, *found.path);
    if (found.is_confirmed) {
      out << "Blamed, with this run.\n";
    } else {
      out << fmt::format(
          "Undecided. The abstraction has this path ({}). {} and none was blamed, so it may be a "
          "false alarm.\n",
          how,
          found.runs == 0 ? "Every run was too long to follow,"
                          : counted(found.runs, "real run") + " ended,");
    }
  } else if (found.limit) {
    out << fmt::format("Undecided. {} ended, and none was blamed.\n",
                       counted(found.runs, "real run"));
  } else if (found.failing_run) {
    out << reports::error_text(program, found.failing_run->error.value(), "error");
    print_flips(out, *found.failing_run);
    out << fmt::format(
        "No blame was found ({}), but a run ends in this error, and what would follow it is not "
        "verified.\n",
        how);
  } else {
    for (const contracts::Error& error : found.errors)
      out << reports::error_text(program, error, "possible error");
    out << fmt::format("{}: verified: no blame is possible ({})\n", program.source.name, how);
  }
}

Exit run_verifier(const ContractProgram& program, const ContractsOptions& arguments,
                  const Console& console) {
  const contracts::Verification found =
      decide(program, chosen_allocator(arguments), arguments.limits);
  Json json = verification_json(program, found);
  if (found.is_verified() && !found.failing_run)
    warn_of_idle(program, found.exercised, json, console);
  if (arguments.json) {
    reports::print_json(console.out, json);
  } else {
    print_verification(console.out, program, found, arguments.verbose);
  }
  if (found.limit) return stopped(program.source, *found.limit, console);
  return found.path || found.failing_run ? Exit::kFailed : Exit::kDone;
}

Exit contracts_command(const ContractsOptions& arguments, const Console& console) {
  Source source = read_source(arguments.paths[0], console);
  source.library_path.assign(arguments.library_path.begin(), arguments.library_path.end());
  const ContractProgram program =
      contracts::read_contract_program(std::move(source), arguments.fold_case);
  // In the interpreter's copy, the forms of contracts are defined.
  for (const auto& [position, message] : program.native->warnings())
    console.err << format_diagnostic(program.source, position, "warning", message) << '\n';
  return (arguments.verify ? run_verifier : run_once)(program, arguments, console);
}

}  // namespace

Subcommand contracts_subcommand() {
  return {"contracts", contracts_command, "Run or verify a program with temporal contracts", R"(
  aam contracts sort.scm
  aam contracts --verify sort.scm)"};
}

}  // namespace aam::cli
