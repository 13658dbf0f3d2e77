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
#include "aam/properties/engine/case_file.hpp"
#include "aam/tools/commands/console.hpp"
#include "aam/tools/options/common_options.hpp"
#include "aam/tools/reports/state_graph.hpp"

namespace aam::cli {

enum class Exit : std::uint8_t { kDone = 0, kFailed = 1, kBadInput = 2, kLimit = 3 };

// A subcommand's options, once they are declared, and the work that reads them.
struct Declared {
  std::shared_ptr<const OutputOptions> output;
  std::function<Exit(const Console&)> run;
};

struct Subcommand {
  template <typename Arguments>
  Subcommand(const char* its_name, Exit (*run)(const Arguments&, const Console&),
             const char* its_description, const char* its_examples)
      : name(its_name), description(its_description), examples(its_examples) {
    declare = [run](const OptionList& add) {
      const auto arguments = std::make_shared<Arguments>();
      arguments->declare(add);
      return Declared{arguments, [=](const Console& console) {
                        arguments->complete();
                        return run(*arguments, console);
                      }};
    };
  }

  const char* name;
  const char* description;
  const char* examples;  // one to a line
  std::function<Declared(const OptionList&)> declare;
};

Subcommand check_subcommand();
Subcommand run_subcommand();
Subcommand analyze_subcommand();
Subcommand fuzz_subcommand();
Subcommand probe_subcommand();
Subcommand shrink_subcommand();
Subcommand merge_subcommand();
Subcommand export_subcommand();
Subcommand trace_subcommand();
Subcommand graph_subcommand();
Subcommand limp_subcommand();
Subcommand contracts_subcommand();
Subcommand bench_subcommand();
Subcommand list_subcommand();

// Runs it, and turns whatever it throws into a message and an exit code.
Exit execute(const Declared& command, const Console& console);

// "-" is standard input.
Source read_source(const std::string& path, const Console& console);
// Prints the program's warnings.
Program read_program(const std::string& path, const ProgramOptions& arguments,
                     const Console& console);
Program read_program(Source source, const ProgramOptions& arguments, const Console& console);
// Without comments. Generated and shrunk programs are read without --fold-case, so it is applied
// here. The text of a program's other files is put in its place, so the result stands alone.
std::string plain_text(Source source, const ProgramOptions& arguments);
// Whether a file holds a Scheme program. Any other is then known to be well formed.
bool is_scheme(const Source& source);
// With the .in and .out files that are beside it.
std::unique_ptr<oracle::Subject> load_subject(const std::string& path, Source source,
                                              const ProgramOptions& arguments, Host host,
                                              const Console& console, oracle::Budgets budgets = {});
Allocator allocator_named(const std::string& name);
Host host_for(const ProgramOptions& arguments, const Console& console);
// Only a command that runs a program once does this, so that every other is deterministic.
void show_the_system(Host& host, const ProgramOptions& arguments, const Console& console);
const Machine& machine_asked_for(const MachineOptions& arguments, const char* usual);
// The same, which must take the program and the allocator.
const Machine& machine_for(const MachineOptions& arguments, const Program& program,
                           const Allocator& allocator, const char* usual = "worklist");
std::optional<Allocator> chosen_allocator(const ProgramOptions& arguments);
void print_graph(const reports::StateGraph& graph, const std::string& format, bool labels,
                 const Console& console);

// Standard output, unless a report is to go there.
std::ostream& usual_output(const OutputOptions& arguments, const Console& console);
// Writes a report if it was asked for, and gives the exit code in the light of that.
Exit write_report(const std::optional<std::string>& path, const std::function<std::string()>& text,
                  Exit so_far, const Console& console);

// `known` of the failures do not count.
Exit exit_code(const oracle::Tally& tally, const VerdictOptions& arguments,
               std::uint64_t known = 0);
// Says which limit stopped the work.
Exit stopped(const Source& source, const std::string& limit, const Console& console);

}  // namespace aam::cli
