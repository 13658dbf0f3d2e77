#include <fmt/core.h>

#include <algorithm>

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

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) > 0;
}

// An object, which notes each member that nobody has asked for as unchecked.
class Members {
 public:
  Members(const JsonInput& object, std::string path) : object_(object), path_(std::move(path)) {}

  std::optional<JsonInput> find(const char* key) {
    asked_.emplace_back(key);
    return object_.find(key);
  }
  JsonInput operator[](const char* key) {
    asked_.emplace_back(key);
    return object_[key];
  }
  // A place of 0 is read, so that it can be reported with its cause.
  Position position() {
    pass_over({"line", "column", "file"});
    return object_.position(0);
  }
  // For members that claim nothing about a run.
  void pass_over(std::initializer_list<std::string_view> keys) {
    asked_.insert(asked_.end(), keys);
  }

  void note_the_rest(Claims& claims) const {
    for (const std::string& key : object_.keys()) {
      if (std::ranges::count(asked_, key) == 0) claims.unchecked.insert(path_ + key);
    }
  }

 private:
  const JsonInput& object_;
  std::string path_;
  std::vector<std::string_view> asked_;
};

std::optional<Range> read_range(Members& atom) {
  const auto read = [&](const char* key, auto normalized, const char* wanted) {
    const auto member = atom.find(key);
    std::string numeral = member ? normalized(member->numeral()) : "";
    if (member && numeral.empty()) member->refuse(wanted);
    return numeral;
  };
  Range range{.min = read("min", real_numeral, "should be a real number"),
              .max = read("max", real_numeral, "should be a real number"),
              .modulus = read("modulus", integer_numeral, "should be an integer"),
              .remainder = read("remainder", integer_numeral, "should be an integer")};
  if (range.modulus.starts_with('-')) atom["modulus"].refuse("should not be negative");
  if (range.modulus == "1") range.remainder = "0";
  if (range.modulus.empty() && !range.remainder.empty())
    atom["remainder"].refuse(R"(needs a "modulus")");
  if (range.remainder.empty() && !range.modulus.empty())
    atom["modulus"].refuse(R"(needs a "remainder")");
  if (range.min == "-inf.0") range.min.clear();
  if (range.max == "+inf.0") range.max.clear();
  return range != Range() ? std::optional(range) : std::nullopt;
}

// The contents of an object are all that is said of them, wherever it is named.
void read_values(const JsonInput& array, const Place& place, const std::string& path,
                 Claims& claims) {
  Values& values = claims.values[place];
  for (const JsonInput& object : array.items()) {
    Members atom(object, path + "[].");
    Value value{atom["kind"].text()};
    if (!is_kind_of_value(value.kind))
      atom["kind"].refuse(
          fmt::format("is \"{}\", which is no kind of value", oracle::printable(value.kind)));
    // Each kind is told apart by its value, by its place, or not at all.
    if (is_among(value.kind, {"pair", "vector", "record", "promise", "procedure"}) &&
        (object.find("line") || object.find("column"))) {
      value.position = atom.position();
    } else if (is_among(value.kind,
                        {"boolean", "number", "char", "string", "symbol", "procedure"}) &&
               atom.find("value")) {
      value.value = atom["value"].text();
    }
    for (const char* field : {"car", "cdr", "elements"}) {
      if (!value.position || value.kind != (field[0] == 'c' ? "pair" : "vector")) continue;
      const Place inside{Field::kContents, *value.position, field};
      if (const auto held = atom.find(field)) read_values(*held, inside, path, claims);
    }
    const auto range = value.kind == "number" ? read_range(atom) : std::nullopt;
    atom.note_the_rest(claims);
    if (!value.value) value.range = range;
    // A constant outside its own range is no number at all.
    if (!range || !value.value || covers({{.kind = "number", .range = range}}, value))
      values.insert(std::move(value));
  }
}

void read_error(Members& error, Claims& claims) {
  const Position position = error.position();
  const auto kind = error.find("kind");
  claims.values[{Field::kErrors, position}].insert({kind ? kind->text() : "any"});
  error.pass_over({"message", "client", "from_client"});
  const auto rank = error.find("rank");
  if (rank && !is_among(rank->text(), {"seen", "certain", "possible"}))
    claims.unchecked.insert(fmt::format("errors[].rank \"{}\"", rank->text()));
  if (rank && rank->text() == "certain") claims.certain.insert(position);
}

void read_fact(Field field, const JsonInput& object, Claims& claims) {
  const std::string path = fmt::format("{}[].", key_of(field));
  Members fact(object, path);
  if (field == Field::kErrors) {
    read_error(fact, claims);
  } else if (field == Field::kUnreachable) {
    claims.unreachable.insert(fact.position());
  } else {
    const char* key = field == Field::kCalls ? "callees" : "values";
    const Place place{field, fact.position(), field == Field::kBindings ? fact["name"].text() : ""};
    read_values(fact[key], place, path + key, claims);
  }
  fact.note_the_rest(claims);
}

}  // namespace

Claims read_claims(const JsonInput& object) {
  using enum Field;
  Members top(object, "");
  if (const auto format = top.find("format"); format && format->number() != 1)
    format->refuse(fmt::format("is {}, and this aam reads format 1", format->number()));
  Claims claims;
  if (const auto complete = top.find("complete")) claims.is_complete = complete->boolean();
  for (const Field field : {kResult, kBindings, kCalls, kErrors, kUnreachable, kExpressions}) {
    const auto array = top.find(key_of(field));
    if (!array) continue;
    claims.fields.insert(field);
    if (field == kResult) {
      read_values(*array, {kResult}, key_of(field), claims);
      continue;
    }
    for (const JsonInput& fact : array->items()) read_fact(field, fact, claims);
  }
  if (claims.fields.empty() && claims.is_complete) {
    object.refuse(
        R"(has none of "result", "bindings", "calls", "errors", "unreachable" and "expressions")");
  }
  top.pass_over({"machine", "allocator", "limit", "stats", "why", "open"});
  top.note_the_rest(claims);
  return claims;
}

Claims read_claims(const Source& json) { return read_claims(JsonInput(json)); }

}  // namespace aam::outside
