#include "aam/properties/limp/search/sampler.hpp"

#include <algorithm>

namespace aam::properties {
namespace {

using limp::Scalar;
using limp::direct::Node;
using Form = limp::Production::Form;

constexpr std::uint64_t kCountless = std::uint64_t{1} << 31U;

}  // namespace

std::vector<Subterm> subterms_of(const limp::direct::Terms& terms, Ref whole, std::uint32_t sort) {
  constexpr std::size_t kMost = 20'000;
  std::vector<Subterm> all = {{whole, sort, 0, 0}};
  for (std::size_t next = 0; next < all.size() && all.size() < kMost; ++next) {
    const Ref term = all[next].term;
    if (term->tag == Node::kUnknown) continue;
    const limp::Production* production = terms.production_of(term, all[next].sort);
    const std::size_t stride = term->tag == Node::kTable ? 2 : 1;
    for (std::size_t i = stride - 1; production != nullptr && i < term->count; i += stride)
      all.push_back({(*term)[i], terms.spec.sort_of_part(*production, i), next, i});
  }
  return all;
}

Ref with_replaced(limp::direct::Terms& terms, std::span<const Subterm> all, std::size_t which,
                  Ref replacement) {
  for (; which != 0; which = all[which].parent)
    replacement = terms.with_part(all[all[which].parent].term, all[which].index, replacement);
  return replacement;
}

Ref everywhere(limp::direct::Terms& terms, Ref whole, Ref old, Ref replacement) {
  if (terms.equal(whole, old)) return replacement;
  Refs parts(whole->parts().begin(), whole->parts().end());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (whole->tag != Node::kTable || i % 2 == 1)
      parts[i] = everywhere(terms, parts[i], old, replacement);
  }
  return parts.empty() ? whole : terms.make(whole->tag, whole->head, parts);
}

Sampler::Sampler(limp::direct::Terms& terms, Random& random)
    : terms_(terms),
      spec_(terms.spec),
      random_(random),
      heights_(spec_.sorts.size(), kEndless),
      known_(spec_.externals.types.size()) {
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (std::size_t sort = 0; sort < heights_.size(); ++sort) {
      for (const limp::Production& production : spec_.sorts[sort].productions) {
        has_changed |= height(production) < heights_[sort];
        heights_[sort] = std::min(heights_[sort], height(production));
      }
    }
  }
  std::set<Scalar> known;
  for (const limp::External& type : spec_.externals.types)
    known.insert(type.samples.begin(), type.samples.end());
  for (const limp::Term& literal : spec_.literals) {
    if (literal.is(limp::Kind::kScalar)) known.insert(literal.scalar());
  }
  for (const Scalar& one : known) known_[one.external].push_back(terms.keep(terms.scalar(one)));
  for (const char letter : std::string_view("xyzwuvfghabcdemn"))
    symbols_.push_back(terms.keep(terms.scalar({Scalar::kSymbol, 0, {letter}})));
}

std::vector<std::uint32_t> Sampler::parts_of(const limp::Production& production) const {
  std::vector<std::uint32_t> sorts;
  while (production.form == Form::kVariant &&
         sorts.size() < spec_.variants[production.id].fields.size())
    sorts.push_back(spec_.sort_of_part(production, sorts.size()));
  return sorts;
}

int Sampler::height(const limp::Production& production) const {
  if (production.form == Form::kAddress ||
      (production.form == Form::kVariant && production.id == spec_.hole))
    return kEndless;
  int most = 0;
  for (std::size_t i = 0;
       production.form == Form::kVariant && i < spec_.variants[production.id].fields.size(); ++i)
    most = std::max(most, heights_[spec_.sort_of_part(production, i)] + 1);
  return most;
}

Ref Sampler::scalar(std::uint32_t external) {
  const std::size_t roll = random_.below(100);
  if (external == Scalar::kSymbol && (roll < 70 || known_[external].size() == 2))
    return symbols_[random_.below(std::min(static_cast<std::size_t>(names), symbols_.size()))];
  const Ref known = random_.pick(known_[external]);
  if (external != Scalar::kInteger || roll < 25) return known;
  if (roll < 35) return terms_.integer(known->number + (roll % 2 == 0 ? 1 : -1));
  if (roll < 38)
    return terms_.integer((std::int64_t{roll == 35 ? -1 : 1} * (1 << random_.between(3, 16))) +
                          random_.between(-1, 1));
  return terms_.integer(random_.between(roll < 48 ? -magnitude : 0, magnitude));
}

Ref Sampler::unused_symbol(std::span<const Subterm> parts) {
  const auto unused = std::ranges::find_if(symbols_, [&](Ref symbol) {
    return std::ranges::none_of(parts,
                                [&](const Subterm& one) { return terms_.equal(one.term, symbol); });
  });
  return unused != symbols_.end() ? *unused : random_.pick(symbols_);
}

Ref Sampler::term(std::uint32_t sort, int size) {
  const limp::Production* chosen = nullptr;
  int total = 0;
  for (const limp::Production& one : spec_.sorts[sort].productions) {
    // A variant of scalars alone, such as (var x), is as small as one with no parts.
    const int own = height(one);
    const bool is_leaf =
        own <= heights_[sort] ||
        (own == 1 && one.form == Form::kVariant && one.id != spec_.cons &&
         std::ranges::none_of(spec_.variants[one.id].fields,
                              [&](const limp::Field& field) { return field.sort == sort; }));
    const int weight = own >= kEndless ? 0 : is_leaf ? 1 : std::clamp(2 * size, 0, 10);
    total += weight;
    if (weight > 0 && random_.between(1, total) <= weight) chosen = &one;
  }
  if (chosen->form == Form::kExternal) return scalar(chosen->id);
  if (chosen->form == Form::kTable) {
    Ref table = terms_.make(Node::kTable, 0, {});
    const int entries = has_terms(chosen->sort) ? random_.between(0, std::clamp(size, 0, 12)) : 0;
    // Such keys are often the places in a program.
    const bool is_dense = chosen->id == Scalar::kInteger && random_.percent(70);
    for (int i = 0; i < entries; ++i) {
      const Ref key = is_dense ? terms_.integer(i) : scalar(chosen->id);
      table = terms_.extend(table, key, term(chosen->sort, (size - 1) / entries));
    }
    return table;
  }
  Refs parts;
  for (const std::size_t count = spec_.variants[chosen->id].fields.size(); parts.size() < count;) {
    const int share =
        parts.size() + 1 == count || size <= 1 ? size - 1 : random_.between(0, size - 1);
    const Ref part = parts.emplace_back(term(spec_.sort_of_part(*chosen, parts.size()), share));
    size -= part->tag == Node::kScalar ? 0 : std::max(share, 0);
  }
  return terms_.variant(chosen->id, parts);
}

std::uint64_t Sampler::count(const limp::Production& production, int size) {
  if (height(production) >= kEndless) return 0;
  if (production.form == Form::kVariant) return count(parts_of(production), size - 1);
  return size != 1                         ? 0
         : production.form == Form::kTable ? 1
                                           : std::min<std::size_t>(2, known_[production.id].size());
}

std::uint64_t Sampler::count(std::span<const std::uint32_t> sorts, int size) {
  if (sorts.empty() || size < std::ssize(sorts)) return sorts.empty() && size == 0 ? 1 : 0;
  const std::pair key(std::vector(sorts.begin(), sorts.end()), size);
  if (const auto found = counts_.find(key); found != counts_.end()) return found->second;
  std::uint64_t total = 0;
  for (int first = 1; first < size && sorts.size() > 1; ++first)
    total = std::min(total + count(sorts.first(1), first) * count(sorts.subspan(1), size - first),
                     kCountless);
  for (const limp::Production& production :
       sorts.size() == 1 ? spec_.sorts[sorts[0]].productions : std::vector<limp::Production>())
    total = std::min(total + count(production, size), kCountless);
  return counts_[key] = total;
}

Ref Sampler::nth_of(std::uint32_t sort, int size, std::uint64_t index) {
  auto production = spec_.sorts[sort].productions.begin();
  while (index >= count(*production, size)) index -= count(*production++, size);
  if (production->form == Form::kTable) return terms_.make(Node::kTable, 0, {});
  if (production->form == Form::kExternal && production->id == Scalar::kInteger)
    return terms_.integer(static_cast<std::int64_t>(index));
  if (production->form == Form::kExternal)
    return (production->id == Scalar::kSymbol ? symbols_ : known_[production->id])[index];
  Refs parts;
  add_nth(parts_of(*production), size - 1, index, parts);
  return terms_.variant(production->id, parts);
}

void Sampler::add_nth(std::span<const std::uint32_t> sorts, int size, std::uint64_t index,
                      Refs& into) {
  for (int first = 1; !sorts.empty(); ++first) {
    const std::uint64_t firsts = count(sorts.first(1), first);
    const std::uint64_t all = firsts * count(sorts.subspan(1), size - first);
    if (index < all) {
      into.push_back(nth_of(sorts[0], first, index % firsts));
      return add_nth(sorts.subspan(1), size - first, index / firsts, into);
    }
    index -= all;
  }
}

Refs Sampler::nth(std::span<const std::uint32_t> sorts, std::uint64_t index) {
  constexpr int kLargest = 40;
  Refs found;
  for (int size = 1; size <= kLargest && found.empty() && index < kCountless;
       index -= count(sorts, size++)) {
    if (index < count(sorts, size)) add_nth(sorts, size, index, found);
  }
  return found;
}

}  // namespace aam::properties
