#include "aam/oracle/outside/json_input.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <nlohmann/json.hpp>

#include "aam/oracle/explain/describe.hpp"
#include "aam/reference/shared/base/unicode.hpp"

namespace aam::outside {
namespace {

Position position_of_byte(std::string_view text, std::size_t offset) {
  text = text.substr(0, offset);
  return {static_cast<std::uint32_t>(1 + std::ranges::count(text, '\n')),
          static_cast<std::uint32_t>(1 + from_utf8(text.substr(text.rfind('\n') + 1)).size())};
}

// Of the string that opens at `start`.
std::size_t closing_quote(std::string_view text, std::size_t start) {
  std::size_t end = start;
  while (++end < text.size() && text[end] != '"') end += text[end] == '\\' ? 1U : 0U;
  return end;
}

// A file of nothing but brackets would take the parser gigabytes.
void refuse_deep_nesting(const Source& source) {
  constexpr int kDeepest = 1000;
  const std::string& text = source.text;
  int depth = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') {
      i = closing_quote(text, i);
    } else if (text[i] == ']' || text[i] == '}') {
      --depth;
    } else if ((text[i] == '[' || text[i] == '{') && ++depth > kDeepest) {
      throw InputError(source, position_of_byte(text, i),
                       fmt::format("the JSON is nested over {} deep", kDeepest));
    }
  }
}

// Where the value at a path begins, in text that is known to be JSON. The parser keeps no places.
std::size_t offset_of(std::string_view text, const std::string& wanted) {
  struct Open {
    std::size_t path_size;
    bool is_array;
    std::size_t index = 0;
  };
  std::vector<Open> open;
  std::string path;
  for (std::size_t i = 0; (i = text.find_first_not_of(" \t\n", i)) != std::string::npos; ++i) {
    const char c = text[i];
    std::size_t end = c == '"' ? closing_quote(text, i) : i;
    const std::size_t next =
        c == '"' ? text.find_first_not_of(" \t\n", end + 1) : std::string::npos;
    if (c == ']' || c == '}') {
      open.pop_back();
      if (open.empty()) break;
    } else if (c == ',') {
      path.resize(open.back().path_size);
      if (open.back().is_array) path += fmt::format("[{}]", ++open.back().index);
    } else if (next != std::string::npos && text[next] == ':') {
      path.append(".").append(text.substr(i + 1, end - i - 1));
      end = next;
    } else if (path == wanted) {
      return i;
    } else if (c == '[' || c == '{') {
      open.push_back({path.size(), c == '['});
      if (c == '[') path += "[0]";
    }
    i = end;
  }
  return 0;
}

// Whether it is a number that the parser would round to a double, or refuse.
bool is_outsize(std::string_view word) {
  const auto overflows = [&](auto number) {
    const auto [end, error] = std::from_chars(word.begin(), word.end(), number);
    return end == word.end() && error == std::errc::result_out_of_range;
  };
  return word == "Infinity" || word == "-Infinity" || word == "NaN" || overflows(double{}) ||
         (word.starts_with('-') ? overflows(std::int64_t{}) : overflows(std::uint64_t{}));
}

// The text with each such number made a string.
struct Quoted {
  explicit Quoted(std::string_view original) {
    std::size_t copied = 0;
    for (std::size_t i = 0; i < original.size(); ++i) {
      if (original[i] == '"') i = closing_quote(original, i);
      if (i >= original.size() || kBetweenWords.find(original[i]) != std::string::npos) continue;
      const std::string_view word =
          original.substr(i, original.find_first_of(kBetweenWords, i) - i);
      if (is_outsize(word)) {
        text.append(original.substr(copied, i - copied)).append("\"").append(word).append("\"");
        ends.push_back(text.size());
        copied = i + word.size();
      }
      i += word.size() - 1;
    }
    text.append(original.substr(copied));
  }

  std::size_t original_offset(std::size_t offset) const {
    return offset -
           2 * static_cast<std::size_t>(std::ranges::upper_bound(ends, offset) - ends.begin());
  }

  static constexpr std::string_view kBetweenWords = "\" \t\r\n,:[]{}";
  std::string text;
  std::vector<std::size_t> ends;  // of the strings that were made
};

// Without the library's own numbering and position.
std::string cause_of(const nlohmann::json::exception& error) {
  const std::string_view what = error.what();
  const std::size_t dash = what.find(" - ");
  return "this is not JSON: " +
         oracle::printable(what.substr(dash != std::string::npos ? dash + 3 : what.find("] ") + 2));
}

}  // namespace

bool is_json(std::string_view text) {
  // The parser takes a zero byte for the end.
  return text.find('\0') == std::string::npos &&
         (nlohmann::json::accept(text) || nlohmann::json::accept(Quoted(text).text));
}

JsonInput::JsonInput(const Source& source) : source_(&source) {
  refuse_deep_nesting(source);
  const Quoted quoted(source.text);
  try {
    value_ = std::make_shared<const nlohmann::json>(nlohmann::json::parse(quoted.text));
  } catch (const nlohmann::json::parse_error& error) {
    throw InputError(source, position_of_byte(source.text, quoted.original_offset(error.byte - 1)),
                     cause_of(error));
  } catch (const nlohmann::json::exception& error) {
    throw InputError(source, {}, cause_of(error));
  }
}

JsonInput JsonInput::part(const nlohmann::json& value, const std::string& step) const {
  JsonInput inner = *this;
  inner.value_ = {value_, &value};
  inner.path_ += step;
  return inner;
}

std::optional<JsonInput> JsonInput::find(const std::string& key) const {
  if (!value_->is_object()) refuse("should be an object");
  const auto found = value_->find(key);
  if (found == value_->end() || found->is_null()) return std::nullopt;
  return part(*found, "." + key);
}

JsonInput JsonInput::operator[](const std::string& key) const {
  if (auto found = find(key)) return std::move(*found);
  refuse(fmt::format("has no \"{}\"", key));
}

std::vector<std::string> JsonInput::keys() const {
  if (!value_->is_object()) refuse("should be an object");
  std::vector<std::string> all;
  for (const auto& member : value_->items()) {
    if (!member.value().is_null()) all.push_back(member.key());
  }
  return all;
}

std::vector<JsonInput> JsonInput::items() const {
  if (!value_->is_array()) refuse("should be an array");
  std::vector<JsonInput> all;
  for (const nlohmann::json& item : *value_)
    all.push_back(part(item, fmt::format("[{}]", all.size())));
  return all;
}

const std::string& JsonInput::text() const {
  if (!value_->is_string()) refuse("should be a string");
  return value_->get_ref<const std::string&>();
}

bool JsonInput::boolean() const {
  if (!value_->is_boolean()) refuse("should be true or false");
  return value_->get<bool>();
}

std::uint64_t JsonInput::number(std::uint64_t least, std::uint64_t most) const {
  // Some languages write every number with a point.
  const double real = value_->is_number_float() ? value_->get<double>() : -1;
  const bool is_whole =
      value_->is_number_unsigned() || (real >= 0 && real < 0x1p53 && real == std::floor(real));
  if (!is_whole || value_->get<std::uint64_t>() < least)
    refuse(fmt::format("should be a whole number from {} up", least));
  if (value_->get<std::uint64_t>() > most) refuse(fmt::format("should be at most {}", most));
  return value_->get<std::uint64_t>();
}

std::string JsonInput::numeral() const {
  if (!value_->is_number() && !value_->is_string()) refuse("should be a number or a string");
  return value_->is_string() ? text() : value_->dump();
}

Position JsonInput::position(std::uint32_t least) const {
  const auto read = [&](const char* key) {
    return static_cast<std::uint32_t>((*this)[key].number(least, UINT32_MAX));
  };
  const auto file = find("file");
  return {read("line"), read("column"), file ? kept({file->text(), ""}) : nullptr};
}

void JsonInput::expect_format(std::string_view kind, std::uint64_t version) const {
  const auto given = find("kind");
  if (!given || given->text() != kind) refuse(fmt::format("is not an {} file", kind));
  const JsonInput format = (*this)["format"];
  if (format.number() != version)
    format.refuse(fmt::format("is {}, and this aam reads format {}", format.number(), version));
}

void JsonInput::refuse(const std::string& why) const {
  throw InputError(*source_, position_of_byte(source_->text, offset_of(source_->text, path_)),
                   fmt::format("{} {}", path_.empty() ? "the JSON" : path_.substr(1), why));
}

}  // namespace aam::outside
