// The options that several subcommands have.
#pragma once

#include <CLI/CLI.hpp>

#include "aam/tools/cli/commands.hpp"

namespace aam::cli {

CLI::Validator whole_number(std::int64_t least, std::int64_t most = INT64_MAX);
CLI::Validator duration();

// Declares options of one subcommand, which fill in the arguments.
class OptionList {
 public:
  OptionList(CLI::App& declared, Arguments& filled) : command(declared), arguments(filled) {}

  CLI::App& command;
  Arguments& arguments;

  template <typename Value>
  CLI::Option* option(const std::string& name, const std::string& placeholder, Value& value,
                      const std::string& description) const {
    return command.add_option(name, value, description)->type_name(placeholder);
  }
  CLI::Option* flag(const std::string& name, bool& value, const std::string& description) const {
    return command.add_flag(name, value, description);
  }
  CLI::Option* report(const std::string& name, std::optional<std::string>& path,
                      const std::string& description) const;
  void names(const std::string& name, std::vector<std::string>& list,
             const std::string& description) const;

  void file() const;
  CLI::Option* paths(const std::string& description) const;
  void out(const std::string& description) const;
  void json() const;
  void seed() const;
  void fold_case() const;
  void gc() const;
  void size() const;
  void shard() const;
  void property() const;

  void limits() const;
  void host() const;
  // A machine and an allocator, with the two groups above.
  void machine() const;
  void vocabulary() const;
  void outside_tools() const;
  void verdicts() const;
  // Which properties, of which tools, and with the group above.
  void judging() const;
};

}  // namespace aam::cli
