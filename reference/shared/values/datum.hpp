// A concrete Scheme value: one tagged word, which may point to a cell in a Heap.
#pragma once

#include <bit>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "aam/reference/shared/values/type.hpp"

namespace aam {

// Names an expression of a program.
using Label = std::uint32_t;
inline constexpr Label kMaxLabel = (Label{1} << 24U) - 1;

struct Cell;
struct Primitive;

class Datum {
 public:
  static constexpr std::int64_t kMaxFixnum = (std::int64_t{1} << 62U) - 1;
  static constexpr std::int64_t kMinFixnum = -kMaxFixnum - 1;

  // The unspecified value.
  constexpr Datum() : Datum(immediate(Type::kVoid, 0)) {}

  static constexpr Datum only_value_of(Type singleton) { return immediate(singleton, 0); }
  static constexpr Datum boolean(bool truth) {
    return only_value_of(truth ? Type::kTrue : Type::kFalse);
  }
  static constexpr Datum null() { return only_value_of(Type::kNull); }
  static constexpr Datum eof() { return only_value_of(Type::kEof); }
  // Not a Scheme value: what a machine may keep in a variable that awaits its definition.
  static constexpr Datum undefined() { return immediate(Type::kVoid, 1); }
  static constexpr Datum character(char32_t code) { return immediate(Type::kChar, code); }
  static constexpr Datum fixnum(std::int64_t number) {
    return Datum((static_cast<std::uint64_t>(number) << 1U) | 1U);
  }
  // Symbols are interned for the life of the process.
  static Datum symbol(std::string_view name);
  static Datum of(const Primitive& primitive) { return tagged(&primitive, kPrimitiveTag); }
  static Datum of(Cell* cell) { return tagged(cell, kCellTag); }

  static constexpr bool fits_fixnum(std::int64_t number) {
    return number >= kMinFixnum && number <= kMaxFixnum;
  }

  inline Type type() const;
  bool is(Type expected) const { return type() == expected; }
  inline bool is_cell_of(Type expected) const;
  constexpr bool is_fixnum() const { return (bits_ & 1U) != 0; }
  constexpr bool is_cell() const { return (bits_ & kTagMask) == kCellTag; }
  constexpr bool is_primitive() const { return (bits_ & kTagMask) == kPrimitiveTag; }
  constexpr bool is_false() const { return *this == boolean(false); }
  constexpr bool is_null() const { return *this == null(); }
  bool is_pair() const { return is_cell_of(Type::kPair); }

  constexpr std::int64_t as_fixnum() const { return static_cast<std::int64_t>(bits_) >> 1; }
  constexpr char32_t as_char() const { return static_cast<char32_t>(bits_ >> kPayloadShift); }
  const std::string& as_symbol() const { return *untagged<const std::string>(kSymbolTag); }
  const Primitive& as_primitive() const { return *untagged<const Primitive>(kPrimitiveTag); }
  Cell& cell() const { return *untagged<Cell>(kCellTag); }
  inline double as_float() const;
  // The fields of a pair, vector, record, promise, ratio or procedure.
  inline std::span<Datum> slots() const;
  inline std::span<char32_t> chars() const;
  inline std::span<std::uint8_t> bytes() const;
  Datum& car() const { return slots()[0]; }
  Datum& cdr() const { return slots()[1]; }

  constexpr std::uint64_t bits() const { return bits_; }
  // Identity. The order is arbitrary, and differs from run to run.
  constexpr auto operator<=>(const Datum&) const = default;

 private:
  static constexpr std::uint64_t kTagMask = 7;  // odd tags belong to fixnums
  static constexpr std::uint64_t kCellTag = 0;
  static constexpr std::uint64_t kImmediateTag = 2;
  static constexpr std::uint64_t kPrimitiveTag = 4;
  static constexpr std::uint64_t kSymbolTag = 6;
  static constexpr unsigned kTypeShift = 3;
  static constexpr unsigned kPayloadShift = 8;

  constexpr explicit Datum(std::uint64_t bits) : bits_(bits) {}
  static constexpr Datum immediate(Type type, std::uint64_t payload) {
    return Datum((payload << kPayloadShift) | (static_cast<std::uint64_t>(type) << kTypeShift) |
                 kImmediateTag);
  }
  static Datum tagged(const void* pointer, std::uint64_t tag) {
    return Datum(std::bit_cast<std::uint64_t>(pointer) | tag);
  }
  template <typename T>
  T* untagged(std::uint64_t tag) const {
    return std::bit_cast<T*>(bits_ - tag);
  }

  std::uint64_t bits_;
};

// The header of a value in a Heap. Its payload follows it.
struct alignas(8) Cell {
  Cell(Type of, Label made_at, std::size_t size)
      : type(of), site(made_at & kMaxLabel), length(static_cast<std::uint32_t>(size)) {}

  Type type : 5;
  bool literal : 1 = false;  // part of a program's text: never moved, freed or changed
  bool moved : 1 = false;    // for a collector: the first payload word is the new copy
  bool variant : 1 = false;  // a negative big integer; a procedure that is a continuation
  Label site : 24;           // the expression that made it
  std::uint32_t length;      // characters of a string, bytes of a bytevector, otherwise words

  template <typename T>
  T* payload() {
    return static_cast<T*>(static_cast<void*>(this + 1));
  }
  bool holds_data() const {
    return contains(types::kObject | types::kProcedure | types::kRatio, type);
  }
  static constexpr std::size_t payload_words(Type of, std::size_t length) {
    const std::size_t in_a_word = of == Type::kBytevector ? 8 : 1;
    const std::size_t words =
        of == Type::kString ? (length + 1) / 2 : (length + in_a_word - 1) / in_a_word;
    return words == 0 ? 1 : words;
  }
};
static_assert(sizeof(Cell) == sizeof(Datum));

inline Type Datum::type() const {
  if (is_fixnum()) return Type::kInteger;
  switch (bits_ & kTagMask) {
    case kCellTag: return cell().type;
    case kPrimitiveTag: return Type::kProcedure;
    case kSymbolTag: return Type::kSymbol;
    default: return static_cast<Type>((bits_ & ((1U << kPayloadShift) - 1)) >> kTypeShift);
  }
}
inline bool Datum::is_cell_of(Type expected) const { return is_cell() && cell().type == expected; }
inline double Datum::as_float() const { return *cell().payload<double>(); }
inline std::span<Datum> Datum::slots() const { return {cell().payload<Datum>(), cell().length}; }
inline std::span<char32_t> Datum::chars() const {
  return {cell().payload<char32_t>(), cell().length};
}

inline std::span<std::uint8_t> Datum::bytes() const {
  return {cell().payload<std::uint8_t>(), cell().length};
}

inline std::u32string_view text_of(Datum string) {
  return {string.chars().data(), string.chars().size()};
}

// Scheme's eqv? and equal?. The second terminates on cyclic data.
bool eqv(Datum left, Datum right);
bool equal(Datum left, Datum right);

}  // namespace aam
