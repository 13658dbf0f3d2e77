#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "aam/oracle/outside/process.hpp"

namespace aam::outside {
namespace {

constexpr std::string_view kPlaceholder = "{}";

bool is_one_of(char c, std::string_view some) { return some.find(c) != std::string_view::npos; }

// Appends what the quotes at `start` enclose, and gives the place of the closing one.
std::size_t take_quoted(std::string_view text, std::size_t start, std::string& word) {
  const char quote = text[start];
  for (std::size_t i = start + 1; i < text.size(); ++i) {
    if (text[i] == quote) return i;
    if (quote == '"' && text[i] == '\\' && i + 1 < text.size() && is_one_of(text[i + 1], "\"\\$`"))
      ++i;
    word += text[i];
  }
  throw std::invalid_argument(
      fmt::format("the command {} has a {} that is not closed", text, quote));
}

}  // namespace

CommandTemplate::CommandTemplate(std::string_view text) {
  bool is_in_word = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool was_in_word = std::exchange(is_in_word, !is_one_of(text[i], " \t\r\n"));
    if (!is_in_word) continue;
    if (!was_in_word) words_.emplace_back();
    if (is_one_of(text[i], "|&;<>")) {
      throw std::invalid_argument(
          fmt::format("no shell runs the command, so its {} would do nothing. Quote it, or write "
                      "sh -c 'COMMAND \"$1\"' sh {{}}",
                      text[i]));
    }
    if (is_one_of(text[i], "'\"")) {
      i = take_quoted(text, i, words_.back());
    } else {
      words_.back() += text[i] == '\\' && i + 1 < text.size() ? text[++i] : text[i];
    }
  }
  if (words_.empty()) throw std::invalid_argument("the command is empty");
  if (std::ranges::none_of(words_, [](const std::string& word) {
        return word.find(kPlaceholder) != std::string::npos;
      })) {
    words_.emplace_back(kPlaceholder);
  }
}

std::vector<std::string> CommandTemplate::words_for(const std::string& file) const {
  const std::string name = file.starts_with('-') ? "./" + file : file;
  std::vector<std::string> words = words_;
  for (std::string& word : words) {
    for (std::size_t at = word.find(kPlaceholder); at != std::string::npos;
         at = word.find(kPlaceholder, at + name.size())) {
      word.replace(at, kPlaceholder.size(), name);
    }
  }
  return words;
}

}  // namespace aam::outside
