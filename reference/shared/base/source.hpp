// Source text, positions in it, and messages about it.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <istream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace aam {

inline constexpr std::size_t kMaxFileBytes = std::size_t{64} << 20U;

// Both start at 1. A column counts characters.
struct Position {
  std::uint32_t line = 1;
  std::uint32_t column = 1;
  auto operator<=>(const Position&) const = default;
};

std::string to_string(Position position);

struct Source {
  std::string name;
  std::string text;  // UTF-8, with \n between lines
};

// Bad input. `what()` is the whole message: "file:line:column: error: cause" and the line.
struct InputError : std::runtime_error {
  InputError(const Source& source, Position where, std::string_view why);
  std::string file;
  Position position;
  std::string cause;
};

// Bad input, as told by code that does not know which file it is reading.
struct SyntaxError : std::runtime_error {
  SyntaxError(Position where, const std::string& cause)
      : std::runtime_error(cause), position(where) {}
  Position position;
};

// "file:line:column: severity: message", then the line with a caret under the column.
std::string format_diagnostic(const Source& source, Position position, std::string_view severity,
                              std::string_view message);

// Takes UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ending. These throw InputError.
Source decode_source(std::string name, std::string_view bytes);
Source load_source(std::string name, std::istream& stream);
Source load_source(const std::filesystem::path& path);

}  // namespace aam
