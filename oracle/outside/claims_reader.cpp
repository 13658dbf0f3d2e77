#include <fmt/core.h>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/outside/claims.hpp"

namespace aam::outside {
namespace {

bool is_kind_of_value(const std::string& kind) {
  for (unsigned type = 0; type < kTypeCount; ++type) {
    if (kind_name(static_cast<Type>(type)) == kind) return true;
  }
  return false;
}

// The contents of an object are all that is said of them, wherever it is named.
void read_values(const JsonInput& array, const Place& place, Claims& claims) {
  Values& values = claims.values[place];
  for (const JsonInput& atom : array.items()) {
    Value value{atom["kind"].text()};
    if (!is_kind_of_value(value.kind))
      atom["kind"].refuse(
          fmt::format("is \"{}\", which is no kind of value", oracle::printable(value.kind)));
    // Each kind is told apart by its value, by its place, or not at all. The rest is decoration.
    const bool has_place = value.kind == "pair" || value.kind == "vector" ||
                           value.kind == "record" || value.kind == "promise" ||
                           value.kind == "procedure";
    const bool has_value = value.kind == "boolean" || value.kind == "number" ||
                           value.kind == "char" || value.kind == "string" ||
                           value.kind == "symbol" || value.kind == "procedure";
    if (has_place && (atom.find("line") || atom.find("column"))) {
      value.position = atom.position();
    } else if (has_value && atom.find("value")) {
      value.value = atom["value"].text();
    }
    for (const char* field : {"car", "cdr", "elements"}) {
      if (!value.position || value.kind != (field[0] == 'c' ? "pair" : "vector")) continue;
      const Place inside{Field::kContents, *value.position, field};
      if (const auto held = atom.find(field)) read_values(*held, inside, claims);
    }
    values.insert(std::move(value));
  }
}

}  // namespace

Claims read_claims(const JsonInput& object) {
  using enum Field;
  if (const auto format = object.find("format"); format && format->number() != 1)
    format->refuse(fmt::format("is {}, and this aam reads format 1", format->number()));
  Claims claims;
  if (const auto complete = object.find("complete")) claims.is_complete = complete->boolean();
  const auto entries = [&](Field field, const char* key) {
    const auto array = object.find(key);
    if (array) claims.fields.insert(field);
    return array ? array->items() : std::vector<JsonInput>();
  };
  if (const auto result = object.find("result")) {
    claims.fields.insert(kResult);
    read_values(*result, {kResult}, claims);
  }
  for (const JsonInput& one : entries(kBindings, "bindings"))
    read_values(one["values"], {kBindings, one.position(), one["name"].text()}, claims);
  for (const JsonInput& one : entries(kCalls, "calls"))
    read_values(one["callees"], {kCalls, one.position()}, claims);
  for (const JsonInput& one : entries(kErrors, "errors"))
    claims.values[{kErrors, one.position()}].insert(
        {one.find("kind") ? one["kind"].text() : "any"});
  for (const JsonInput& one : entries(kUnreachable, "unreachable"))
    claims.unreachable.insert(one.position());
  if (claims.fields.empty() && claims.is_complete)
    object.refuse(R"(has none of "result", "bindings", "calls", "errors" and "unreachable")");
  return claims;
}

Claims read_claims(const Source& json) { return read_claims(JsonInput(json)); }

}  // namespace aam::outside
