// What an abstract domain of integers may be asked, and what each operation means on values.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace aam::domains {

__extension__ using Integer = __int128;
// No value is further from zero, so that a sum of two cannot overflow.
inline constexpr Integer kLargest = (Integer{1} << 126U) - 1;

std::string to_string(Integer value);
std::optional<Integer> parse_integer(std::string_view decimal);
constexpr Integer magnitude(Integer value) { return value < 0 ? -value : value; }

// The integers, or those of a machine, which wrap around.
struct ValueType {
  unsigned width = 0;  // none for the integers
  bool is_signed = true;
  // The values that a domain can be asked about.
  Integer least = -kLargest;
  Integer most = kLargest;

  // From "integer", "s1" to "s64", or "u1" to "u64".
  static std::optional<ValueType> named(std::string_view name);
  std::string name() const;
  bool has(Integer value) const { return least <= value && value <= most; }
  Integer wrapped(Integer value) const;
};

enum class Operation : std::uint8_t {
  kOf,
  kLeq,
  kJoin,
  kTop,
  kBottom,
  kMeet,
  kWiden,
  kNarrow,
  kAdd,
  kSubtract,
  kMultiply,
  kQuotient,
  kRemainder,
  kModulo,
  kMin,
  kMax,
  kAnd,
  kIor,
  kXor,
  kShift,
  kNegate,
  kAbs,
  kNot,
  kLess,
  kLessOrEqual,
  kEqual,
  kNotEqual,
  kGreaterOrEqual,
  kGreater,
};

std::span<const Operation> operations();
// As the protocol has it, such as "join", "+" or "assume <".
std::string_view name_of(Operation operation);
std::optional<Operation> operation_named(std::string_view name);
// How many elements it takes.
std::size_t arity(Operation operation);

constexpr bool is_required(Operation operation) { return operation <= Operation::kJoin; }
constexpr bool is_assume(Operation operation) { return operation >= Operation::kLess; }
constexpr bool is_arithmetic(Operation operation) {
  return operation >= Operation::kAdd && !is_assume(operation);
}

// Nothing if it is an error, or if the type cannot hold it. An operation of one value ignores `y`.
std::optional<Integer> result_of(Operation arithmetic, Integer x, Integer y, const ValueType& type);
bool comparison_holds(Operation assume, Integer x, Integer y);

}  // namespace aam::domains
