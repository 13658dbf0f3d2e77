#include "aam/properties/outside/calls.hpp"

#include <fmt/format.h>

#include "aam/properties/outside/portable.hpp"
#include "aam/properties/scheme/generator/arguments.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

Types usable_types(const Vocabulary& vocabulary) {
  using namespace types;
  const outside::Features features = vocabulary.features();
  return kBoolean | kList | kInteger | kChar | kSymbol | kString | kVector |
         (features.rationals ? kRatio : 0) | (features.floats ? kFloat : 0) |
         (features.is_r7rs ? kBytevector : 0);
}

std::size_t argument_count(const Primitive& primitive, Random& random) {
  std::size_t count = primitive.signature.fewest();
  while (count < 5 && primitive.signature.accepts(count + 1) && random.percent(count < 2 ? 80 : 35))
    ++count;
  return count;
}

}  // namespace

std::string call_showing(const Primitive& primitive, const Vocabulary& vocabulary, Random& random) {
  const std::size_t count = argument_count(primitive, random);
  std::string names;
  std::string arguments;
  for (int i = 0;
       const Sexp& datum : arguments_for(primitive, count, usable_types(vocabulary), random)) {
    names += fmt::format(" x{}", i++);
    arguments += ' ' + line_of(newly_made(datum));
  }
  if (count > 0 && arguments.empty()) return "";
  const std::string_view name = primitive.name;
  if (name.ends_with('!'))
    return fmt::format("((lambda ({0}) ({1}{0}) x0){2})", names, name, arguments);
  const bool may_share = (primitive.signature.at(0) & (types::kObject | types::kString)) != 0;
  if (!may_share || random.percent(40)) return fmt::format("({}{})", name, arguments);
  return fmt::format(
      "((lambda ({0}) ((lambda (r) (do ((p r (cdr p))) ((not (pair? p))) (set-car! p 'new)) "
      "(if (vector? r) (vector-fill! r 'new)) (if (string? r) (string-fill! r #\\n)) "
      "(list r{0})) ({1}{0}))){2})",
      names, name, arguments);
}

std::string table_of_calls(const Primitive& primitive, const Vocabulary& vocabulary,
                           Random& random) {
  constexpr std::size_t kRows = 40;
  const std::size_t count = argument_count(primitive, random);
  Sexp rows{"("};
  while (rows.items.size() < kRows) {
    rows.items.push_back({"(", arguments_for(primitive, count, usable_types(vocabulary), random)});
    if (rows.items.back().items.empty()) return "";
  }
  // Its name shows a symbol that has no standard spelling.
  const bool is_spelled_out = primitive.name == "string->symbol";
  std::vector<Sexp> columns(count, {"("});
  const auto results = outside::fixed_results(primitive, line_of(rows), vocabulary.features());
  for (std::size_t row = 0; row < results.size(); ++row) {
    if (!results[row] || (!is_spelled_out && is_spelled_freely(*results[row]))) continue;
    for (std::size_t i = 0; i < count; ++i)
      columns[i].items.push_back(std::move(rows.items[row].items[i]));
  }
  if (columns[0].items.empty()) return "";
  std::string call = fmt::format("(map {}", primitive.name);
  for (const Sexp& column : columns) call += " '" + line_of(column);
  return is_spelled_out ? "(write (map symbol->string " + call + ")))\n0" : call + ')';
}

}  // namespace aam::properties
