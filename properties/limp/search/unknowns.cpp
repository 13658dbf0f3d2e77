#include "aam/properties/limp/search/unknowns.hpp"

#include <algorithm>

#include "aam/reference/shared/limp/spec_reader.hpp"

namespace aam::properties {

using limp::Pattern;
using limp::direct::Node;

Ref Unknowns::resolved(Ref term) {
  while (term->tag == Node::kUnknown && (*term)[0] != nullptr) term = (*term)[0];
  return term;
}

bool Unknowns::are_ground(std::span<const Ref> terms) {
  evaluator_.meter.work();
  return std::ranges::all_of(terms, [&](Ref part) {
    const Ref term = resolved(part);
    return !term->has(Node::kHasUnknown) ||
           (term->tag != Node::kUnknown && term->tag != Node::kBox && are_ground(term->parts()));
  });
}

std::optional<int> Unknowns::size_wanted(Ref term) {
  term = resolved(term);
  if (term->tag != Node::kUnknown || term->number == 0) return std::nullopt;
  return static_cast<int>(term->number - 1);
}

Ref Unknowns::as_known(Ref term) {
  term = resolved(term);
  if (!term->has(Node::kHasUnknown) || term->tag == Node::kUnknown || term->tag == Node::kBox)
    return term;
  evaluator_.meter.work();
  Refs parts;
  for (const Ref part : term->parts()) parts.push_back(as_known(part));
  if (term->tag == Node::kEntry && parts[2]->tag == Node::kTable)
    return terms_.extend(parts[2], parts[0], parts[1]);
  return std::ranges::equal(parts, term->parts()) ? term
                                                  : terms_.make(term->tag, term->head, parts);
}

void Unknowns::set(Ref place, Ref value) {
  trail_.emplace_back(place, std::exchange(place->slots[0], value));
}

void Unknowns::undo(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back())
    trail_.back().first->slots[0] = trail_.back().second;
}

bool Unknowns::occurs(Ref unknown, Ref term) {
  term = resolved(term);
  if (!term->has(Node::kHasUnknown) || term->tag == Node::kUnknown || term->tag == Node::kBox)
    return term == unknown;
  evaluator_.meter.work();
  return std::ranges::any_of(term->parts(), [&](Ref part) { return occurs(unknown, part); });
}

bool Unknowns::bind(Ref unknown, Ref term) {
  if (term->tag == Node::kUnknown) {
    if (spec_.sorts[unknown->head].productions.size() < spec_.sorts[term->head].productions.size())
      std::swap(unknown, term);
  } else if ((unknown->head != spec_.any_sort &&
              terms_.production_of(term, unknown->head) == nullptr) ||
             occurs(unknown, term)) {
    return false;
  }
  set(unknown, term);
  return true;
}

bool Unknowns::unify(Ref left, Ref right) {
  evaluator_.meter.work();
  left = resolved(left);
  right = resolved(right);
  if (left == right) return true;
  if (left->tag == Node::kUnknown) return bind(left, right);
  if (right->tag == Node::kUnknown) return bind(right, left);
  if (!left->has(Node::kHasUnknown) && !right->has(Node::kHasUnknown))
    return terms_.equal(left, right);
  // Two maps may have been built in different orders. The evaluator has the last word.
  if (left->tag == Node::kEntry || right->tag == Node::kEntry) return true;
  return left->tag == right->tag && left->tag != Node::kBox && left->head == right->head &&
         std::ranges::equal(left->parts(), right->parts(),
                            [&](Ref one, Ref other) { return unify(one, other); });
}

bool Unknowns::fit(const Pattern& pattern, Ref term, limp::direct::Slots& slots) {
  term = resolved(term);
  const bool is_open = term->tag == Node::kUnknown;
  switch (pattern.form) {
    case Pattern::Form::kWild: return true;
    case Pattern::Form::kAddress: return is_open || term->tag == Node::kBox;
    case Pattern::Form::kLiteral: return unify(term, evaluator_.literal(pattern.id));
    case Pattern::Form::kName:
      if (pattern.is_repeat && !unify(slots[pattern.id], term)) return false;
      slots[pattern.id] = term;
      return fit(pattern.parts[0], term, slots);
    case Pattern::Form::kExternal:
      if (!is_open) return term->is_scalar(pattern.id);
      if (spec_.production_in(term->head, limp::Production::Form::kExternal, pattern.id) == nullptr)
        return false;
      set(term, make(*limp::number_of(spec_.sorts, spec_.externals.types[pattern.id].name)));
      return true;
    case Pattern::Form::kVariant: break;
  }
  if (is_open) {
    const limp::Production* production =
        spec_.production_in(term->head, limp::Production::Form::kVariant, pattern.id);
    if (production == nullptr) return false;
    Refs parts;
    while (parts.size() < pattern.parts.size())
      parts.push_back(make(spec_.sort_of_part(*production, parts.size())));
    const Ref made = terms_.variant(pattern.id, parts);
    set(std::exchange(term, made), made);
  }
  return term->is_variant(pattern.id) &&
         std::ranges::equal(pattern.parts, term->parts(),
                            [&](const Pattern& part, Ref own) { return fit(part, own, slots); });
}

auto Unknowns::would_fit(const Pattern& pattern, Ref term) -> Fit {
  term = resolved(term);
  if (pattern.form == Pattern::Form::kWild) return Fit::kSurely;
  if (pattern.form == Pattern::Form::kName)
    return std::min(would_fit(pattern.parts[0], term),
                    pattern.is_repeat ? Fit::kPerhaps : Fit::kSurely);
  if (term->tag == Node::kUnknown || pattern.form == Pattern::Form::kAddress) return Fit::kPerhaps;
  if (pattern.form == Pattern::Form::kExternal)
    return term->is_scalar(pattern.id) ? Fit::kSurely : Fit::kNever;
  if (pattern.form == Pattern::Form::kLiteral)
    return terms_.equal(term, evaluator_.literal(pattern.id)) ? Fit::kSurely : Fit::kNever;
  Fit worst = term->is_variant(pattern.id) ? Fit::kSurely : Fit::kNever;
  for (std::size_t i = 0; i < pattern.parts.size() && worst != Fit::kNever; ++i)
    worst = std::min(worst, would_fit(pattern.parts[i], (*term)[i]));
  return worst;
}

Ref Unknowns::filled(Ref term, std::uint32_t sort) {
  evaluator_.meter.work();
  term = resolved(term);
  if (!term->has(Node::kHasUnknown)) return term;
  if (term->tag == Node::kUnknown) {
    if (spec_.sorts[term->head].productions.size() < spec_.sorts[sort].productions.size())
      sort = term->head;
    if (!sampler_.has_terms(sort)) return nullptr;
    const int size = spare_size > 0 && spec_.sorts[sort].productions.front().form !=
                                           limp::Production::Form::kExternal
                         ? random_.between(0, spare_size)
                         : 0;
    spare_size -= size / 2;
    set(term, sampler_.term(sort, size));
    return (*term)[0];
  }
  const limp::Production* production = terms_.production_of(term, sort);
  if (production == nullptr || term->tag == Node::kBox) return nullptr;
  Refs parts;
  for (const Ref part : term->parts()) {
    const bool is_rest = term->tag == Node::kEntry && parts.size() == 2;
    if (is_rest && is_unknown(part)) set(resolved(part), terms_.make(Node::kTable, 0, {}));
    if (parts.emplace_back(filled(
            part, is_rest ? sort : spec_.sort_of_part(*production, parts.size()))) == nullptr)
      return nullptr;
  }
  if (term->tag != Node::kEntry) return terms_.make(term->tag, term->head, parts);
  return parts[2]->tag == Node::kTable ? terms_.extend(parts[2], parts[0], parts[1]) : nullptr;
}

}  // namespace aam::properties
