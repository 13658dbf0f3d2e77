#include "aam/optimized/support/value_table.hpp"

namespace aam::optimized {

ValueTable::ValueTable(const Program& program)
    : program_(program),
      constant_ids_(program.constants().size()),
      primitive_ids_(program.primitive_count()) {
  values_.reserve(kTypeCount + program.size() / 4);
  for (unsigned type = 0; type < kTypeCount; ++type) add({Atom::any(static_cast<Type>(type))});
}

ValueId ValueTable::id_of(Atom atom) {
  if (atom.origin == Atom::Origin::kAny) return static_cast<ValueId>(atom.type);
  ValueId& id = (atom.origin == Atom::Origin::kConstant ? constant_ids_ : primitive_ids_)[atom.id];
  if (id == 0) id = add({atom});
  return id;
}

ValueId ValueTable::add(const Value& value) {
  const auto id = static_cast<ValueId>(values_.size());
  values_.push_back(value);
  if (id % IdSet::kWordBits == 0) masks_.emplace_back();
  masks_.back().present |= bit(value.atom.type);
  masks_.back().ids[static_cast<unsigned>(value.atom.type)] |= IdSet::word_of(id).bits;
  return id;
}

Types ValueTable::types_of(const IdSet& set) const {
  Types found = 0;
  for (const IdSet::Word word : set.words()) {
    const TypeMasks& masks = masks_[word.index];
    for (Types rest = masks.present & ~found; rest != 0; rest &= rest - 1) {
      if ((word.bits & masks.ids[static_cast<unsigned>(std::countr_zero(rest))]) != 0)
        found |= rest & -rest;
    }
  }
  return found;
}

std::optional<std::vector<Datum>> ValueTable::constants(const IdSet& set, Types among) const {
  std::vector<Datum> known;
  for (const IdSet::Word whole : set.words()) {
    const IdSet::Word word = only(whole, among);
    bool is_known =
        known.size() + static_cast<std::size_t>(std::popcount(word.bits)) <= kMaxConstants;
    IdSet::for_each(word, [&](ValueId id) {
      const auto constant = is_known ? program_.constant_of(values_[id].atom) : std::nullopt;
      is_known = constant.has_value();
      if (constant) known.push_back(*constant);
    });
    if (!is_known) return std::nullopt;
  }
  return known;
}

AtomSet ValueTable::atoms_of(const IdSet& set, Types kept) const {
  AtomSet atoms;
  if (set.empty()) return atoms;
  // The constants of a type are not worth listing beside "any value" of it.
  const IdSet::Word first = set.words()[0];
  const Types any_of = first.index == 0 ? static_cast<Types>(first.bits) & kept & types::kAny : 0;
  const auto list = [&](ValueId id) { atoms.push_back(values_[id].atom); };
  IdSet::for_each(any(any_of), list);
  for_each(set, kept & ~any_of, list);
  normalize(atoms);
  return atoms;
}

}  // namespace aam::optimized
