#include "aam/optimized/limp/direct/terms.hpp"

#include <algorithm>

namespace aam::limp::direct {
namespace {

bool comes_before(Ref left, Ref right) {
  return std::pair(left->head, left->number) < std::pair(right->head, right->number);
}

// Where the key is, or belongs.
std::size_t place_of(Ref table, Ref key) {
  std::size_t low = 0;
  for (std::size_t high = table->count / 2; low < high;) {
    const std::size_t middle = (low + high) / 2;
    if (comes_before((*table)[2 * middle], key)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return 2 * low;
}

}  // namespace

Terms::Terms(const Spec& of, RecursionBudget& meter) : spec(of), meter_(meter) {
  for (const int truth : {0, 1})
    booleans_.at(static_cast<std::size_t>(truth)) =
        keep(make(Node::kScalar, Scalar::kBoolean, {}, truth));
}

Node* Terms::Arena::copy(const Node& node) {
  Node* made = nodes.take(1);
  *made = node;
  made->slots = slots.take(node.count);
  std::copy_n(node.slots, node.count, made->slots);
  return made;
}

Ref Terms::make(Node::Tag tag, std::uint32_t head, std::span<const Ref> parts,
                std::int64_t number) {
  constexpr std::uint64_t kOdd = 0x9E3779B97F4A7C15;
  Ref* slots = young_.slots.take(parts.size());
  std::uint64_t hash = (std::uint64_t{head} * 8 + tag +
                        (tag == Node::kScalar ? static_cast<std::uint64_t>(number) * 1021 : 0)) *
                       kOdd;
  unsigned flags = tag >= Node::kUnknown   ? Node::kHasUnknown
                   : tag == Node::kAddress ? Node::kHasAddress
                                           : 0;
  if (tag == Node::kVariant && head == spec.hole) flags = Node::kHasHole;
  unsigned depth = 0;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Ref part = slots[i] = parts[i];
    if (part == nullptr) continue;
    hash = (hash ^ (hash >> 29U) ^ part->hash) * kOdd;
    flags |= part->flags;
    // A field that mkV would put in the store starts a new term.
    if (part->depth >= depth && (tag != Node::kVariant || !spec.variants[head].fields[i].stored))
      depth = part->depth + 1U;
  }
  if (depth > 1000) check_shape(depth, 0);
  Node* made = young_.nodes.take(1);
  *made = {tag,
           static_cast<std::uint8_t>(flags & ~unsigned{Node::kIsKept}),
           static_cast<std::uint16_t>(depth),
           head,
           static_cast<std::uint32_t>(parts.size()),
           static_cast<std::uint32_t>(hash >> 32U),
           number,
           slots};
  return made;
}

Ref Terms::with_part(Ref whole, std::size_t index, Ref part) {
  Refs parts(whole->parts().begin(), whole->parts().end());
  parts[index] = part;
  return make(whole->tag, whole->head, parts);
}

Ref Terms::scalar(const Scalar& value) {
  if (value.external == Scalar::kInteger) return integer(value.number);
  if (value.external == Scalar::kBoolean) return boolean(value.number != 0);
  meter_.work(value.text.size() / 64);
  const auto [entry, is_new] = scalar_numbers_.try_emplace(value, std::ssize(scalars_));
  if (is_new) scalars_.push_back(value);
  return make(Node::kScalar, value.external, {}, entry->second);
}

Scalar Terms::scalar_of(Ref term) const {
  if (term->head == Scalar::kInteger || term->head == Scalar::kBoolean)
    return {term->head, term->number};
  return scalars_[static_cast<std::size_t>(term->number)];
}

Ref Terms::list(std::span<const Ref> elements) {
  Ref made = variant(spec.nil, {});
  for (std::size_t i = elements.size(); i-- > 0;)
    made = variant(spec.cons, std::array{elements[i], made});
  return made;
}

Refs Terms::elements(Ref list) const {
  Refs all;
  for (; list->is_variant(spec.cons); list = (*list)[1]) all.push_back((*list)[0]);
  return all;
}

Ref Terms::lookup(Ref table, Ref key) {
  const std::size_t place = place_of(table, key);
  return place < table->count && !comes_before(key, (*table)[place]) ? (*table)[place + 1]
                                                                     : nullptr;
}

Ref Terms::extend(Ref table, Ref key, Ref value) {
  const std::size_t place = place_of(table, key);
  const auto after = table->parts().subspan(place + (lookup(table, key) != nullptr ? 2 : 0));
  absl::InlinedVector<Ref, 32> entries(table->slots, table->slots + place);
  if (value != nullptr) entries.insert(entries.end(), {key, value});
  entries.insert(entries.end(), after.begin(), after.end());
  meter_.work(entries.size() / 16);
  return make(Node::kTable, 0, entries);
}

// The last part is taken by the loop, so a long list needs no stack.
bool Terms::equal_within(Ref left, Ref right) {
  for (; left != right; left = left->parts().back(), right = right->parts().back()) {
    meter_.work();
    if (left->tag != right->tag || left->head != right->head || left->count != right->count ||
        left->number != right->number || left->tag >= Node::kUnknown)
      return false;
    if (left->count == 0) return true;
    for (std::size_t i = 0; i + 1 < left->count; ++i) {
      if (!equal((*left)[i], (*right)[i])) return false;
    }
  }
  return true;
}

const Production* Terms::production_of(Ref term, std::uint32_t sort) const {
  using enum Production::Form;
  constexpr Production::Form kForms[] = {kVariant, kExternal, kTable,  kAddress,
                                         kVariant, kTable,    kAddress};
  return spec.production_in(sort, kForms[term->tag], term->head);
}

bool Terms::is_of_sort(Ref term, std::uint32_t sort) {
  meter_.work();
  const Production* production = production_of(term, sort);
  if (production == nullptr) return false;
  for (std::size_t i = 0; i < term->count; ++i) {
    const bool is_key = term->tag == Node::kTable && i % 2 == 0 && sort != spec.any_sort;
    if (is_key ? (*term)[i]->head != production->id
               : !is_of_sort((*term)[i], spec.sort_of_part(*production, i)))
      return false;
  }
  return true;
}

Ref Terms::from(const Term& term) {
  if (term.is(Kind::kScalar)) return keep(scalar(term.scalar()));
  Refs parts;
  for (const Term& part : term.parts()) parts.push_back(from(part));
  if (term.is(Kind::kVariant)) return keep(variant(static_cast<std::uint32_t>(term.head()), parts));
  std::vector<std::array<Ref, 2>> entries;
  for (std::size_t i = 0; i < parts.size(); i += 2) entries.push_back({parts[i], parts[i + 1]});
  std::ranges::sort(entries, comes_before, [](const auto& entry) { return entry[0]; });
  for (std::size_t i = 0; i < parts.size(); ++i) parts[i] = entries[i / 2].at(i % 2);
  return keep(make(Node::kTable, 0, parts));
}

Ref Terms::keep(Ref term) {
  if (term->has(Node::kIsKept)) return term;
  Node* made = kept_.copy(*term);
  made->flags |= Node::kIsKept;
  for (Ref& part : std::span(made->slots, made->count)) part = keep(part);
  return made;
}

// Cells are filled in afterwards, and a part goes behind an address where the term is getting deep.
State Terms::to_state(Ref term, const Cells& cells) {
  constexpr int kDeepest = 400;
  constexpr std::uint64_t kWorkForATerm = 32;
  State state;
  std::vector<std::pair<Term, Ref>> unfilled;
  absl::flat_hash_map<Ref, Term> done;
  std::map<std::int64_t, Term> addresses;
  const auto new_cell = [&](Ref contents) {
    Term address(Kind::kLabel, state.store.size());
    state.store[address];
    if (contents != nullptr) unfilled.emplace_back(address, contents);
    return address;
  };
  const auto convert = [&](const auto& self, Ref node, int depth) -> Term {
    LengthyWork::spend(kWorkForATerm);
    if (node->tag == Node::kScalar) return Term(scalar_of(node));
    if (const auto found = done.find(node); found != done.end()) return found->second;
    if (node->tag == Node::kAddress) {
      const auto index = static_cast<std::size_t>(node->number);
      if (!addresses.contains(node->number))
        addresses[node->number] = new_cell(index < cells.size() ? cells[index] : nullptr);
      return {Kind::kExplicit, 0, {addresses[node->number]}};
    }
    std::vector<Term> parts;
    for (const Ref part : node->parts()) {
      const bool is_stored =
          node->tag == Node::kVariant && spec.variants[node->head].fields[parts.size()].stored;
      const bool is_apart =
          is_stored && part->count > 0 && (depth > kDeepest || done.contains(part));
      parts.push_back(is_apart ? Term(Kind::kImplicit, 0, {new_cell(part)})
                               : self(self, part, depth + 1));
    }
    const Term made(node->tag == Node::kVariant ? Kind::kVariant : Kind::kTable, node->head,
                    std::move(parts));
    return done[node] = made.is(Kind::kTable) ? Term(made.table()) : made;
  };
  state.term = convert(convert, term, 0);
  for (std::size_t filled = 0; filled < unfilled.size();) {
    const auto [address, contents] = unfilled[filled++];
    Term held = convert(convert, contents, 0);
    state.store[address].contents = std::move(held);
  }
  return state;
}

// Breadth first, so it needs no stack, and so the order does not depend on what is shared.
void Terms::copy(Ref& term, Cells& cells, std::uint8_t only_with) {
  copies_.clear();
  std::vector<std::int64_t> numbers(cells.size(), -1);
  Cells live;
  live.reserve(cells.size());
  std::vector<Ref*> pending = {&term};
  for (std::size_t next = 0; next < pending.size(); ++next) {
    Ref& place = *pending[next];
    if (place == nullptr || place->has(Node::kIsKept) || (place->flags & only_with) != only_with)
      continue;
    const auto [entry, is_new] = copies_.try_emplace(place);
    if (is_new) {
      Node* made = young_.copy(*place);
      entry->second = made;
      for (Ref& part : std::span(made->slots, made->count)) pending.push_back(&part);
      if (const auto old = static_cast<std::size_t>(made->number); made->tag == Node::kAddress) {
        if (numbers[old] < 0) {
          numbers[old] = std::ssize(live);
          pending.push_back(&live.emplace_back(cells[old]));
        }
        made->number = numbers[old];
      }
    }
    place = entry->second;
  }
  const std::size_t visited = pending.size() + cells.size();
  cells = std::move(live);
  meter_.work(visited / 4);
}

void Terms::collect(std::span<std::pair<Ref, Cells>> states) {
  std::swap(young_, spare_);
  young_.clear();
  for (auto& [term, cells] : states) copy(term, cells, 0);
  next_collection_ = 16 + 4 * (young_.nodes.chunks_used() + young_.slots.chunks_used());
}

}  // namespace aam::limp::direct
