#include "aam/reference/syntax/unicode.hpp"

#include <clocale>
#include <cwctype>

namespace aam {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

// Loaded only when a character outside ASCII asks for it.
locale_t locale_for(char32_t code) {
  static const locale_t kAscii = newlocale(LC_CTYPE_MASK, "C", nullptr);
  if (code < 0x80) return kAscii;
  static const locale_t kUnicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  return kUnicode != nullptr ? kUnicode : kAscii;
}

}  // namespace

std::optional<char32_t> decode_utf8(std::string_view text, std::size_t& offset) {
  const auto lead = static_cast<unsigned char>(text[offset]);
  if (lead < 0x80) {
    ++offset;
    return lead;
  }
  if (lead < 0xC2 || lead > 0xF4) return std::nullopt;
  const std::size_t length = lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  if (offset + length > text.size()) return std::nullopt;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    const auto byte = static_cast<unsigned char>(text[offset + i]);
    if ((byte & 0xC0U) != 0x80) return std::nullopt;
    code = (code << 6U) | (byte & 0x3FU);
  }
  constexpr char32_t kSmallestOfLength[] = {0, 0, 0x80, 0x800, 0x10000};
  if (code < kSmallestOfLength[length] || !is_scalar_value(code)) return std::nullopt;
  offset += length;
  return code;
}

char32_t next_char(std::string_view text, std::size_t& offset) {
  if (const auto code = decode_utf8(text, offset)) return *code;
  ++offset;
  return kReplacement;
}

void append_utf8(std::string& text, char32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  unsigned following = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((0xFF80U >> following) | (code >> (6 * following)));
  while (following-- > 0) text += static_cast<char>(0x80U | ((code >> (6 * following)) & 0x3FU));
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

bool is_alphabetic(char32_t code) { return iswalpha_l(code, locale_for(code)) != 0; }
bool is_whitespace(char32_t code) {
  // Unicode counts next-line and the no-break spaces, which the C library leaves out.
  return code == 0x85 || code == 0xA0 || code == 0x2007 || code == 0x202F ||
         iswspace_l(code, locale_for(code)) != 0;
}
char32_t to_upper(char32_t code) { return towupper_l(code, locale_for(code)); }
char32_t to_lower(char32_t code) { return towlower_l(code, locale_for(code)); }

std::string to_lower(std::string_view text) {
  std::string lowered;
  for (const char32_t code : from_utf8(text)) append_utf8(lowered, to_lower(code));
  return lowered;
}

}  // namespace aam
