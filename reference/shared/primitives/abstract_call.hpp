// Abstract Δ: what the abstract meaning of a primitive can say, and how a machine runs one.
//
// A meaning speaks of whole sets of values, so no machine enumerates a product of arguments. One
// machine may compute each set at once; another may keep it up to date as the store grows, and run
// the meaning again when an answer that it read has changed. A meaning must therefore be monotone:
// given larger sets, it has every effect that it had before.
#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/values/atom.hpp"
#include "aam/reference/shared/values/primitive.hpp"

namespace aam {

class Program;

// A set of abstract values, in the keeping of the machine.
enum class Flow : std::uint32_t {};

// The layout of an abstract object. Each field has an address.
struct Shape {
  Type type = Type::kPair;
  std::uint32_t size = 0;
  std::uint32_t tag = 0;    // tells record types apart
  bool is_summary = false;  // a vector of unknown length, whose one field is all its elements
  auto operator<=>(const Shape&) const = default;
};

// Picks fields from the objects of one type.
struct Selector {
  static constexpr std::uint32_t kEveryField = std::numeric_limits<std::uint32_t>::max();

  Type type = Type::kPair;
  std::uint32_t field = kEveryField;
  std::uint32_t tag = 0;

  // The fields that it picks from an object, as a half-open range.
  constexpr std::pair<std::uint32_t, std::uint32_t> fields_of(const Shape& shape) const {
    if (shape.type != type || shape.tag != tag) return {0, 0};
    if (shape.is_summary || field == kEveryField) return {0, shape.size};
    return {field, field < shape.size ? field + 1 : field};
  }
  // The booleans that may answer whether an object has what it picks. None for another type.
  constexpr Types found_in(const Shape& shape) const {
    if (shape.type != type) return 0;
    if (shape.is_summary) return types::kBoolean;
    const bool found = shape.tag == tag && (field == kEveryField || field < shape.size);
    return found ? types::kTrue : types::kFalse;
  }
};

inline constexpr Shape kPairShape{Type::kPair, 2};
inline constexpr Selector kCar{Type::kPair, 0};
inline constexpr Selector kCdr{Type::kPair, 1};

// A set with more constants than this is not looked into.
inline constexpr std::size_t kMaxConstants = 16;

class AbstractCall {
 public:
  AbstractCall(const Program& in, const Primitive* callee, std::span<const Flow> given,
               bool last_repeats)
      : program(in), self(callee), arguments(given), repeats(last_repeats) {}
  AbstractCall(const AbstractCall&) = delete;
  AbstractCall& operator=(const AbstractCall&) = delete;
  virtual ~AbstractCall() = default;

  const Program& program;
  const Primitive* self;  // null while a quoted datum is being built
  std::span<const Flow> arguments;
  // After `apply` of a list of unknown length: the last argument stands for one or more.
  bool repeats;

  Flow operator[](std::size_t index) const { return arguments[index]; }
  std::size_t count() const { return arguments.size(); }

  // Checks the signature and runs the meaning of `self`.
  void run();

  // Reading sets.
  virtual Types types_of(Flow flow) = 0;
  // The members of these types, if each is a single known scalar and they are few.
  virtual std::optional<std::vector<Datum>> constants(Flow flow, Types among) = 0;

  // Deriving sets.
  virtual Flow just(Atom atom) = 0;
  virtual Flow any(Types scalars) = 0;
  virtual Flow only(Flow flow, Types kept) = 0;
  virtual Flow either(Flow first, Flow second) = 0;
  virtual Flow load(Flow objects, Selector selector) = 0;
  // The union of Selector::found_in over the objects.
  virtual Flow found(Flow objects, Selector selector) = 0;
  // The set, its cdrs, their cdrs and so on.
  virtual Flow tails(Flow lists) = 0;

  // Effects. `part` tells apart the objects that one call makes.
  virtual Flow make(Shape shape, std::uint16_t part) = 0;
  virtual void store(Flow objects, Selector selector, Flow values) = 0;
  virtual void give(Flow results) = 0;
  virtual void fail(ErrorKind kind) = 0;
  virtual Flow continuation() = 0;
  virtual void tail_call(Flow procedures, std::span<const Flow> operands, bool last_repeats) = 0;
};

// A new list of `elements`, in parts from 0 up. The last may repeat.
Flow make_list(AbstractCall& call, std::span<const Flow> elements, bool last_repeats, Flow tail);

// The abstract value of a quoted pair or vector.
Flow make_literal(AbstractCall& call, Datum datum);

}  // namespace aam
