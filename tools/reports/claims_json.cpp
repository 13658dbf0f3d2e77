#include "aam/tools/reports/claims_json.hpp"

namespace aam::reports {
namespace {

Json atoms_json(const outside::Values& values) {
  Json atoms = Json::array();
  for (const auto& [kind, value, position, range] : values) {
    atoms.push_back({{"kind", kind}});
    if (value) atoms.back()["value"] = *value;
    if (position) atoms.back().update(to_json(*position));
    if (!range) continue;
    for (const auto& [key, numeral] : {std::pair("min", range->min),
                                       {"max", range->max},
                                       {"modulus", range->modulus},
                                       {"remainder", range->remainder}}) {
      if (!numeral.empty()) atoms.back()[key] = numeral;
    }
  }
  return atoms;
}

}  // namespace

Json to_json(const outside::Claims& claims) {
  using enum outside::Field;
  Json json = Json::object();
  for (const outside::Field field : claims.fields) json[key_of(field)] = Json::array();
  for (const auto& [place, values] : claims.values) {
    if (place.field == kContents) continue;
    Json& entries = json[key_of(place.field)];
    const auto add = [&, at = to_json(place.position)](const Json& fields) {
      entries.emplace_back(at).update(fields);
    };
    if (place.field == kResult) entries = atoms_json(values);
    if (place.field == kBindings) add({{"name", place.name}, {"values", atoms_json(values)}});
    if (place.field == kCalls) add({{"callees", atoms_json(values)}});
    if (place.field == kExpressions) add({{"values", atoms_json(values)}});
    if (place.field != kErrors) continue;
    for (const outside::Value& error : values) {
      add({{"kind", error.kind}});
      if (claims.certain.contains(place.position)) entries.back()["rank"] = "certain";
    }
  }
  if (claims.fields.contains(kUnreachable)) {
    for (const Position position : claims.unreachable)
      json[key_of(kUnreachable)].push_back(to_json(position));
  }
  return json;
}

}  // namespace aam::reports
