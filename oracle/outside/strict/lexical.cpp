// §7.1.1, for the text of a program and for what `read` reads.
#include <algorithm>

#include "aam/oracle/outside/strict/rules.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/values/numeral.hpp"

namespace aam::outside {
namespace {

constexpr std::string_view kDelimiters = " \t\r\n()\";|";

// The length of the string, |symbol| or nested comment with which the text starts.
std::size_t enclosed_length(std::string_view text) {
  std::size_t at = 1;
  if (text[0] != '#') {
    while (at < text.size() && text[at] != text[0]) at += text[at] == '\\' ? 2U : 1U;
    return at + 1;
  }
  for (int depth = 1; depth > 0 && ++at < text.size();) {
    const std::string_view pair = text.substr(at, 2);
    if (pair != "#|" && pair != "|#") continue;
    depth += pair == "#|" ? 1 : -1;
    ++at;
  }
  return at + 1;
}

std::size_t token_length(std::string_view text) {
  if (text[0] == '"' || text[0] == '|' || text.starts_with("#|")) return enclosed_length(text);
  if (text[0] == ';') return text.find('\n');
  for (const std::string_view mark : {"#(", "#;", "#u8(", ",@"}) {
    if (text.starts_with(mark)) return mark.size();
  }
  if (text.find_first_of(" \t\r\n()'`,") == 0) return 1;
  return text.find_first_of(kDelimiters, text.starts_with("#\\") ? 3 : 1);
}

// R5RS leaves \n open, but every reader knows it.
bool has_standard_escapes(std::string_view token, bool is_r7rs) {
  const std::string_view known = is_r7rs ? "\"\\|abtnrx \t\n" : "\"\\n";
  for (std::size_t at = 0; (at = token.find('\\', at)) < token.size() - 1; at += 2) {
    if (known.find(token[at + 1]) == std::string::npos) return false;
  }
  return token.find_first_of(is_r7rs ? "\r" : "\r\n") == std::string::npos;
}

bool is_standard_character(std::string_view name, bool is_r7rs) {
  if (from_utf8(name).size() == 1 || is_listed(name, "space newline")) return true;
  return is_r7rs && (is_listed(name, "alarm backspace delete escape null return tab") ||
                     (name.starts_with('x') &&
                      name.find_first_not_of("0123456789abcdefABCDEF", 1) == std::string::npos));
}

// Precisions, polar forms and prefixes of exactness are left out, since their results are open.
bool is_standard_numeral(std::string token, Datum number) {
  if (token.starts_with('#'))
    return token.find_first_of("bodx") == 1 && token.rfind('#') == 0 && number.is(Type::kInteger);
  for (const std::string_view word : {"inf.0", "nan.0"}) {
    for (std::size_t at = 0; (at = token.find(word)) != std::string::npos;)
      token.erase(at, word.size());
  }
  return token.find_first_not_of("0123456789+-./eEi") == std::string::npos;
}

bool is_standard_token(std::string_view token, bool is_r7rs) {
  if (token.find_first_of(" \t\r\n()'`,;") == 0 || is_listed(token, ". #( #t #f")) return true;
  if (token[0] == '"') return has_standard_escapes(token, is_r7rs);
  if (token[0] == '|') return is_r7rs && has_standard_escapes(token, is_r7rs);
  if (token.starts_with("#\\")) return is_standard_character(token.substr(2), is_r7rs);
  if (token.starts_with("#|") || is_listed(token, "#; #u8( #true #false")) return is_r7rs;
  if (is_standard_identifier(token, is_r7rs)) return true;
  Heap heap;
  const std::optional<Datum> number = parse_number(heap, token);
  return number && is_standard_numeral(std::string(token), *number);
}

}  // namespace

// Several Schemes take a name that starts or ends with a colon for a keyword.
bool is_standard_identifier(std::string_view name, bool is_r7rs) {
  if (is_listed(name, "+ - ...")) return true;
  const auto is_subsequent = [&](char c) {
    return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (is_r7rs && c >= 'A' && c <= 'Z') ||
           std::string_view("!$%&*/:<=>?^_~+-.@").find(c) != std::string::npos;
  };
  if (name.empty() || !std::ranges::all_of(name, is_subsequent) || name.ends_with(':'))
    return false;
  if (is_r7rs && name.find_first_of("+-") == 0)
    return name.find_first_of(".0123456789iInN", 1) != 1;
  return name.find_first_of("+-.@:0123456789") != 0;
}

std::optional<std::string> nonstandard_token(std::string_view text, bool is_r7rs) {
  while (!text.empty()) {
    const std::string_view token = text.substr(0, token_length(text));
    if (!is_standard_token(token, is_r7rs)) return std::string(token);
    text.remove_prefix(token.size());
  }
  return std::nullopt;
}

}  // namespace aam::outside
