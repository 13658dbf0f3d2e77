// The options that several subcommands have.
#pragma once

#include <CLI/CLI.hpp>

#include "aam/tools/commands/commands.hpp"

namespace aam::cli {

// Reads an option's text as a decimal number, and refuses the option by name if it is not one, or
// is out of range. CLI11 would take 010 for 8, and -1 for the largest unsigned number.
std::uint64_t whole_number(const std::string& option, std::string_view text, std::uint64_t least,
                           std::uint64_t most);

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
  // `Number` is a whole type, or an optional one, that can hold `most`.
  template <typename Number>
  CLI::Option* number(const std::string& name, const std::string& placeholder, Number& value,
                      const std::string& description, std::uint64_t least,
                      std::uint64_t most = INT64_MAX) const {
    using Plain = typename decltype(std::optional(value))::value_type;
    return parsed(name, placeholder, description, [=, &value](const std::string& text) {
      value = static_cast<Plain>(whole_number(name, text, least, most));
    });
  }
  CLI::Option* seconds(const std::string& name, double& value,
                       const std::string& description) const;
  CLI::Option* parsed(const std::string& name, const std::string& placeholder,
                      const std::string& description,
                      const std::function<void(const std::string&)>& read) const {
    return command.add_option_function<std::string>(name, read, description)
        ->type_name(placeholder);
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
  CLI::Option* seed(const std::string& description = "The seed of all random choices") const;
  void fold_case() const;
  void library_path() const;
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
  void claims() const;
  void verdicts() const;
  // Which properties, of which tools, and with the group above.
  void judging() const;
};

}  // namespace aam::cli
