// The ways in which `write` may print one value.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "aam/oracle/outside/strict/strict.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"
#include "aam/reference/shared/values/number.hpp"
#include "aam/reference/shared/values/numeral.hpp"

namespace aam::outside {
namespace {

std::optional<char32_t> hex_character(std::string_view digits) {
  std::uint32_t code = 0;
  const auto [end, error] = std::from_chars(digits.begin(), digits.end(), code, 16);
  if (error != std::errc() || end != digits.end() || !is_scalar_value(code)) return std::nullopt;
  return code;
}

// What follows #\.
std::optional<char32_t> named_character(std::string_view name) {
  std::size_t end = 0;
  if (const auto only = decode_utf8(name, end); only && end == name.size()) return only;
  if (name == "nl" || name == "sp") return name == "nl" ? '\n' : ' ';
  for (const auto& [known, code] : kCharacterNames) {
    if (name == known) return code;
  }
  return name.find_first_of("xuU") == 0 ? hex_character(name.substr(1)) : std::nullopt;
}

// Takes what follows a backslash in a string.
std::optional<char32_t> take_escape(std::string_view& text) {
  if (const auto which = std::string_view("abtnvfr").find(text[0]); which != std::string::npos) {
    text.remove_prefix(1);
    return '\a' + which;
  }
  const std::size_t end = text.find(';');
  if (text[0] != 'x' || end == std::string::npos) return std::nullopt;
  const std::optional<char32_t> code = hex_character(text.substr(1, end - 1));
  text.remove_prefix(end + 1);
  return code;
}

// With one spelling for each character, and with no numbers on labels.
std::optional<std::string> in_one_spelling(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    std::size_t length = 0;
    if (text.starts_with("#\\") && text.size() > 2) {
      length = std::min(text.find_first_of(" \n()\"", 3), text.size());
      const auto code = named_character(text.substr(2, length - 2));
      if (!code) return std::nullopt;
      plain += fmt::format("#\\x{:x}", std::uint32_t{*code});
    } else if (text.starts_with("\\\\") || text.starts_with("\\\"")) {
      plain += text.substr(0, length = 2);
    } else if (text.starts_with('\\') && text.size() > 1) {
      const auto code = take_escape(text = text.substr(1));
      if (!code) return std::nullopt;
      append_utf8(plain, *code);
    } else if (const auto code = decode_utf8(text, length)) {
      append_utf8(plain, *code);
      if (*code == '#') length = std::min(text.find_first_not_of("0123456789", 1), text.size());
    } else {
      return std::nullopt;
    }
    text.remove_prefix(length);
  }
  return plain;
}

// `write` may print #true, a bytevector as R6RS does or with its bytes in hexadecimal, a character
// by another name, and a backslash before a dot in a symbol.
std::string usual_spelling(std::string_view word) {
  if (word == "#vu8") return "#u8";
  if (word == "#true" || word == "#false") return std::string(word.substr(0, 2));
  if (word.starts_with("#\\") && word.size() > 3) {
    const std::optional<char32_t> code = named_character(word.substr(2));
    if (code)
      return code == '\n' ? "#\\newline" : code == ' ' ? "#\\space" : "#\\" + to_utf8({&*code, 1});
  }
  if (const auto byte = word.starts_with("#x") ? hex_character(word.substr(2)) : std::nullopt)
    return std::to_string(*byte);
  std::string plain(word);
  for (std::size_t at = 0; word[0] != '#' && (at = plain.find("\\.")) != std::string::npos;)
    plain.erase(at, 1);
  return plain;
}

bool are_near(double ours, double theirs, Leeway leeway) {
  if (std::isnan(ours)) return std::isnan(theirs);
  if (leeway.is_approximate && std::isfinite(ours))
    return std::abs(ours - theirs) <= 1e-9 * (1 + std::abs(ours));
  return ours == theirs &&
         (leeway.is_sign_of_zero_free || std::signbit(ours) == std::signbit(theirs));
}

bool are_one_number(std::string_view ours, std::string_view theirs, Leeway leeway) {
  constexpr std::size_t kLongestNumeral = 1000;
  if (theirs.size() > kLongestNumeral || ours.starts_with('#') || theirs.starts_with('#'))
    return false;
  Heap heap;
  const std::optional<Datum> expected = parse_number(heap, ours);
  const std::optional<Datum> found = parse_number(heap, theirs);
  if (!expected || !found) return false;
  if (number::is_exact(*expected) || number::is_exact(*found)) {
    if (!leeway.is_exactness_free || number::is_exact(*expected) == number::is_exact(*found))
      return false;
  }
  const number::Complex one = number::to_complex(*expected);
  const number::Complex other = number::to_complex(*found);
  return are_near(one.real(), other.real(), leeway) && are_near(one.imag(), other.imag(), leeway);
}

// Takes the next word, or else the next character.
std::string_view next_token(std::string_view& text) {
  const std::string_view token =
      text.substr(0, std::max<std::size_t>(text.find_first_of(" \n()\""), 1));
  text.remove_prefix(token.size());
  return token;
}

bool have_like_tokens(std::string_view ours, std::string_view theirs, Leeway leeway) {
  while (!ours.empty() && !theirs.empty()) {
    const std::string_view mine = next_token(ours);
    const std::string_view other = next_token(theirs);
    if (mine == other || mine == usual_spelling(other)) continue;
    const bool is_hex = mine.find_first_not_of("0123456789abcdef/-") == std::string::npos;
    if (leeway.has_hex_digits && is_hex && mine == to_lower(other)) continue;
    if (!are_one_number(mine, other, leeway)) return false;
  }
  return ours.empty() && theirs.empty();
}

}  // namespace

bool means_the_same(std::string_view ours, std::string_view theirs, Leeway leeway) {
  if (ours == theirs) return true;
  if (!leeway.has_free_text) return have_like_tokens(ours, theirs, leeway);
  const std::optional<std::string> mine = in_one_spelling(ours);
  const std::optional<std::string> other = in_one_spelling(theirs);
  return mine && other && have_like_tokens(*mine, *other, leeway);
}

bool is_legible(std::string_view output) { return in_one_spelling(output).has_value(); }

}  // namespace aam::outside
