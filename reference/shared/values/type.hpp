// The run-time types of Scheme, and sets of them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace aam {

// Every value has exactly one type. The order matters: see the ranges in `types`.
enum class Type : std::uint8_t {
  kFalse,
  kTrue,
  kNull,
  kVoid,
  kEof,
  kInteger,  // exact
  kRatio,    // exact and not an integer
  kFloat,
  kComplex,  // always inexact
  kChar,
  kSymbol,
  kString,
  kBytevector,
  kInputPort,
  kOutputPort,
  kPair,
  kVector,
  kRecord,
  kPromise,
  kValues,  // what `values` returns for any count but one
  kProcedure,
};
inline constexpr unsigned kTypeCount = static_cast<unsigned>(Type::kProcedure) + 1;

// A set of types, one bit each.
using Types = std::uint32_t;

constexpr Types bit(Type type) { return Types{1} << static_cast<unsigned>(type); }
constexpr bool contains(Types set, Type type) { return (set & bit(type)) != 0; }

namespace types {
inline constexpr Types kFalse = bit(Type::kFalse);
inline constexpr Types kTrue = bit(Type::kTrue);
inline constexpr Types kNull = bit(Type::kNull);
inline constexpr Types kVoid = bit(Type::kVoid);
inline constexpr Types kEof = bit(Type::kEof);
inline constexpr Types kInteger = bit(Type::kInteger);
inline constexpr Types kRatio = bit(Type::kRatio);
inline constexpr Types kFloat = bit(Type::kFloat);
inline constexpr Types kComplex = bit(Type::kComplex);
inline constexpr Types kChar = bit(Type::kChar);
inline constexpr Types kSymbol = bit(Type::kSymbol);
inline constexpr Types kString = bit(Type::kString);
inline constexpr Types kBytevector = bit(Type::kBytevector);
inline constexpr Types kInputPort = bit(Type::kInputPort);
inline constexpr Types kOutputPort = bit(Type::kOutputPort);
inline constexpr Types kPair = bit(Type::kPair);
inline constexpr Types kVector = bit(Type::kVector);
inline constexpr Types kRecord = bit(Type::kRecord);
inline constexpr Types kPromise = bit(Type::kPromise);
inline constexpr Types kValues = bit(Type::kValues);
inline constexpr Types kProcedure = bit(Type::kProcedure);

inline constexpr Types kAny = (Types{1} << kTypeCount) - 1;
inline constexpr Types kBoolean = kFalse | kTrue;
inline constexpr Types kTruthy = kAny & ~kFalse;
inline constexpr Types kExact = kInteger | kRatio;
inline constexpr Types kReal = kExact | kFloat;
inline constexpr Types kNumber = kReal | kComplex;
inline constexpr Types kList = kPair | kNull;
inline constexpr Types kPort = kInputPort | kOutputPort;
// Types with one value.
inline constexpr Types kSingleton = kBoolean | kNull | kVoid | kEof;
// Types whose values hold other values, which an analysis keeps in its store.
inline constexpr Types kObject = kPair | kVector | kRecord | kPromise | kValues;
// Types that an analysis can stand for with "any value of this type".
inline constexpr Types kScalar = kAny & ~(kObject | kProcedure);
}  // namespace types

// The `kind` of a value of this type in reports: "boolean", "number", "pair" and so on.
std::string_view kind_name(Type type);

// A phrase for messages, such as "a pair" or "an exact integer".
std::string describe_types(Types set);

}  // namespace aam
