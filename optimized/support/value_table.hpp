// Abstract values as dense ids, with a mask of the ids of each type so that sets of them can be
// filtered a word at a time.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "aam/optimized/support/id_set.hpp"
#include "aam/reference/shared/primitives/abstract_call.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam::optimized {

using ValueId = std::uint32_t;

struct Value {
  Atom atom;
  // The machine's own: a closure's environment, an object's fields or a continuation's address.
  std::uint32_t payload = 0;
  Shape shape = {};
};

// The id of "any value of a type" is the number of the type, so a set of types is also a word of
// ids.
class ValueTable {
 public:
  explicit ValueTable(const Program& program);

  static constexpr IdSet::Word any(Types types) { return {0, types}; }
  // A scalar or a primitive.
  ValueId id_of(Atom atom);
  // Any other value. The caller sees to it that each is added once.
  ValueId add(const Value& value);
  // Valid until the next new value.
  const Value& operator[](ValueId id) const { return values_[id]; }

  IdSet::Word only(IdSet::Word word, Types kept) const {
    std::uint64_t mask = 0;
    const TypeMasks& masks = masks_[word.index];
    for (Types rest = kept & masks.present; rest != 0; rest &= rest - 1) {
      mask |= masks.ids[static_cast<unsigned>(std::countr_zero(rest))];
    }
    return {word.index, word.bits & mask};
  }
  IdSet only(const IdSet& set, Types kept) const {
    if (kept == types::kAny) return set;
    return set.filtered([&](IdSet::Word word) { return only(word, kept); });
  }
  ValueId size() const { return static_cast<ValueId>(values_.size()); }
  template <typename Visit>
  void for_each(const IdSet& set, Types kept, const Visit& visit) const {
    for (const IdSet::Word word : set.words()) IdSet::for_each(only(word, kept), visit);
  }
  Types types_of(const IdSet& set) const;
  // As AbstractCall::constants.
  std::optional<std::vector<Datum>> constants(const IdSet& set, Types among) const;
  AtomSet atoms_of(const IdSet& set, Types kept = types::kAny) const;

 private:
  struct TypeMasks {
    Types present = 0;
    std::array<std::uint64_t, kTypeCount> ids{};
  };

  const Program& program_;
  std::vector<Value> values_;
  std::vector<TypeMasks> masks_;  // by word
  // Zero until first used, so that values used together have ids close together.
  std::vector<ValueId> constant_ids_;
  std::vector<ValueId> primitive_ids_;
};

}  // namespace aam::optimized
