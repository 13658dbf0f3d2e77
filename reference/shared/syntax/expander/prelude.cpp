#include "aam/reference/shared/syntax/expander/prelude.hpp"

#include <algorithm>

namespace aam {
namespace {

struct PreludeFile {
  std::string_view name;
  std::string_view text;
};

constexpr PreludeFile kPreludeFiles[] = {
#include "prelude.inc"
};

// Only its outline is read here, since a program needs few of the definitions, and quickly.
const std::map<std::string_view, PreludeFile>& definitions() {
  static const auto kAll = [] {
    constexpr std::string_view kStart = "\n(define ";
    std::map<std::string_view, PreludeFile> all;
    for (const auto& [file, text] : kPreludeFiles) {
      for (std::size_t at = 0; (at = text.find(kStart, at)) != std::string_view::npos;) {
        at += kStart.size();
        const std::size_t end = text.find('\n', at);
        all[text.substr(at, end - at)] = {file, text.substr(end)};
      }
    }
    return all;
  }();
  return kAll;
}

}  // namespace

std::optional<std::string_view> prelude_source(std::string_view name) {
  const auto found = definitions().find(name);
  return found == definitions().end() ? std::nullopt : std::optional(found->second.text);
}

std::vector<std::string_view> prelude_names() {
  std::vector<std::string_view> names;
  for (const auto& [name, definition] : definitions()) names.push_back(name);
  return names;
}

bool is_in_r7rs_prelude(std::string_view name) {
  return definitions().contains(name) && definitions().at(name).name != "procedures";
}

const std::map<std::string_view, std::vector<std::string_view>>& standard_libraries() {
  static const auto kAll = [] {
    std::map<std::string_view, std::vector<std::string_view>> all;
    std::string_view text = std::ranges::find(kPreludeFiles, "libraries", &PreludeFile::name)->text;
    std::vector<std::string_view>* names = nullptr;
    for (text.remove_prefix(text.find("\n("));
         text.find_first_not_of(" \n)") != std::string_view::npos;) {
      text.remove_prefix(text.find_first_not_of(" \n)"));
      const std::string_view word = text.substr(0, text.find_first_of(" \n)"));
      text.remove_prefix(word.size());
      if (word.starts_with('(')) {
        names = &all[word.substr(1)];
      } else if (names != nullptr) {
        names->push_back(word);
      }
    }
    return all;
  }();
  return kAll;
}

}  // namespace aam
