// The subcommands, and what they share. They may throw InputError, or std::invalid_argument for
// bad usage.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "aam/oracle/registry.hpp"
#include "aam/tools/cli/command_line.hpp"

namespace aam::cli {

enum class Exit : std::uint8_t { kDone = 0, kFailed = 1, kBadInput = 2, kLimit = 3 };

struct Arguments {
  std::vector<std::string> paths;
  std::string topic;
  std::optional<std::string> machine;
  std::optional<std::string> allocator;
  std::vector<std::string> properties;
  Limits limits;
  std::optional<std::string> input_file;
  std::optional<std::string> files;
  std::uint64_t seed = 0;
  unsigned jobs = 1;
  bool json = false;
  bool fold_case = false;
  bool print_value = false;
  bool allow_write = false;
  bool strict = false;
  bool verbose = false;
};

Exit run_command(const Arguments& arguments, const Console& console);
Exit analyze_command(const Arguments& arguments, const Console& console);
Exit check_command(const Arguments& arguments, const Console& console);
Exit list_command(const Arguments& arguments, const Console& console);

// "-" is standard input.
Source read_source(const std::string& path, const Console& console);
// Prints the program's warnings.
Program read_program(const std::string& path, const Arguments& arguments, const Console& console);
Allocator allocator_named(const std::string& name);
Host host_for(const Arguments& arguments, const Console& console);
// The machine that was asked for, or `worklist`. It must take the program and the allocator.
const oracle::Machine& machine_for(const Arguments& arguments, const Program& program,
                                   const Allocator& allocator);

}  // namespace aam::cli
