// UTF-8, and the properties of characters that Scheme asks about.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace aam {

constexpr bool is_scalar_value(std::int64_t code) {
  return code >= 0 && code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
}

// Reads the character at `offset` and moves past it. Nothing, and no move, if it is malformed.
std::optional<char32_t> decode_utf8(std::string_view text, std::size_t& offset);
// The same, but a malformed byte is read as U+FFFD.
char32_t next_char(std::string_view text, std::size_t& offset);

void append_utf8(std::string& text, char32_t code);
std::string to_utf8(std::u32string_view text);
std::u32string from_utf8(std::string_view text);

// These follow Unicode, whatever locale the process is in.
bool is_alphabetic(char32_t code);
bool is_whitespace(char32_t code);
char32_t to_upper(char32_t code);
char32_t to_lower(char32_t code);
std::string to_lower(std::string_view text);

bool is_upper_case(char32_t code);
bool is_lower_case(char32_t code);
// Of a decimal digit in any script.
std::optional<int> digit_value(char32_t code);
char32_t fold_case(char32_t code);
// Unicode's full mappings, which may change the length.
std::u32string upper_case(std::u32string_view text);
std::u32string lower_case(std::u32string_view text);
std::u32string folded_case(std::u32string_view text);

}  // namespace aam
