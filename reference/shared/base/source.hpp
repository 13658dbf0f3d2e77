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
#include <vector>

namespace aam {

inline constexpr std::size_t kMaxFileBytes = std::size_t{64} << 20U;

struct Source {
  std::string name;
  std::string text;  // UTF-8, with \n between lines
  // Where the libraries that it imports are sought, after its own folder.
  std::vector<std::filesystem::path> library_path = {};
};

// A copy that lasts as long as the process, so that a position can point to it.
const Source* kept(const Source& source);

// Both start at 1. A column counts characters.
struct Position {
  std::uint32_t line = 1;
  std::uint32_t column = 1;
  const Source* file = nullptr;  // null for a program's main file, which comes first

  std::strong_ordering operator<=>(const Position& other) const {
    const auto name = [](const Source* source) {
      return source != nullptr ? std::string_view(source->name) : "";
    };
    if (file != other.file && name(file) != name(other.file))
      return name(file) <=> name(other.file);
    return std::pair(line, column) <=> std::pair(other.line, other.column);
  }
  bool operator==(const Position& other) const { return std::is_eq(*this <=> other); }
};

// "line:column", after "file:" if that is not the main one.
std::string to_string(Position position);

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
// Data, which is not decoded. These throw InputError too.
std::string load_bytes(const std::string& name, std::istream& stream);
std::string load_bytes(const std::filesystem::path& path);

}  // namespace aam
