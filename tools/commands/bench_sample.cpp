// One timed run, in a process of its own, so that it starts cold and its peak memory is its own.
#include <algorithm>
#include <fstream>

#include "aam/oracle/explain/source_facts.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/tools/commands/bench.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::cli {
namespace {

// Unlike getrusage, this does not count the parent's memory from before the exec.
std::uint64_t own_peak_kb() {
  std::ifstream status("/proc/self/status");
  std::uint64_t peak = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> peak;
  }
  return peak;
}

reports::Json sharpness_of(const Program& program, const Facts& facts) {
  const oracle::SourceFacts found(program, facts);
  std::uint64_t bindings = 0;
  std::uint64_t singletons = 0;
  for (const auto& [place, values] : found.bindings) {
    const AtomSet atoms = values.merged();
    bindings += atoms.empty() ? 0U : 1U;
    if (atoms.size() == 1 && (atoms[0].type == Type::kProcedure || program.constant_of(atoms[0])))
      ++singletons;
  }
  std::uint64_t calls = 0;
  std::uint64_t resolved = 0;
  for (const auto& [position, call] : found.calls) {
    if (call.names_a_builtin) continue;
    ++calls;
    resolved += call.callees.merged().size() == 1 ? 1U : 0U;
  }
  return {bindings, singletons, calls, resolved, found.errors.size()};
}

}  // namespace

Exit bench_sample(const BenchOptions& arguments, const Console& console) {
  const Machine& machine = oracle::machine_named(arguments.machines.at(0));
  Options options{allocator_named(arguments.allocators.at(0)), arguments.limits,
                  host_for(arguments, console)};
  options.wants_facts = !options.allocator.is_fresh();
  options.host.output = [](std::string_view /*text*/) {};
  const Program program = parse(load_source(arguments.paths.at(0)), arguments.fold_case);
  if (const auto why = oracle::refusal(machine, program, options.allocator)) {
    reports::print_json(console.out, {{"skipped", *why}});
    return Exit::kDone;
  }
  const Stopwatch stopwatch;
  const Run run = machine.run(program, options);
  const double ms = stopwatch.milliseconds();

  reports::Json json = {{"ms", ms}, {"peak_kb", own_peak_kb()}, {"states", run.states}};
  if (run.limit) {
    json["limit"] = *run.limit;
  } else if (run.outcome && run.outcome->failure) {
    json["failed"] = "the program raised an error: " + run.outcome->message;
  } else if (options.wants_facts && machine.has_all_facts) {
    json["sharpness"] = sharpness_of(program, run.facts);
  }
  reports::print_json(console.out, json);
  return Exit::kDone;
}

}  // namespace aam::cli
