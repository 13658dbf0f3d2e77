#include "aam/reference/shared/values/primitive.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>
#include <vector>

#include "aam/reference/shared/primitives/rows.hpp"

namespace aam {
namespace {

constexpr std::pair<std::string_view, std::string_view> kAliases[] = {
    {"call/cc", "call-with-current-continuation"},
    {"%call/cc", "call-with-current-continuation"},
    {"%error", "error"},
    {"exact", "inexact->exact"},
    {"inexact", "exact->inexact"},
    {"bitwise-or", "bitwise-ior"},
    {"truncate-quotient", "quotient"},
    {"truncate-remainder", "remainder"},
    {"floor-remainder", "modulo"},
};

bool takes_a_port(const Signature& signature) {
  for (std::size_t i = 0; i < Signature::kMaxPositions; ++i) {
    if (signature.at(i) != 0 && (signature.at(i) & ~types::kPort) == 0) return true;
  }
  return false;
}

}  // namespace

std::span<const Primitive> primitives() {
  static const std::vector<Primitive> kTable = [] {
    std::vector<Primitive> table;
    for (const Rows rows : {predicate_rows(), arithmetic_rows(), list_rows(), vector_rows(),
                            text_rows(), port_rows(), control_rows(), exception_rows(),
                            sequence_rows(), bytevector_rows(), system_rows(), eval_rows()}) {
      table.insert(table.end(), rows.begin(), rows.end());
    }
    for (PrimitiveId id = 0; Primitive & row : table) {
      row.id = id++;
      row.uses_a_port |= row.opens_a_port || takes_a_port(row.signature);
    }
    return table;
  }();
  return kTable;
}

const Primitive* find_primitive(std::string_view name) {
  static const auto kByName = [] {
    std::unordered_map<std::string_view, const Primitive*> by_name(2 * primitives().size());
    for (const Primitive& row : primitives()) by_name.emplace(row.name, &row);
    for (const auto& [alias, original] : kAliases) by_name.emplace(alias, by_name.at(original));
    return by_name;
  }();
  const auto found = kByName.find(name);
  return found == kByName.end() ? nullptr : found->second;
}

const Primitive& primitive(std::string_view name) {
  const Primitive* found = find_primitive(name);
  if (found == nullptr) throw std::logic_error("no primitive is named " + std::string(name));
  return *found;
}

bool is_from_r7rs(const Primitive& row) {
  constexpr std::string_view kAmongOlderRows[] = {
      "bytevector?",   "boolean=?",   "symbol=?",           "finite?",
      "infinite?",     "nan?",        "floor-quotient",     "string-foldcase",
      "char-foldcase", "digit-value", "current-error-port", "write-shared",
      "write-simple",  "read-string"};
  return row.id > primitive("error").id || std::ranges::count(kAmongOlderRows, row.name) > 0;
}

}  // namespace aam
