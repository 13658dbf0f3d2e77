#include "aam/properties/limp/search/variation.hpp"

#include <algorithm>

namespace aam::properties {

using limp::Production;
using limp::direct::Node;

bool Variation::is_collection(Ref term) const {
  return term->tag == Node::kTable || term->is_variant(spec_.nil) || term->is_variant(spec_.cons);
}

bool Variation::is_of_names(std::uint32_t sort) const {
  const std::vector<Production>& all = spec_.sorts[sort].productions;
  return all.size() == 1 && all[0].form == Production::Form::kExternal &&
         all[0].id == limp::Scalar::kSymbol;
}

std::optional<std::size_t> Variation::some_part(std::span<const Subterm> parts, Filter is_wanted) {
  absl::InlinedVector<std::size_t, 64> wanted;
  absl::InlinedVector<std::uint32_t, 16> sorts;
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (parts[i].term->tag == Node::kUnknown || !is_wanted(parts[i])) continue;
    wanted.push_back(i);
    if (std::ranges::count(sorts, parts[i].sort) == 0) sorts.push_back(parts[i].sort);
  }
  if (wanted.empty()) return std::nullopt;
  if (sorts.size() > 1 && random_.percent(50)) {
    const std::uint32_t sort = random_.pick(sorts);
    const auto others =
        std::ranges::remove_if(wanted, [&](std::size_t i) { return parts[i].sort != sort; });
    wanted.erase(others.begin(), others.end());
  }
  return random_.pick(wanted);
}

Ref Variation::hole(std::uint32_t sort) {
  constexpr int kSizes[] = {0, 0, 1, 1, 2, 2, 3, 4, 6};
  return unknowns_.make(sort, random_.pick(kSizes));
}

Ref Variation::borrowed(std::span<const Subterm> parts, std::uint32_t sort) {
  const auto which = some_part(parts, [&](const Subterm& part) { return part.sort == sort; });
  return which ? parts[*which].term : nullptr;
}

Ref Variation::name(std::uint32_t sort) {
  const std::size_t roll = random_.below(100);
  if (const Ref old = roll < 55 ? borrowed(parts_, sort) : nullptr) return old;
  if (roll >= 85) return sampler_.scalar(limp::Scalar::kSymbol);
  return sampler_.unused_symbol(parts_);
}

Ref Variation::outline(std::uint32_t sort, int depth) {
  if (is_of_names(sort)) return random_.percent(85) ? name(sort) : hole(sort);
  if (const Production* list = spec_.production_in(sort, Production::Form::kVariant, spec_.cons)) {
    Refs elements;
    while (depth > 0 && elements.size() < 2 && random_.percent(35))
      elements.push_back(outline(list->sort, depth - 1));
    return terms_.list(elements);
  }
  const std::vector<Production>& all = spec_.sorts[sort].productions;
  const Production& chosen = random_.pick(all);
  if (chosen.form == Production::Form::kTable) return terms_.make(Node::kTable, 0, {});
  if (chosen.form != Production::Form::kVariant || (all.size() > 1 && depth < 2)) {
    const Ref old = random_.percent(30) ? borrowed(parts_, sort) : nullptr;
    return old != nullptr ? old : hole(sort);
  }
  Refs fields;
  for (const limp::Field& field : spec_.variants[chosen.id].fields)
    fields.push_back(outline(field.sort, std::min(depth, 1)));
  return terms_.variant(chosen.id, fields);
}

Ref Variation::like(Ref term, std::uint32_t sort) {
  if (term->is_scalar(limp::Scalar::kSymbol)) return name(sort);
  const Production* production =
      term->tag == Node::kVariant ? terms_.production_of(term, sort) : nullptr;
  if (is_collection(term) && random_.percent(term->count == 0 ? 100 : 30)) {
    if (const Ref longer = grown({term, sort, 0, 0})) return longer;
  }
  if (production == nullptr || term->count == 0) return hole(sort);
  if (term->is_variant(spec_.cons) && random_.percent(30)) return (*term)[1];
  const std::size_t changed = random_.below(term->count);
  for (std::size_t i = 0; i < term->count; ++i) {
    const std::uint32_t own = spec_.sort_of_part(*production, i);
    const bool is_name_or_list = is_of_names(own) || is_collection((*term)[i]);
    if (i == changed) {
      term = terms_.with_part(term, i, random_.percent(75) ? like((*term)[i], own) : hole(own));
    } else if (!is_name_or_list && !term->is_variant(spec_.cons) && random_.percent(35)) {
      term = terms_.with_part(term, i, hole(own));
    }
  }
  return term;
}

Ref Variation::element(std::uint32_t sort) {
  const std::size_t roll = random_.below(100);
  if (const Ref old = roll < 45 ? borrowed(parts_, sort) : nullptr)
    return roll < 8 ? old : like(old, sort);
  return roll < 85 ? outline(sort, spec_.sorts[sort].productions.size() > 1 ? 1 : 2) : hole(sort);
}

Ref Variation::grown(const Subterm& part) {
  const bool is_table = part.term->tag == Node::kTable;
  const Production* shape = spec_.production_in(
      part.sort, is_table ? Production::Form::kTable : Production::Form::kVariant, spec_.cons);
  if (shape == nullptr || !sampler_.has_terms(shape->sort)) return nullptr;
  if (!is_table) return terms_.variant(spec_.cons, std::array{element(shape->sort), part.term});
  const auto of_keys =
      std::ranges::find(spec_.sorts, spec_.externals.types[shape->id].name, &limp::Sort::name);
  const auto sort = static_cast<std::uint32_t>(of_keys - spec_.sorts.begin());
  const Ref key = is_of_names(sort) ? name(sort) : sampler_.scalar(shape->id);
  return terms_.extend(part.term, key, element(shape->sort));
}

// A variant that has the part in one field. Another field may have its like, as the arms of a
// conditional do.
Ref Variation::around(const Subterm& part) {
  const Production& outer = random_.pick(spec_.sorts[part.sort].productions);
  if (outer.form != Production::Form::kVariant) return nullptr;
  Refs fields;
  absl::InlinedVector<std::size_t, 4> places;
  for (std::size_t i = 0; i < spec_.variants[outer.id].fields.size(); ++i) {
    const std::uint32_t sort = spec_.sort_of_part(outer, i);
    const Production* list = spec_.production_in(sort, Production::Form::kVariant, spec_.cons);
    fields.push_back(hole(sort));
    if (sort == part.sort || (list != nullptr && list->sort == part.sort)) places.push_back(i);
  }
  for (bool is_first = true; !places.empty() && (is_first || random_.percent(40));
       is_first = false) {
    std::swap(places[random_.below(places.size())], places.back());
    Ref& field = fields[places.back()];
    places.pop_back();
    const Ref inner = is_first ? part.term : like(part.term, part.sort);
    field = field->head == part.sort
                ? inner
                : terms_.variant(spec_.cons, std::array{inner, unknowns_.make(field->head, 0)});
    if (places.empty()) return terms_.variant(outer.id, fields);
  }
  const bool has_part =
      std::ranges::any_of(fields, [](Ref one) { return !Unknowns::is_unknown(one); });
  return has_part ? terms_.variant(outer.id, fields) : nullptr;
}

// It is a `let` if it has a field for the term, and otherwise a function that some other variant
// may apply.
Ref Variation::binding(const limp::Binder& binder, Ref name, Ref term, const Subterm& body) {
  const auto holding = [&](Ref part, std::uint32_t sort) {
    const Production* list = spec_.production_in(sort, Production::Form::kVariant, spec_.cons);
    if (list != nullptr && list->sort == body.sort) return terms_.list({&part, 1});
    return sort == body.sort ? part : nullptr;
  };
  // Fills each field that can hold a term with the next of these, while there are any.
  const auto made_of = [&](std::uint32_t variant, Refs fields, Refs& parts) {
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const std::uint32_t sort = spec_.variants[variant].fields[i].sort;
      if (fields[i] == nullptr && !parts.empty()) {
        fields[i] = holding(parts.back(), sort);
        if (fields[i] != nullptr) parts.pop_back();
      }
      if (fields[i] == nullptr) fields[i] = unknowns_.make(sort, 0);
    }
    return terms_.variant(variant, fields);
  };
  const std::vector<limp::Field>& shape = spec_.variants[binder.variant].fields;
  Refs fields(shape.size());
  fields[binder.field] = named(name, shape[binder.field].sort, binder.path);
  const std::uint32_t scope = binder.scope.back();
  if (scope == binder.field) return nullptr;
  fields[scope] = holding(body.term, shape[scope].sort);
  if (fields[scope] == nullptr) return nullptr;
  Refs parts = {term};
  const Ref function = made_of(binder.variant, fields, parts);
  if (parts.empty()) return function;
  for (int tries = 0; tries < 8; ++tries) {
    const Production& outer = random_.pick(spec_.sorts[body.sort].productions);
    if (outer.form != Production::Form::kVariant || spec_.variants[outer.id].fields.size() != 2)
      continue;
    parts = {term, function};
    const Ref applied = made_of(outer.id, Refs(2), parts);
    if (parts.empty()) return applied;
  }
  return nullptr;
}

Ref Variation::named(Ref name, std::uint32_t sort, std::span<const limp::Binder::Step> path) {
  if (const Production* list = spec_.production_in(sort, Production::Form::kVariant, spec_.cons))
    return terms_.list(std::array{named(name, list->sort, path)});
  if (path.empty()) return name;
  Refs fields;
  for (const limp::Field& field : spec_.variants[path[0].variant].fields)
    fields.push_back(fields.size() == path[0].field ? named(name, field.sort, path.subspan(1))
                                                    : unknowns_.make(field.sort, 0));
  return terms_.variant(path[0].variant, fields);
}

// Gives a name to a term within the part, best one that is there twice. What that term makes, such
// as a cell or a tag, is then made once and used in both places.
Ref Variation::shared(const Subterm& part) {
  if (spec_.binders.empty() || part.term->has(Node::kHasUnknown)) return nullptr;
  const limp::Binder& binder = random_.pick(spec_.binders);
  const auto is_of_sort = [&](std::uint32_t variant) {
    return spec_.production_in(part.sort, Production::Form::kVariant, variant) != nullptr;
  };
  if (!is_of_sort(binder.variant) || !is_of_sort(binder.occurrence)) return nullptr;
  const std::vector<Subterm> inner = subterms_of(terms_, part.term, part.sort);
  const auto is_candidate = [&](const Subterm& one) {
    return one.sort == part.sort && !one.term->is_variant(binder.occurrence);
  };
  const auto is_repeated = [&](const Subterm& one) {
    return is_candidate(one) && std::ranges::count_if(inner, [&](const Subterm& other) {
                                  return terms_.equal(one.term, other.term);
                                }) > 1;
  };
  auto which = random_.percent(80) ? some_part(inner, is_repeated) : std::nullopt;
  if (!which) which = some_part(inner, is_candidate);
  if (!which) return nullptr;
  const Ref term = inner[*which].term;
  const Ref name = sampler_.unused_symbol(parts_);
  const Ref body =
      everywhere(terms_, part.term, term, terms_.variant(binder.occurrence, {&name, 1}));
  return binding(binder, name, term, {body, part.sort, 0, 0});
}

Ref Variation::changed(const Subterm& part, Ref other) {
  const std::size_t roll = random_.below(100);
  if (is_of_names(part.sort)) return roll < 80 ? name(part.sort) : nullptr;
  if (roll < 6) return borrowed(subterms_of(terms_, part.term, part.sort), part.sort);
  if (roll < 16) return borrowed(parts_, part.sort);
  if (roll < 28) return borrowed(subterms_of(terms_, other, parts_[0].sort), part.sort);
  if (roll < 50) return around(part);
  return roll < 65 ? like(part.term, part.sort) : nullptr;
}

Ref Variation::changed_once(Ref other) {
  const Ref whole = parts_[0].term;
  const auto with = [&](std::size_t which, Ref made) {
    return with_replaced(terms_, parts_, which, made != nullptr ? made : hole(parts_[which].sort));
  };
  const auto is_list = [&](const Subterm& part) { return is_collection(part.term); };
  const auto is_use = [&](const Subterm& part) {
    return part.parent == 0 && &part != parts_.data() && !is_list(part);
  };
  const bool has_declarations =
      whole->tag == Node::kVariant && spec_.sorts[parts_[0].sort].productions.size() == 1 &&
      std::ranges::any_of(whole->parts(), [&](Ref one) { return is_collection(one); });
  const std::size_t roll = random_.below(100);
  if (const auto list = roll < 25 ? some_part(parts_, is_list) : std::nullopt)
    return with(*list, grown(parts_[*list]));
  // A declaration is of no account until it is used, so the uses are often made anew.
  if (const auto use = roll >= 70 && has_declarations ? some_part(parts_, is_use) : std::nullopt)
    return with(*use, random_.percent(40) ? around(parts_[*use]) : nullptr);
  const auto which = some_part(parts_, [](const Subterm& /*any*/) { return true; });
  if (!which) return whole;
  const std::size_t outer = random_.percent(50) ? 0 : parts_[*which].parent;
  if (const Ref with_name = roll % 8 == 0 ? shared(parts_[outer]) : nullptr)
    return with(outer, with_name);
  return with(*which, changed(parts_[*which], other));
}

Ref Variation::varied(Ref whole, Ref other, std::uint32_t sort) {
  for (int changes = random_.percent(70) ? 1 : random_.between(2, 3); changes > 0; --changes) {
    parts_ = subterms_of(terms_, whole, sort);
    whole = changed_once(other);
  }
  return whole;
}

}  // namespace aam::properties
