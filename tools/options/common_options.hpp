// The groups of options that several subcommands have. Each subcommand's own type is made of those
// that it needs, and has a `declare` that adds its options to the command line.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "aam/reference/shared/base/budget.hpp"
#include "aam/tools/options/option_list.hpp"

namespace aam::cli {

struct OutputOptions {
  bool json = false;
  int reports_to_standard_output = 0;

  void add_json(const OptionList& add);
  // A file to write, or - for standard output.
  Option add_report(const OptionList& add, const std::string& name,
                    std::optional<std::string>& path, const std::string& description);
  // Does what the options call for once all are known. Throws std::invalid_argument.
  void complete() {}
};

// Which programs to read, and how to run them.
struct ProgramOptions : virtual OutputOptions {
  std::vector<std::string> paths;
  bool fold_case = false;
  std::vector<std::string> library_path;
  std::optional<std::string> allocator;
  Limits limits;
  std::optional<std::string> input_file;
  std::optional<std::string> files;
  std::uint64_t seed = 0;

  void add_file(const OptionList& add);
  Option add_paths(const OptionList& add, const std::string& description);
  Option add_seed(const OptionList& add,
                  const std::string& description = "The seed of all random choices");
  void add_fold_case(const OptionList& add);
  void add_library_path(const OptionList& add);
  void add_limits(const OptionList& add);
  // Input, files and the seed, with the two options of reading.
  void add_host(const OptionList& add);
};

struct MachineOptions : virtual ProgramOptions {
  std::optional<std::string> machine;
  bool gc = false;
  bool inexact_gc = false;

  // A machine and an allocator, with --json, the limits and the host.
  void add_machine(const OptionList& add);
};

// How verdicts are reported.
struct VerdictOptions : virtual OutputOptions {
  std::optional<std::string> junit;
  std::optional<std::string> html;
  bool strict = false;
  bool verbose = false;

  void add_verdicts(const OptionList& add);
};

// The forms and primitives that generated programs may use.
struct VocabularyOptions {
  std::vector<std::string> supports;
  std::vector<std::string> without;

  void add_vocabulary(const OptionList& add);
};

void add_size(const OptionList& add, std::optional<int>& nodes);

}  // namespace aam::cli
