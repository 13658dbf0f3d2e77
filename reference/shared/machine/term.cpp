#include "aam/reference/shared/machine/term.hpp"

#include <algorithm>

#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam {
namespace {

// A number of 32 bits, two of 8 and one of 16, in one word.
std::uint64_t pack(std::uint32_t id, Type type, auto tag, std::uint16_t part = 0) {
  return id | (static_cast<std::uint64_t>(type) << 32U) | (static_cast<std::uint64_t>(tag) << 40U) |
         (std::uint64_t{part} << 48U);
}
Type type_in(std::uint64_t packed) {
  return static_cast<Type>(static_cast<std::uint8_t>(packed >> 32U));
}
std::uint8_t tag_in(std::uint64_t packed) { return static_cast<std::uint8_t>(packed >> 40U); }

}  // namespace

void Terms::grow() {
  constexpr std::size_t kFirstSize = 1024;
  table_.assign(std::max(kFirstSize, 4 * table_.size()), 0);
  nodes_.reserve(table_.size() / 2);
  parts_.reserve(table_.size());
  for (std::uint32_t id = 0; id < nodes_.size(); ++id) {
    std::size_t place = nodes_[id].hash;
    while (table_[place & (table_.size() - 1)] != 0) ++place;
    table_[place & (table_.size() - 1)] = id + 1;
  }
}

Term Terms::make(Head head, std::uint64_t number, std::span<const Term> parts) {
  ++requests_;
  if (2 * nodes_.size() >= table_.size()) grow();
  std::uint64_t sum = number * 64 + static_cast<std::uint64_t>(head);
  for (const Term part : parts)
    sum = (sum ^ (sum >> 29U)) * 0x9E3779B97F4A7C15U + static_cast<std::uint64_t>(part);
  const auto hash = static_cast<std::uint32_t>(mix(sum));
  for (std::size_t place = hash;; ++place) {
    std::uint32_t& entry = table_[place & (table_.size() - 1)];
    if (entry == 0) {
      nodes_.push_back({number, hash, static_cast<std::uint32_t>(parts_.size()),
                        static_cast<std::uint32_t>(parts.size()), head});
      parts_.insert(parts_.end(), parts.begin(), parts.end());
      entry = static_cast<std::uint32_t>(nodes_.size());
      return Term{entry - 1};
    }
    const Node& known = nodes_[entry - 1];
    if (known.hash == hash && known.head == head && known.number == number &&
        std::ranges::equal(parts, std::span(parts_).subspan(known.first_part, known.arity))) {
      return Term{entry - 1};
    }
  }
}

Term Terms::time(std::span<const Label> sites, Permissions denied) {
  std::vector<Term> parts;
  for (const Label site : sites) parts.push_back(make(Head::kNumber, site));
  return make(Head::kTime, denied, parts);
}

Term Terms::address(Slot slot, std::span<const Label> sites) {
  const std::uint64_t packed = pack(slot.owner, slot.type, slot.role, slot.part);
  if (slot.role == Slot::Role::kCell) return make(Head::kAddress, packed);
  return make(Head::kAddress, packed, {make(Head::kNumber, slot.index), time(sites)});
}

Slot Terms::slot_of(Term address) const {
  const std::uint64_t packed = number(address);
  return {static_cast<Slot::Role>(tag_in(packed)), label(address),
          arity(address) == 0 ? 0 : label(part(address, 0)), type_in(packed),
          static_cast<std::uint16_t>(packed >> 48U)};
}

Term Terms::atom(Atom atom) { return make(Head::kAtom, pack(atom.id, atom.type, atom.origin)); }

Term Terms::object(Atom atom, std::span<const Term> fields) {
  return make(Head::kObject, pack(atom.id, atom.type, atom.origin), fields);
}

Atom Terms::atom_of(Term value) const {
  if (head(value) == Head::kDatum) value = part(value, 0);
  return {type_in(number(value)), static_cast<Atom::Origin>(tag_in(number(value))), label(value)};
}

Term Terms::datum(Datum value) {
  const Atom known_as = program.atom_of(value);
  const bool says_more = contains(types::kNumber | types::kChar | types::kSymbol, known_as.type);
  if (known_as.origin != Atom::Origin::kAny || !says_more) return atom(known_as);
  std::string text = write(value);
  const std::uint64_t hash = std::hash<std::string>{}(text);
  texts_.try_emplace(hash, std::move(text));
  return make(Head::kDatum, hash, {atom(known_as)});
}

Term Terms::frame(Label expr, std::size_t index, Term env, std::span<const Term> operands,
                  Term tail, Term time) {
  return make(Head::kFrame, expr,
              {make(Head::kNumber, index), env, make(Head::kList, 0, operands), tail, time});
}

Term Terms::apply(Label site, Term callee, std::span<const Term> arguments, Term kont, Term time,
                  bool is_direct, bool repeats) {
  return make(Head::kApply, site,
              {callee, make(Head::kList, 0, arguments), kont, time,
               make(Head::kNumber, (is_direct ? 0U : 1U) + (repeats ? 2U : 0U))});
}

Term Terms::fault(Failure failure) {
  return make(Head::kFault, failure.site,
              {make(Head::kNumber, static_cast<std::uint64_t>(failure.kind))});
}

}  // namespace aam
