#include "aam/tools/options/option_list.hpp"

#include <fmt/core.h>
#include <CLI/CLI.hpp>
#include <charconv>

namespace aam::cli {

namespace {

template <typename Number>
bool reads_as_decimal(std::string_view text, Number& number) {
  if (text.starts_with('+')) text.remove_prefix(1);
  const auto [end, error] = std::from_chars(text.begin(), text.end(), number);
  return error == std::errc() && end == text.end();
}

}  // namespace

std::uint64_t whole_number(std::string_view text, std::uint64_t least, std::uint64_t most) {
  std::uint64_t number = 0;
  if (reads_as_decimal(text, number) && number >= least && number <= most) return number;
  throw std::invalid_argument(
      fmt::format("{} should be a whole decimal number from {} to {}", text, least, most));
}

Option Option::required() const { return Option(declared_->required()); }
Option Option::single() const { return Option(declared_->expected(1)->allow_extra_args(false)); }
Option Option::repeatable() const { return Option(declared_->allow_extra_args(false)); }
Option Option::needs(const std::string& other) const { return Option(declared_->needs(other)); }
Option Option::excludes(const std::string& other) const {
  return Option(declared_->excludes(other));
}
Option Option::one_of(const std::vector<std::string>& choices) const {
  return Option(declared_->check(CLI::IsMember(choices)));
}
Option Option::names_a_folder() const {
  return Option(declared_->check(CLI::ExistingDirectory.description("")));
}
Option Option::with_default(const std::string& shown) const {
  return Option(declared_->default_str(shown));
}
Option Option::hidden() const { return Option(declared_->group("")); }

Option OptionList::option(const std::string& name, const std::string& placeholder,
                          std::string& value, const std::string& description) const {
  return Option(command_.add_option(name, value, description)->type_name(placeholder));
}

Option OptionList::option(const std::string& name, const std::string& placeholder,
                          std::optional<std::string>& value, const std::string& description) const {
  return Option(command_.add_option(name, value, description)->type_name(placeholder));
}

Option OptionList::option(const std::string& name, const std::string& placeholder,
                          std::vector<std::string>& values, const std::string& description) const {
  return Option(command_.add_option(name, values, description)->type_name(placeholder));
}

Option OptionList::names(const std::string& name, std::vector<std::string>& list,
                         const std::string& description) const {
  return Option(command_.add_option(name, list, description)->type_name("NAME,...")->delimiter(','))
      .repeatable();
}

Option OptionList::parsed(const std::string& name, const std::string& placeholder,
                          const std::string& description,
                          const std::function<void(const std::string&)>& read) const {
  const auto read_or_refuse = [=](const std::string& text) {
    try {
      read(text);
    } catch (const std::invalid_argument& why) {
      throw CLI::ValidationError(name, why.what());
    }
  };
  return Option(command_.add_option_function<std::string>(name, read_or_refuse, description)
                    ->type_name(placeholder));
}

Option OptionList::seconds(const std::string& name, double& value,
                           const std::string& description) const {
  return parsed(name, "SECONDS", description, [&value](const std::string& text) {
    if (reads_as_decimal(text, value) && value >= 1e-6 && value <= 1e9) return;
    throw std::invalid_argument(text + " should be a decimal number from 0.000001 to 1000000000");
  });
}

Option OptionList::flag(const std::string& name, bool& value,
                        const std::string& description) const {
  return Option(command_.add_flag(name, value, description));
}

Option OptionList::flag(const std::string& name, const std::function<void()>& set,
                        const std::string& description) const {
  return Option(command_.add_flag_callback(name, set, description));
}

void OptionList::redescribe(const std::string& name, const std::string& description) const {
  command_.get_option(name)->description(description);
}

}  // namespace aam::cli
