// Declares the options of a subcommand. It keeps CLI11, which is slow to compile, out of their
// files.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace aam::cli {

// Reads an option's text, and throws std::invalid_argument if that is no decimal number in
// range. CLI11 would take 010 for 8, and -1 for the largest unsigned number.
std::uint64_t whole_number(std::string_view text, std::uint64_t least, std::uint64_t most);

// An option that has been declared.
class Option {
 public:
  explicit Option(CLI::Option* declared) : declared_(declared) {}

  Option required() const;
  // It takes one value, or one each time that it is given.
  Option single() const;
  Option repeatable() const;
  Option needs(const std::string& other) const;
  Option excludes(const std::string& other) const;
  Option one_of(const std::vector<std::string>& choices) const;
  Option names_a_folder() const;
  Option with_default(const std::string& shown) const;
  Option hidden() const;

 private:
  CLI::Option* declared_;
};

class OptionList {
 public:
  explicit OptionList(CLI::App& command) : command_(command) {}

  Option option(const std::string& name, const std::string& placeholder, std::string& value,
                const std::string& description) const;
  Option option(const std::string& name, const std::string& placeholder,
                std::optional<std::string>& value, const std::string& description) const;
  Option option(const std::string& name, const std::string& placeholder,
                std::vector<std::string>& values, const std::string& description) const;
  // With commas between them.
  Option names(const std::string& name, std::vector<std::string>& list,
               const std::string& description) const;
  // `read` refuses the text by throwing std::invalid_argument.
  Option parsed(const std::string& name, const std::string& placeholder,
                const std::string& description,
                const std::function<void(const std::string&)>& read) const;
  // `Number` is a whole type, or an optional one, that can hold `most`.
  template <typename Number>
  Option number(const std::string& name, const std::string& placeholder, Number& value,
                const std::string& description, std::uint64_t least,
                std::uint64_t most = INT64_MAX) const {
    using Plain = typename decltype(std::optional(value))::value_type;
    return parsed(name, placeholder, description, [=, &value](const std::string& text) {
      value = static_cast<Plain>(whole_number(text, least, most));
    });
  }
  Option seconds(const std::string& name, double& value, const std::string& description) const;
  Option flag(const std::string& name, bool& value, const std::string& description) const;
  Option flag(const std::string& name, const std::function<void()>& set,
              const std::string& description) const;
  void redescribe(const std::string& name, const std::string& description) const;

 private:
  CLI::App& command_;
};

}  // namespace aam::cli
