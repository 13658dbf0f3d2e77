#include "aam/reference/shared/base/unicode.hpp"

#include <utf8proc.h>

#include <array>
#include <clocale>
#include <cwctype>

namespace aam {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

utf8proc_int32_t as_int(char32_t code) { return static_cast<utf8proc_int32_t>(code); }

// Unicode also counts some marks and symbols as alphabetic, such as Indic vowel signs. utf8proc 2.8
// has no table of those 1,404 characters, and the C library has.
bool is_other_alphabetic(char32_t code) {
  static const locale_t kUnicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  return code >= 0x80 && kUnicode != nullptr && iswalpha_l(code, kUnicode) != 0;
}

}  // namespace

std::optional<char32_t> decode_utf8(std::string_view text, std::size_t& offset) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t length =
      utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data() + offset),
                       static_cast<utf8proc_ssize_t>(text.size() - offset), &code);
  if (length <= 0) return std::nullopt;
  offset += static_cast<std::size_t>(length);
  return static_cast<char32_t>(code);
}

char32_t next_char(std::string_view text, std::size_t& offset) {
  if (const auto code = decode_utf8(text, offset)) return *code;
  ++offset;
  return kReplacement;
}

void append_utf8(std::string& text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  text.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(as_int(code), bytes.data()));
}

std::string to_utf8(std::u32string_view text) {
  std::string encoded;
  for (const char32_t code : text) append_utf8(encoded, code);
  return encoded;
}

std::u32string from_utf8(std::string_view text) {
  std::u32string decoded;
  for (std::size_t offset = 0; offset < text.size();) decoded += next_char(text, offset);
  return decoded;
}

bool is_alphabetic(char32_t code) {
  switch (utf8proc_category(as_int(code))) {
    case UTF8PROC_CATEGORY_LU:
    case UTF8PROC_CATEGORY_LL:
    case UTF8PROC_CATEGORY_LT:
    case UTF8PROC_CATEGORY_LM:
    case UTF8PROC_CATEGORY_LO:
    case UTF8PROC_CATEGORY_NL: return true;
    case UTF8PROC_CATEGORY_MN:
    case UTF8PROC_CATEGORY_MC:
    case UTF8PROC_CATEGORY_SO: return is_other_alphabetic(code);
    default: return false;
  }
}

bool is_whitespace(char32_t code) {
  constexpr char32_t kNextLine = 0x85;
  if (code <= kNextLine) return code == ' ' || (code >= '\t' && code <= '\r') || code == kNextLine;
  const utf8proc_category_t category = utf8proc_category(as_int(code));
  return category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP;
}

// utf8proc takes ß to ẞ, which Unicode's own mapping does not.
char32_t to_upper(char32_t code) {
  return code == U'ß' ? code : static_cast<char32_t>(utf8proc_toupper(as_int(code)));
}

char32_t to_lower(char32_t code) { return static_cast<char32_t>(utf8proc_tolower(as_int(code))); }

std::string to_lower(std::string_view text) {
  std::string lowered;
  for (const char32_t code : from_utf8(text)) append_utf8(lowered, to_lower(code));
  return lowered;
}

bool is_upper_case(char32_t code) {
  const auto category = utf8proc_category(as_int(code));
  return category == UTF8PROC_CATEGORY_LU ||
         (category != UTF8PROC_CATEGORY_LT && to_lower(code) != code);
}

bool is_lower_case(char32_t code) {
  const auto category = utf8proc_category(as_int(code));
  return category == UTF8PROC_CATEGORY_LL || code == U'ª' || code == U'º' ||
         (category != UTF8PROC_CATEGORY_LT && to_upper(code) != code);
}

// Unicode keeps the ten digits of each script together, and in order.
std::optional<int> digit_value(char32_t code) {
  int run = 0;
  while (utf8proc_category(as_int(code) - run) == UTF8PROC_CATEGORY_ND) ++run;
  return run == 0 ? std::nullopt : std::optional((run - 1) % 10);
}

char32_t fold_case(char32_t code) {
  const std::u32string folded = folded_case({&code, 1});
  if (folded.size() == 1) return folded[0];
  return code == U'İ' ? code : to_lower(code);
}

std::u32string folded_case(std::u32string_view text) {
  std::u32string folded;
  for (const char32_t code : text) {
    std::array<utf8proc_int32_t, 4> parts{};
    const auto count = utf8proc_decompose_char(as_int(code), parts.data(), parts.size(),
                                               UTF8PROC_CASEFOLD, nullptr);
    folded.append(parts.begin(), parts.begin() + count);
  }
  return folded;
}

// A letter with no single capital, such as ß, becomes the capitals of what it folds to.
std::u32string upper_case(std::u32string_view text) {
  std::u32string upper;
  for (const char32_t code : text) {
    const std::u32string folded =
        code < 0x80 || is_upper_case(code) ? U"" : folded_case({&code, 1});
    for (const char32_t part : folded.size() > 1 ? folded : std::u32string{code})
      upper += to_upper(part);
  }
  return upper;
}

std::u32string lower_case(std::u32string_view text) {
  const auto is_cased = [&](std::size_t i) {
    return i < text.size() && (is_upper_case(text[i]) || is_lower_case(text[i]));
  };
  std::u32string lower;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool ends_a_word = text[i] == U'Σ' && is_cased(i - 1) && !is_cased(i + 1);
    lower += ends_a_word ? U'ς' : to_lower(text[i]);
    if (text[i] == U'İ') lower += U'\u0307';
  }
  return lower;
}

}  // namespace aam
