#include "aam/properties/outside/calls.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "aam/properties/outside/portable.hpp"
#include "aam/properties/scheme/generator/writer.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::properties {

namespace {

using Row = std::vector<std::string>;

// All of one length, as data that can be read.
std::vector<Row> rows_for(Writer& writer, const Primitive& primitive) {
  constexpr int kAttempts = 60;
  constexpr std::size_t kMostRows = 40;
  std::vector<Row> rows;
  for (int attempt = 0; attempt < kAttempts && rows.size() < kMostRows; ++attempt) {
    Row row;
    for (const Phrase& argument : writer.arguments_for(primitive))
      row.push_back(write(argument.value[0]));
    const auto has_no_text = [](const std::string& datum) {
      return datum.find("#<") != std::string::npos;
    };
    if (!rows.empty() && row.size() > rows[0].size()) row.resize(rows[0].size());
    if (!row.empty() && (rows.empty() || row.size() == rows[0].size()) &&
        std::ranges::none_of(row, has_no_text))
      rows.push_back(std::move(row));
  }
  return rows;
}

std::string spelled_table(std::string_view name, const std::vector<Row>& rows, Random& random) {
  std::string text;
  if (random.percent(25)) {
    for (const Row& row : rows) text += fmt::format(" ({} '{})", name, fmt::join(row, " '"));
    return "(list" + text + ')';
  }
  Row formals;
  Row operands;
  // A compiler has other code for an operand that is a constant.
  for (std::size_t i = 0; i < rows[0].size(); ++i) {
    Row column;
    for (const Row& row : rows) column.push_back(row[i]);
    const bool is_constant = std::ranges::count(column, column[0]) == std::ssize(column);
    formals.push_back(fmt::format("x{}", i));
    operands.push_back(is_constant ? '\'' + column[0] : formals.back());
    text += fmt::format(" '({})", fmt::join(column, " "));
  }
  if (random.percent(25)) return fmt::format("(map {}{})", name, text);
  return fmt::format("(map (lambda ({}) ({} {})){})", fmt::join(formals, " "), name,
                     fmt::join(operands, " "), text);
}

}  // namespace

std::string table_of_calls(const Dialect& dialect, const Builtin& builtin,
                           const outside::Features& features, Random& random) {
  if (builtin.row->changes_an_argument) return "";
  Writer writer(dialect, random, {});
  writer.subject = &builtin;
  writer.values.tameness = random.pick(std::array{0, 15, 40});
  std::vector<Row> rows = rows_for(writer, *builtin.row);
  if (rows.empty()) return "";
  if (const std::size_t column = random.below(rows[0].size());
      rows[0].size() > 1 && random.percent(30)) {
    for (Row& row : rows) row[column] = rows[0][column];
  }
  std::string text;
  for (const Row& row : rows) text += fmt::format("({})", fmt::join(row, " "));
  // Its name shows a symbol that has no standard spelling.
  const bool is_spelled_out = builtin.name == "string->symbol";
  const auto results = outside::fixed_results(*builtin.row, '(' + text + ')', features);
  std::vector<Row> fixed;
  for (std::size_t row = 0; row < results.size(); ++row) {
    if (results[row]) fixed.push_back(std::move(rows[row]));
  }
  if (fixed.empty()) return "";
  const std::string table = spelled_table(builtin.name, fixed, random);
  return is_spelled_out ? "(write (map symbol->string " + table + "))\n0" : table;
}

}  // namespace aam::properties
