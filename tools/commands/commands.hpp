// The subcommands, and what they share. They may throw InputError, or std::invalid_argument for
// bad usage.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "aam/properties/catalogue.hpp"
#include "aam/properties/outside/probe.hpp"
#include "aam/properties/runner/shard.hpp"
#include "aam/tools/commands/console.hpp"
#include "aam/tools/reports/state_graph.hpp"

namespace aam::cli {

enum class Exit : std::uint8_t { kDone = 0, kFailed = 1, kBadInput = 2, kLimit = 3 };

struct Arguments {
  struct Why {
    std::string file;  // empty for the main one
    std::uint32_t line;
    std::uint32_t column;
  };

  std::vector<std::string> paths;
  std::string topic;
  std::string spec;
  std::string input;
  std::optional<std::string> way;
  std::optional<std::string> graph;
  std::optional<std::string> machine;
  std::optional<std::string> allocator;
  std::vector<std::string> properties;
  Limits limits;
  std::optional<std::string> input_file;
  std::optional<std::string> files;
  std::vector<std::string> library_path;
  std::vector<std::string> words;  // for the program that is run
  std::uint64_t seed = 0;
  unsigned jobs = 1;
  std::optional<std::uint64_t> cases;
  double seconds = 0;
  bool until_failure = false;
  std::optional<int> nodes;
  std::optional<std::string> out;
  properties::Shard shard;
  std::optional<std::string> interpreter;
  std::optional<std::string> analyzer;
  std::vector<std::string> supports;
  std::vector<std::string> without;
  std::vector<properties::Property>
      outside_properties;  // made of the options that name a tool or a claim
  std::optional<properties::Probed> probed;
  std::vector<std::string> known;
  std::vector<std::string> never;
  std::optional<std::string> against;
  std::optional<std::string> implementation;
  std::optional<std::string> baseline;
  std::optional<std::string> junit;
  std::optional<std::string> sarif;
  std::optional<std::string> html;
  std::optional<Why> why;
  std::vector<std::string> machines;  // to bench
  std::vector<std::string> allocators;
  std::optional<std::string> peer;
  std::optional<std::string> peer_time;
  std::optional<std::string> svg;
  unsigned repeats = 5;
  bool sample = false;
  std::string format = "dot";
  bool update_baseline = false;
  bool fail_fast = false;
  bool guided = false;
  bool stays_alive = false;
  bool gc = false;
  bool inexact_gc = false;
  bool json = false;
  bool fold_case = false;
  bool print_value = false;
  bool allow_write = false;
  bool strict = false;
  bool trace = false;
  bool latex = false;
  bool flow = false;
  bool no_split = false;
  std::string integers = "scaled";
  bool reference = false;
  bool verify = false;
  bool verbose = false;
};

using Subcommand = Exit (*)(const Arguments&, const Console&);
Exit execute(Subcommand command, Arguments& arguments, const Console& console);

Exit run_command(const Arguments& arguments, const Console& console);
Exit analyze_command(const Arguments& arguments, const Console& console);
Exit check_command(const Arguments& arguments, const Console& console);
Exit fuzz_command(const Arguments& arguments, const Console& console);
Exit shrink_command(const Arguments& arguments, const Console& console);
Exit merge_command(const Arguments& arguments, const Console& console);
Exit export_command(const Arguments& arguments, const Console& console);
Exit probe_command(const Arguments& arguments, const Console& console);
Exit trace_command(const Arguments& arguments, const Console& console);
Exit graph_command(const Arguments& arguments, const Console& console);
Exit limp_command(const Arguments& arguments, const Console& console);
Exit contracts_command(const Arguments& arguments, const Console& console);
Exit bench_command(const Arguments& arguments, const Console& console);
// What bench runs for each measurement.
Exit bench_sample(const Arguments& arguments, const Console& console);
Exit list_command(const Arguments& arguments, const Console& console);

// "-" is standard input.
Source read_source(const std::string& path, const Console& console);
// Prints the program's warnings.
Program read_program(const std::string& path, const Arguments& arguments, const Console& console);
Program read_program(Source source, const Arguments& arguments, const Console& console);
// Without comments. Generated and shrunk programs are read without --fold-case, so it is applied
// here. The text of a program's other files is put in its place, so the result stands alone.
std::string plain_text(const Source& source, const Arguments& arguments);
// The kind of input that a file holds. Unless that is a Scheme program, it is known to be well
// formed.
properties::Input checked_input(const Source& source);
// With the .in and .out files that are beside it.
std::unique_ptr<oracle::Subject> load_subject(const std::string& path, Source source,
                                              const Arguments& arguments, Host host,
                                              const Console& console);
Allocator allocator_named(const std::string& name);
Host host_for(const Arguments& arguments, const Console& console);
// Only a command that runs a program once does this, so that every other is deterministic.
void show_the_system(Host& host, const Arguments& arguments, const Console& console);
const Machine& machine_asked_for(const Arguments& arguments, const char* usual);
// The same, which must take the program and the allocator.
const Machine& machine_for(const Arguments& arguments, const Program& program,
                           const Allocator& allocator, const char* usual = "worklist");
std::optional<Allocator> chosen_allocator(const Arguments& arguments);
// Those that the globs and --machine leave, of the outside subjects if there are any.
std::vector<const properties::Property*> chosen_properties(const Arguments& arguments,
                                                           std::span<const std::string> globs);

// The properties of the specification's own claims that the options leave. Throws InputError if
// --never names a variant that it lacks.
std::vector<const properties::Property*> claims_of(const Source& source,
                                                   const Arguments& arguments);

void print_graph(const reports::StateGraph& graph, const std::string& format, bool labels,
                 const Console& console);

// Standard output, unless a report is to go there.
std::ostream& usual_output(const Arguments& arguments, const Console& console);
// Writes a report if it was asked for, and gives the exit code in the light of that.
Exit write_report(const std::optional<std::string>& path, const std::function<std::string()>& text,
                  Exit so_far, const Console& console);

// `known` of the failures do not count.
Exit exit_code(const oracle::Tally& tally, const Arguments& arguments, std::uint64_t known = 0);
// Says which limit stopped the work.
Exit stopped(const Source& source, const std::string& limit, const Console& console);

}  // namespace aam::cli
