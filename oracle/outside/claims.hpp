// Facts as the JSON of `aam analyze` has them: by line and column, with nothing of our core
// language. An outside analyzer, a baseline and an exported suite all speak so.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "aam/oracle/outside/json_input.hpp"
#include "aam/oracle/outside/number_set.hpp"
#include "aam/oracle/verdict.hpp"
#include "aam/reference/shared/machine/run.hpp"

namespace aam::outside {

inline constexpr Types kManyValued =
    types::kNumber | types::kChar | types::kString | types::kSymbol;

// A set of values or, at the place of an error, a kind of error.
struct Value {
  std::string kind;
  std::optional<std::string> value = {};
  std::optional<Position> position = {};
  std::optional<Range> range = {};  // of a number that has no value
  auto operator<=>(const Value&) const = default;
};
using Values = std::set<Value>;

// The contents of the objects that are made at a place are named "car", "cdr" or "elements".
enum class Field : std::uint8_t {
  kBindings,
  kCalls,
  kErrors,
  kResult,
  kUnreachable,
  kExpressions,
  kContents,
  kCertain
};
// Of a field up to kExpressions: its name in the JSON.
const char* key_of(Field field);

struct Place {
  Field field;
  Position position = {};
  std::string name = {};  // of a variable
  auto operator<=>(const Place&) const = default;
};

struct Claims {
  bool is_complete = true;
  std::set<Field> fields = {};  // of the others, nothing is said
  // A place that is not here has no values, unless it is an expression or contents.
  std::map<Place, Values> values = {};
  std::set<Position> unreachable = {};
  std::set<Position> certain = {};       // the errors whose expression fails whenever it is reached
  std::set<std::string> unchecked = {};  // fields that mean nothing to us, such as "calls[].pure"

  const Values& at(const Place& place) const;
};

// Such as "3:9 x", and "1, any number, procedure 2:1".
std::string describe(const Place& place);
std::string describe(const Values& values, Field field);
// That these fields went unchecked, as a clause.
std::string describe_unchecked(const std::set<std::string>& fields);

// Whether `cover` has all that `value` stands for.
bool covers(const Values& cover, const Value& value);

Claims claims_of(const Program& program, const Run& analysis);

// These throw InputError.
Claims read_claims(const JsonInput& object);
Claims read_claims(const Source& json);

struct Comparison {
  enum class Trend : std::uint8_t { kFiner, kCoarser, kIncomparable };
  struct Difference {
    Place place;
    Trend trend;
    std::string before;
    std::string after;
  };

  oracle::Precision precision;
  std::vector<Difference> differences;
};

// How `after` stands to `before`, in the fields that both have.
Comparison compare(const Program& program, const Claims& before, const Claims& after);

}  // namespace aam::outside
