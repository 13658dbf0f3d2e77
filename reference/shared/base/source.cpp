#include "aam/reference/shared/base/source.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <fstream>
#include <map>
#include <mutex>
#include <optional>
#include <system_error>

#include "aam/reference/shared/base/unicode.hpp"

namespace aam {
namespace {

using namespace std::string_view_literals;

struct WideEncoding {
  std::size_t width;
  bool big_endian;
};

// By the byte-order mark or, without one, by the zero bytes of the leading ASCII characters.
std::optional<WideEncoding> wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xFF\xFE")) return WideEncoding{2, false};
  if (bytes.starts_with("\xFE\xFF")) return WideEncoding{2, true};
  if (bytes.size() % 2 != 0) return std::nullopt;
  const std::size_t sample = std::min<std::size_t>(bytes.size() / 2, 64);
  for (const bool big_endian : {false, true}) {
    std::size_t ascii = 0;
    for (std::size_t i = 0; i < sample; ++i) {
      const char low = bytes[2 * i + (big_endian ? 1 : 0)];
      if (bytes[2 * i + (big_endian ? 0 : 1)] == 0 && low >= '\t' && low <= '~') ++ascii;
    }
    if (4 * ascii > sample) return WideEncoding{2, big_endian};
  }
  return std::nullopt;
}

Position end_of(std::string_view text) {
  const std::size_t line_start = text.rfind('\n') + 1;
  const auto starts_character = [](unsigned char byte) { return (byte & 0xC0U) != 0x80; };
  return {static_cast<std::uint32_t>(1 + std::ranges::count(text, '\n')),
          static_cast<std::uint32_t>(
              1 + std::ranges::count_if(text.substr(line_start), starts_character))};
}

std::string from_wide(const std::string& name, std::string_view bytes, WideEncoding encoding) {
  const auto unit = [&](std::size_t offset) {
    char32_t code = 0;
    for (std::size_t i = 0; i < encoding.width && offset + encoding.width <= bytes.size(); ++i) {
      const std::size_t byte = encoding.big_endian ? i : encoding.width - 1 - i;
      code = (code << 8U) | static_cast<unsigned char>(bytes[offset + byte]);
    }
    return code;
  };
  std::string text;
  for (std::size_t offset = 0; offset < bytes.size(); offset += encoding.width) {
    char32_t code = unit(offset);
    if (encoding.width == 2 && (code & 0xFC00U) == 0xD800 &&
        (unit(offset + 2) & 0xFC00U) == 0xDC00) {
      offset += 2;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(offset) & 0x3FFU);
    }
    if (!is_scalar_value(code) || offset + encoding.width > bytes.size()) {
      throw InputError({name, ""}, end_of(text),
                       fmt::format("the file is UTF-{}, but this character is broken or cut short",
                                   8 * encoding.width));
    }
    if (code != 0xFEFF || offset > 0) append_utf8(text, code);
  }
  return text;
}

// A byte that is not part of a UTF-8 character is read as Windows-1252, a superset of Latin-1.
std::string from_narrow(std::string_view bytes) {
  constexpr std::u32string_view kFrom0x80 =
      U"€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";
  std::string text;
  text.reserve(bytes.size());
  for (std::size_t offset = 0; offset < bytes.size();) {
    if (const auto code = decode_utf8(bytes, offset)) {
      append_utf8(text, *code);
    } else {
      const auto byte = static_cast<unsigned char>(bytes[offset++]);
      append_utf8(text, byte < 0xA0 ? kFrom0x80[byte - 0x80U] : byte);
    }
  }
  return text;
}

bool is_binary(char byte) {
  return byte >= 0 && byte < ' ' && "\t\n\v\f\a\b\x1B"sv.find(byte) == std::string_view::npos;
}

std::string_view line_of(std::string_view text, std::uint32_t line) {
  for (; line > 1; --line) {
    const auto end = text.find('\n');
    if (end == std::string_view::npos) return {};
    text.remove_prefix(end + 1);
  }
  return text.substr(0, text.find('\n'));
}

}  // namespace

const Source* kept(const Source& source) {
  static std::mutex mutex;
  static std::map<std::pair<std::string, std::string>, Source> all;
  const std::scoped_lock lock(mutex);
  return &all.try_emplace({source.name, source.text}, source).first->second;
}

std::string to_string(Position position) {
  return fmt::format("{}{}:{}", position.file != nullptr ? position.file->name + ':' : "",
                     position.line, position.column);
}

InputError::InputError(const Source& source, Position where, std::string_view why)
    : std::runtime_error(format_diagnostic(source, where, "error", why)),
      file((where.file != nullptr ? *where.file : source).name),
      position(where),
      cause(why) {}

std::string format_diagnostic(const Source& source, Position position, std::string_view severity,
                              std::string_view message) {
  if (position.file != nullptr)
    return format_diagnostic(*position.file, {position.line, position.column}, severity, message);
  constexpr std::size_t kCharactersEachSide = 100;
  std::string text =
      fmt::format("{}:{}: {}: {}", source.name, to_string(position), severity, message);
  const std::string_view line = line_of(source.text, position.line);
  if (line.empty()) return text;
  // Only what is shown is decoded, since a generated file may be one enormous line.
  std::size_t column = position.column - 1;
  std::size_t offset = 0;
  for (; column > kCharactersEachSide && offset < line.size(); --column) next_char(line, offset);
  std::u32string shown;
  while (offset < line.size() && shown.size() < column + kCharactersEachSide)
    shown += next_char(line, offset);
  std::ranges::replace_if(
      shown, [](char32_t c) { return c < ' ' && c != '\t'; }, U' ');
  std::u32string indent = shown.substr(0, column);
  std::ranges::replace_if(
      indent, [](char32_t c) { return c != '\t'; }, U' ');
  return text + fmt::format("\n  {}\n  {}^", to_utf8(shown), to_utf8(indent));
}

Source decode_source(std::string name, std::string_view bytes) {
  const auto wide = wide_encoding(bytes);
  const std::string decoded = wide ? from_wide(name, bytes, *wide) : from_narrow(bytes);
  std::string_view text = decoded;
  while (text.starts_with("\uFEFF")) text.remove_prefix(3);
  if (text.ends_with('\x1A')) text.remove_suffix(1);  // DOS's end-of-file mark

  Source source{std::move(name), {}};
  source.text.reserve(text.size());
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\r') {
      const auto after = text.substr(i + 1);
      if (!after.starts_with('\n') && !after.starts_with("\r\n")) source.text += '\n';
    } else if (is_binary(text[i])) {
      throw InputError({source.name, ""}, end_of(source.text),
                       fmt::format("this is a binary file, not source text (byte 0x{:02X})",
                                   static_cast<int>(text[i])));
    } else {
      source.text += text[i];
    }
  }
  return source;
}

std::string load_bytes(const std::string& name, std::istream& stream) {
  std::string bytes;
  std::array<char, 1U << 14U> buffer{};
  while (stream.read(buffer.data(), buffer.size()).gcount() > 0) {
    bytes.append(buffer.data(), static_cast<std::size_t>(stream.gcount()));
    if (bytes.size() > kMaxFileBytes) {
      throw InputError({name, ""}, {},
                       fmt::format("the file is larger than {} MB", kMaxFileBytes >> 20U));
    }
  }
  if (stream.bad() || !stream.eof()) {
    throw InputError({name, ""}, {},
                     "cannot read the file: " + std::generic_category().message(errno));
  }
  return bytes;
}

std::string load_bytes(const std::filesystem::path& path) {
  std::ifstream stream(path, std::ios::binary);
  return load_bytes(path.string(), stream);
}

Source load_source(std::string name, std::istream& stream) {
  const std::string bytes = load_bytes(name, stream);
  return decode_source(std::move(name), bytes);
}

Source load_source(const std::filesystem::path& path) {
  std::ifstream stream(path, std::ios::binary);
  return load_source(path.string(), stream);
}

}  // namespace aam
