#include "aam/reference/shared/syntax/text/lookalike_characters.hpp"

#include <fmt/core.h>

#include <cstdint>
#include <string_view>

#include "aam/reference/shared/base/unicode.hpp"

namespace aam {
namespace {

struct LookalikeCharacters {
  std::u32string_view codes;
  std::string_view advice;
  bool only_first = false;
};

constexpr LookalikeCharacters kLookalikeCharacters[] = {
    {U"‘’‚‛", "a typographic quote; write ' or `"},
    {U"´′ʼ", "a typographic quote; write '", true},
    {U"“”„‟", "a typographic quote; write \""},
    {U"−–—‐‑‒", "a typographic minus or dash; write -"},
    {U"…", "a typographic ellipsis; write ...", true},
    {U"∗", "a typographic asterisk; write *", true},
    {U"ﬀﬁﬂﬃﬄ", "a ligature; write its letters one by one"},
    {U"（）［］；", "a full-width bracket or semicolon; write an ordinary one"},
    {U"\u00A0\u202F", "a no-break space; write an ordinary space"},
    {U"\u00AD\u200B\u200E\u200F\u2060\uFEFF", "an invisible character; delete it"},
    {U"\x1B", "the start of a terminal's colour code; delete the code"},
};

}  // namespace

std::optional<std::string> lookalike_advice(char32_t code, bool is_first) {
  const auto told = [&](std::string_view advice) {
    return fmt::format("U+{:04X} is {}", std::uint32_t{code}, advice);
  };
  for (const auto& [codes, advice, only_first] : kLookalikeCharacters) {
    if ((is_first || !only_first) && codes.find(code) != std::u32string_view::npos)
      return told(advice);
  }
  if (is_whitespace(code)) return told("a typographic space; write an ordinary space");
  return std::nullopt;
}

}  // namespace aam
