// What all JSON output shares.
#pragma once

#include <nlohmann/json.hpp>
#include <ostream>
#include <string>

#include "aam/oracle/verdict.hpp"
#include "aam/reference/shared/base/source.hpp"

namespace aam::reports {

using Json = nlohmann::ordered_json;

inline constexpr int kJsonFormat = 1;

// A file name need not be valid UTF-8; what is not becomes U+FFFD.
std::string dump(const Json& json);
// For a file that is kept, and compared line by line: so many levels have an item to a line.
std::string dump_lines(const Json& json, int levels);
// Prints the object on one line, with "format" as its first field.
void print_json(std::ostream& out, const Json& fields);

Json to_json(Position position);
Json to_json(const oracle::Tally& tally);
Json to_json(const oracle::Precision& precision);
Json to_json(const InputError& error);

}  // namespace aam::reports
