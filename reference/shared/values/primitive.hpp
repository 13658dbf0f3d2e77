// Δ, the primitives. Each is one row of one table, with its concrete and its abstract meaning.
// This is Δ as a parameter: a value may be a primitive, and the expander finds them by name. The
// rows themselves are in reference/shared/primitives.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>

#include "aam/reference/shared/values/datum.hpp"

namespace aam {

struct ConcreteCall;
class AbstractCall;

// The arguments that a primitive takes. Both meanings may assume that these were checked.
class Signature {
 public:
  static constexpr std::size_t kMaxPositions = 4;

  constexpr Signature then(Types type) const {
    Signature longer = optional(type);
    ++longer.fewest_;
    return longer;
  }
  constexpr Signature optional(Types type) const {
    Signature longer = *this;
    longer.types_[longer.most_++] = type;
    return longer;
  }
  constexpr Signature rest(Types type) const {
    Signature longer = *this;
    for (std::size_t i = most_; i < kMaxPositions; ++i) longer.types_[i] = type;
    longer.most_ = std::numeric_limits<std::uint32_t>::max();
    return longer;
  }
  // One more optional argument, of the type of the fourth.
  constexpr Signature fifth() const {
    Signature longer = *this;
    ++longer.most_;
    return longer;
  }
  static constexpr Signature exactly(std::uint32_t count) {
    Signature fixed = Signature().rest(types::kAny);
    fixed.fewest_ = fixed.most_ = count;
    return fixed;
  }

  constexpr bool accepts(std::size_t count) const { return count >= fewest_ && count <= most_; }
  constexpr Types at(std::size_t index) const { return types_[std::min(index, kMaxPositions - 1)]; }
  constexpr std::size_t fewest() const { return fewest_; }

 private:
  std::array<Types, kMaxPositions> types_{};
  std::uint32_t fewest_ = 0;
  std::uint32_t most_ = 0;
};

template <typename... Each>
constexpr Signature takes(Each... each) {
  Signature signature;
  ((signature = signature.then(each)), ...);
  return signature;
}

using PrimitiveId = std::uint32_t;

struct Primitive {
  // Programs cannot name a primitive that starts with '%'. Those serve the expander and prelude.
  std::string_view name;
  Signature signature;
  Datum (*concrete)(ConcreteCall&);
  void (*abstract)(AbstractCall&);
  Types tests = 0;  // for a type predicate: the types of which it is true

  PrimitiveId id = 0;
  // For the procedures that define-record-type makes.
  struct Record {
    std::string_view name;
    std::uint32_t tag = 0;
    std::uint32_t size = 0;
    std::uint32_t field = 0;
  } record = {};

  // What analyses of the text must know. None goes by the name, which a program chooses for the
  // procedures of its records.
  bool changes_an_argument = false;  // it writes to the data that is its first argument
  bool is_equivalence = false;       // it is true of two values only if they have the same type
  bool opens_a_port = false;
  bool uses_a_port = false;     // it opens, takes or gives one, or has a current one for a default
  bool names_a_file = false;    // by its first argument
  bool sees_the_world = false;  // its result may depend on input, files, the clock or the seed
};

// The table, indexed by id.
std::span<const Primitive> primitives();
// Null if there is none.
const Primitive* find_primitive(std::string_view name);
// For a name that is known to be in the table.
const Primitive& primitive(std::string_view name);
// Whether it came with R7RS. A program may well have a procedure of its own by such a name.
bool is_from_r7rs(const Primitive& row);

// Whether it may call a procedure in place of returning, as `apply` does.
bool transfers_control(const Primitive& primitive);

// The procedures of one record type. The constructor fills the first `count` fields.
Primitive record_constructor(std::string_view name, Primitive::Record record, std::uint32_t count);
Primitive record_predicate(std::string_view name, Primitive::Record record);
Primitive record_accessor(std::string_view name, Primitive::Record record);
Primitive record_modifier(std::string_view name, Primitive::Record record);
std::string_view record_name(Datum record);

}  // namespace aam
