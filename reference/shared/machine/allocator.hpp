// alloc and tick (§2.1, §3.2): the parameter that makes one set of rules an interpreter or an
// analysis. Machines represent addresses and times as suits them; this says which are the same.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "aam/reference/shared/values/datum.hpp"

namespace aam {

// What an address is wanted for.
struct Slot {
  enum class Role : std::uint8_t {
    kVariable,      // `owner` is the variable
    kContinuation,  // the continuation of the expression `owner`
    kOperand,       // the value of the expression `owner`, while its call waits
    kPassed,        // argument `index` of a call that the primitive called at `owner` makes
    kCaptured,      // the continuation that the call `owner` captures
    kPrompt,        // the meta-continuation saved at `owner`
    kField,         // field `index` of an object made at `owner`
    kCell,          // the cell `owner` of an allocator that numbers its addresses
  };

  Role role = Role::kCell;
  std::uint32_t owner = 0;
  std::uint32_t index = 0;
  Type type = Type::kVoid;  // of the object, for a field
  std::uint16_t part = 0;   // which of the objects made there, for a field
  auto operator<=>(const Slot&) const = default;
};

class Allocator {
 public:
  static constexpr unsigned kMaxDepth = 16;

  static Allocator fresh() { return {Kind::kFresh, 0, 0, 0}; }
  // The same, with times that remember so many calls, though no address depends on them.
  static Allocator fresh_with_times(unsigned depth) { return {Kind::kFresh, depth, 0, 0}; }
  static Allocator kcfa(unsigned depth) { return {Kind::kCallStrings, depth, 0, 0}; }
  // m-CFA: the same times, with flat closures.
  static Allocator mcfa(unsigned depth) { return {Kind::kFlat, depth, 0, 0}; }
  static Allocator single() { return {Kind::kSingle, 0, 1, 0}; }
  static Allocator hash(std::uint32_t cells, std::uint64_t seed) {
    return {Kind::kHash, 0, cells, seed};
  }
  // "fresh", "0cfa", "1cfa" and so on, "m1", "m2" and so on, "single" or "hash:CELLS:SEED".
  static std::optional<Allocator> parse(std::string_view name);
  std::string name() const;

  // Whether each address is new, and so stands for one location. Only then may a write overwrite.
  bool is_fresh() const { return kind_ == Kind::kFresh; }
  // How many call sites a time remembers: tick keeps the latest so many.
  unsigned depth() const { return depth_; }
  // See FlatClosures.
  bool has_flat_closures() const { return kind_ == Kind::kFlat; }
  // Whether different slots can have one address.
  bool merges_slots() const { return cells_ != 0; }
  // Under finite allocation an address is this slot, paired with the time.
  Slot place(Slot wanted) const;

  // Whether `place` can give this.
  bool has_in_pool(Slot slot) const {
    return slot.role == Slot::Role::kCell ? slot.owner < cells_ : !merges_slots();
  }

  bool operator==(const Allocator&) const = default;

 private:
  enum class Kind : std::uint8_t { kFresh, kCallStrings, kFlat, kSingle, kHash };

  Allocator(Kind kind, unsigned depth, std::uint32_t cells, std::uint64_t seed)
      : kind_(kind), depth_(depth), cells_(cells), seed_(seed) {}

  Kind kind_;
  unsigned depth_;
  std::uint32_t cells_;
  std::uint64_t seed_;
};

}  // namespace aam
