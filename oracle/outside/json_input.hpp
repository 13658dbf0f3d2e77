// JSON that someone else wrote. Whatever is wrong with it is an InputError at its line and column.
#pragma once

#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "aam/reference/shared/base/source.hpp"

namespace aam::outside {

// Both here and in JsonInput, a number may have any length, or be Infinity, -Infinity or NaN, as
// Python writes them.
bool is_json(std::string_view text);

class JsonInput {
 public:
  // The source must outlive this and its parts.
  explicit JsonInput(const Source& source);

  // Of an object. A member that is null is not there.
  std::optional<JsonInput> find(const std::string& key) const;
  JsonInput operator[](const std::string& key) const;
  std::vector<std::string> keys() const;
  std::vector<JsonInput> items() const;

  const std::string& text() const;
  bool boolean() const;
  std::uint64_t number(std::uint64_t least = 0, std::uint64_t most = UINT64_MAX) const;
  // A number with all its digits, or a string.
  std::string numeral() const;
  // From the members "line" and "column".
  Position position(std::uint32_t least = 1) const;

  // For a file that aam stored, which opens with {"format": version, "kind": kind}.
  void expect_format(std::string_view kind, std::uint64_t version) const;
  [[noreturn]] void refuse(const std::string& why) const;

 private:
  JsonInput part(const nlohmann::json& value, const std::string& step) const;

  const Source* source_;
  std::shared_ptr<const nlohmann::json> value_;
  std::string path_;  // such as .bindings[2].name
};

}  // namespace aam::outside
