#include "aam/reference/limp/natives.hpp"

#include <algorithm>

namespace aam::limp::concrete {
namespace {

bool is_variant(const Term& term, std::uint32_t variant) {
  return term.is(Kind::kVariant) && term.head() == variant;
}
bool is_symbol(const Term& term) {
  return term.is(Kind::kScalar) && term.scalar().external == Scalar::kSymbol;
}

Term with_part(const Term& whole, std::size_t index, const Term& part) {
  std::vector<Term> parts = whole.parts();
  parts[index] = part;
  return {whole.kind(), whole.head(), parts};
}

// A *use* is a term such as (var x).
class Definitions {
 public:
  using Substitution = std::map<Term, Term>;

  Definitions(const Spec& spec, RecursionBudget& meter) : spec_(spec), meter_(meter) {}

  std::optional<Term> plugged(const Term& context, const Term& term) const {
    meter_.work();
    if (is_variant(context, spec_.hole)) return term;
    for (std::size_t i = 0; i < context.parts().size(); ++i) {
      if (const auto part = plugged(context.parts()[i], term)) return with_part(context, i, *part);
    }
    return std::nullopt;
  }

  bool is_use(const Term& term) const {
    return std::ranges::any_of(
        spec_.binders, [&](const Binder& binder) { return is_variant(term, binder.occurrence); });
  }

  // A use and a term, or a list of uses and as long a list of terms. A later use hides an earlier.
  std::optional<Substitution> substitution(const Term& uses, const Term& terms) const {
    if (is_use(uses)) return Substitution{{uses, terms}};
    if (is_variant(uses, spec_.nil) && is_variant(terms, spec_.nil)) return Substitution{};
    if (!is_variant(uses, spec_.cons) || !is_variant(terms, spec_.cons) || !is_use(uses.parts()[0]))
      return std::nullopt;
    if (is_use(uses.parts()[1])) return std::nullopt;
    std::optional<Substitution> all = substitution(uses.parts()[1], terms.parts()[1]);
    if (all) all->emplace(uses.parts()[0], terms.parts()[0]);
    return all;
  }

  std::set<Term> free_uses(const Term& term) const {
    meter_.work();
    if (is_use(term)) return {term};
    std::set<Term> all;
    for (std::size_t field = 0; field < term.parts().size(); ++field)
      all.merge(free_uses_from(term, field));
    return all;
  }

  // The symbol itself, or else its stem with the least number, that none of the terms has in it.
  Term fresh(const Term& symbol, const std::vector<Term>& avoided) const {
    std::string stem = symbol.scalar().text;
    while (stem.size() > 1 && stem.back() >= '0' && stem.back() <= '9') stem.pop_back();
    Term name = symbol;
    for (int number = 1; occurs_in(name, avoided); ++number)
      name = Term(Scalar{Scalar::kSymbol, 0, stem + std::to_string(number)});
    return name;
  }

  Term substituted(Term term, const Substitution& substitution) const {
    meter_.work();
    if (is_use(term)) return substitution.contains(term) ? substitution.at(term) : term;
    for (const Binder& binder : spec_.binders) {
      for (std::size_t i = 0; i < names(binder, term).size(); ++i) {
        if (!captures(term, binder, i, substitution)) continue;
        std::vector avoided = {term};
        for (const auto& [use, replacement] : substitution)
          avoided.insert(avoided.end(), {use, replacement});
        term = renamed(term, binder, i, fresh(names(binder, term)[i], avoided));
      }
    }
    for (std::size_t field = 0; field < term.parts().size(); ++field) {
      Substitution unbound = substitution;
      for (const Term& use : bound_in(term, field)) unbound.erase(use);
      term = with_part(term, field, substituted(term.parts()[field], unbound));
    }
    return term;
  }

  // With no name at a binder, and with each bound use as the place of its binder in the scope
  // (de Bruijn, 1972).
  Term nameless(const Term& term, const std::vector<Term>& scope) const {
    meter_.work();
    if (const auto found = std::find(scope.rbegin(), scope.rend(), term); found != scope.rend())
      return {Kind::kLabel, static_cast<std::uint64_t>(scope.rend() - found)};
    Term bare = term;
    for (std::size_t field = 0; field < term.parts().size(); ++field) {
      std::vector<Term> inner = scope;
      std::ranges::copy(bound_in(term, field), std::back_inserter(inner));
      bare = with_part(bare, field, nameless(term.parts()[field], inner));
    }
    for (const Binder& binder : spec_.binders)
      bare = with_names(binder, bare, [](const Term& /*name*/) { return Term(); });
    return bare;
  }

 private:
  using Renaming = std::function<Term(const Term&)>;

  Term with_names_at(const Term& place, std::span<const Binder::Step> path,
                     const Renaming& rename) const {
    meter_.work();
    if (is_variant(place, spec_.cons)) {
      const Term first = with_names_at(place.parts()[0], path, rename);
      return {Kind::kVariant, spec_.cons, {first, with_names_at(place.parts()[1], path, rename)}};
    }
    if (path.empty()) return is_symbol(place) ? rename(place) : place;
    if (!is_variant(place, path[0].variant)) return place;
    return with_part(place, path[0].field,
                     with_names_at(place.parts()[path[0].field], path.subspan(1), rename));
  }

  // Calls `rename` on each name that the term binds by this binder, from left to right.
  Term with_names(const Binder& binder, const Term& term, const Renaming& rename) const {
    if (!is_variant(term, binder.variant)) return term;
    return with_part(term, binder.field,
                     with_names_at(term.parts()[binder.field], binder.path, rename));
  }

  std::vector<Term> names(const Binder& binder, const Term& term) const {
    std::vector<Term> all;
    with_names(binder, term, [&](const Term& name) { return all.emplace_back(name); });
    return all;
  }

  static Term use_of(const Binder& binder, const Term& name) {
    return {Kind::kVariant, binder.occurrence, {name}};
  }

  // The uses that the term binds in one of its fields. Of two that are equal, the later counts.
  std::vector<Term> bound_in(const Term& term, std::size_t field) const {
    std::vector<Term> uses;
    for (const Binder& binder : spec_.binders) {
      if (std::ranges::count(binder.scope, field) == 0) continue;
      for (const Term& name : names(binder, term)) uses.push_back(use_of(binder, name));
    }
    return uses;
  }

  std::set<Term> free_uses_from(const Term& term, std::size_t field) const {
    std::set<Term> uses = free_uses(term.parts()[field]);
    for (const Term& use : bound_in(term, field)) uses.erase(use);
    return uses;
  }

  bool occurs_in(const Term& symbol, const std::vector<Term>& terms) const {
    meter_.work();
    return std::ranges::any_of(
        terms, [&](const Term& term) { return term == symbol || occurs_in(symbol, term.parts()); });
  }

  // Whether the binder's name number `index` is free in something that is put in its scope.
  bool captures(const Term& term, const Binder& binder, std::size_t index,
                const Substitution& substitution) const {
    const Term bound = use_of(binder, names(binder, term)[index]);
    for (const std::uint32_t field : binder.scope) {
      for (const Term& use : free_uses_from(term, field)) {
        if (substitution.contains(use) && free_uses(substitution.at(use)).contains(bound))
          return true;
      }
    }
    return false;
  }

  Term renamed(const Term& old, const Binder& binder, std::size_t index, const Term& name) const {
    const Term old_use = use_of(binder, names(binder, old)[index]);
    std::size_t count = 0;
    Term term =
        with_names(binder, old, [&](const Term& own) { return count++ == index ? name : own; });
    for (const std::uint32_t field : binder.scope) {
      if (std::ranges::count(bound_in(term, field), old_use) > 0) continue;
      term = with_part(term, field,
                       substituted(term.parts()[field], {{old_use, use_of(binder, name)}}));
    }
    return term;
  }

  const Spec& spec_;
  RecursionBudget& meter_;
};

}  // namespace

std::optional<Term> native(const Spec& spec, Native which, const std::vector<Term>& operands,
                           RecursionBudget& meter) {
  const Definitions the(spec, meter);
  const auto truth = [](bool holds) { return Term(Scalar::boolean(holds)); };
  switch (which) {
    case Native::kPlug: return the.plugged(operands[0], operands[1]);
    case Native::kSubstitute: {
      const auto substitution = the.substitution(operands[1], operands[2]);
      if (!substitution) return std::nullopt;
      return the.substituted(operands[0], *substitution);
    }
    case Native::kAlphaEqual:
      return truth(the.nameless(operands[0], {}) == the.nameless(operands[1], {}));
    case Native::kFree:
      if (!the.is_use(operands[0])) return std::nullopt;
      return truth(the.free_uses(operands[1]).contains(operands[0]));
    default:
      if (!is_symbol(operands[0])) return std::nullopt;
      return the.fresh(operands[0], {operands.begin() + 1, operands.end()});
  }
}

}  // namespace aam::limp::concrete
