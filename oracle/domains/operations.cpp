#include "aam/oracle/domains/operations.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace aam::domains {
namespace {

using enum Operation;

struct OperationRow {
  std::string_view name;
  std::size_t arity = 2;
};

// In the order of the enumeration.
constexpr OperationRow kOperationRows[] = {
    {"of", 0},     {"leq"},         {"join"},           {"top", 0},      {"bottom", 0},
    {"meet"},      {"widen"},       {"narrow"},         {"+"},           {"-"},
    {"*"},         {"quotient"},    {"remainder"},      {"modulo"},      {"min"},
    {"max"},       {"bitwise-and"}, {"bitwise-ior"},    {"bitwise-xor"}, {"arithmetic-shift"},
    {"negate", 1}, {"abs", 1},      {"bitwise-not", 1}, {"assume <"},    {"assume <="},
    {"assume ="},  {"assume !="},   {"assume >="},      {"assume >"}};
static_assert(std::size(kOperationRows) == static_cast<std::size_t>(kGreater) + 1);

// The low bits of a product are right even if it overflows, and a machine keeps no others.
std::optional<Integer> product(Integer x, Integer y, const ValueType& type) {
  Integer low = 0;
  if (__builtin_mul_overflow(x, y, &low) && type.width == 0) return std::nullopt;
  return low;
}

std::optional<Integer> shifted(Integer x, Integer amount, const ValueType& type) {
  constexpr Integer kFarthest = 126;
  const auto places = static_cast<unsigned>(std::min(magnitude(amount), kFarthest));
  return amount < 0 ? x >> places : product(x, Integer{1} << places, type);
}

std::optional<Integer> unwrapped_result(Operation operation, Integer x, Integer y,
                                        const ValueType& type) {
  if (y == 0 && (operation == kQuotient || operation == kRemainder || operation == kModulo))
    return std::nullopt;
  switch (operation) {
    case kAdd: return x + y;
    case kSubtract: return x - y;
    case kMultiply: return product(x, y, type);
    case kQuotient: return x / y;
    case kRemainder: return x % y;
    case kModulo: return (x % y + y) % y;
    case kMin: return std::min(x, y);
    case kMax: return std::max(x, y);
    case kAnd: return x & y;
    case kIor: return x | y;
    case kXor: return x ^ y;
    case kShift: return shifted(x, y, type);
    case kNegate: return -x;
    case kAbs: return magnitude(x);
    case kNot: return ~x;
    default: return std::nullopt;
  }
}

}  // namespace

std::string to_string(Integer value) { return fmt::format("{}", value); }

std::optional<Integer> parse_integer(std::string_view decimal) {
  const bool is_negative = decimal.starts_with('-');
  decimal.remove_prefix(is_negative ? 1 : 0);
  if (decimal.empty()) return std::nullopt;
  Integer value = 0;
  for (const char digit : decimal) {
    if (digit < '0' || digit > '9' || value > (kLargest - (digit - '0')) / 10) return std::nullopt;
    value = 10 * value + (digit - '0');
  }
  return is_negative ? -value : value;
}

std::optional<ValueType> ValueType::named(std::string_view name) {
  if (name == "integer") return ValueType();
  if (!name.starts_with('s') && !name.starts_with('u')) return std::nullopt;
  const Integer width = parse_integer(name.substr(1)).value_or(0);
  if (width < 1 || width > 64) return std::nullopt;
  const Integer count = Integer{1} << width;
  const Integer least = name[0] == 's' ? -count / 2 : 0;
  return ValueType{.width = static_cast<unsigned>(width),
                   .is_signed = name[0] == 's',
                   .least = least,
                   .most = least + count - 1};
}

std::string ValueType::name() const {
  return width == 0 ? "integer" : fmt::format("{}{}", is_signed ? 's' : 'u', width);
}

Integer ValueType::wrapped(Integer value) const {
  if (width == 0) return value;
  const Integer count = Integer{1} << width;
  const Integer low = value & (count - 1);
  return is_signed && low >= count / 2 ? low - count : low;
}

std::span<const Operation> operations() {
  static constexpr auto kAll = [] {
    std::array<Operation, std::size(kOperationRows)> all{};
    for (std::size_t i = 0; i < all.size(); ++i) all[i] = static_cast<Operation>(i);
    return all;
  }();
  return kAll;
}

std::string_view name_of(Operation operation) {
  return kOperationRows[static_cast<std::size_t>(operation)].name;
}

std::optional<Operation> operation_named(std::string_view name) {
  const auto found = std::ranges::find(operations(), name, name_of);
  return found != operations().end() ? std::optional(*found) : std::nullopt;
}

std::size_t arity(Operation operation) {
  return kOperationRows[static_cast<std::size_t>(operation)].arity;
}

std::optional<Integer> result_of(Operation arithmetic, Integer x, Integer y,
                                 const ValueType& type) {
  const auto result = unwrapped_result(arithmetic, x, y, type);
  if (!result || !type.has(type.wrapped(*result))) return std::nullopt;
  return type.wrapped(*result);
}

bool comparison_holds(Operation assume, Integer x, Integer y) {
  switch (assume) {
    case kLess: return x < y;
    case kLessOrEqual: return x <= y;
    case kEqual: return x == y;
    case kNotEqual: return x != y;
    case kGreaterOrEqual: return x >= y;
    default: return x > y;
  }
}

}  // namespace aam::domains
