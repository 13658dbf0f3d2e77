#include "aam/optimized/limp/direct/binding.hpp"

#include <algorithm>

namespace aam::limp::direct {

bool Binding::is_use(Ref term) const {
  return term->tag == Node::kVariant &&
         std::ranges::count(terms_.spec.binders, term->head, &Binder::occurrence) > 0;
}

Refs Binding::names_of(const Binder& binder, Ref term) const {
  if (!term->is_variant(binder.variant)) return {};
  const Ref field = (*term)[binder.field];
  return field->tag == Node::kScalar ? Refs{field} : terms_.elements(field);
}

bool Binding::binds(Ref term, std::size_t field, Ref use) {
  return std::ranges::any_of(terms_.spec.binders, [&](const Binder& binder) {
    return term->is_variant(binder.variant) && binder.occurrence == use->head &&
           std::ranges::count(binder.scope, field) > 0 &&
           std::ranges::any_of(names_of(binder, term),
                               [&](Ref name) { return terms_.equal(name, (*use)[0]); });
  });
}

bool Binding::is_free(Ref use, Ref term) {
  meter_.work();
  if (terms_.equal(use, term)) return true;
  for (std::size_t i = 0; i < term->count; ++i) {
    if ((*term)[i]->count > 0 && !binds(term, i, use) && is_free(use, (*term)[i])) return true;
  }
  return false;
}

bool Binding::mentions(Ref term, Ref symbol) {
  meter_.work();
  return terms_.equal(term, symbol) ||
         std::ranges::any_of(term->parts(), [&](Ref part) { return mentions(part, symbol); });
}

Ref Binding::fresh(Ref symbol, std::span<const Ref> avoided) {
  std::string stem = terms_.scalar_of(symbol).text;
  stem.erase(std::max<std::size_t>(stem.find_last_not_of("0123456789") + 1,
                                   std::min<std::size_t>(stem.size(), 1)));
  for (int number = 1;
       std::ranges::any_of(avoided, [&](Ref term) { return mentions(term, symbol); }); ++number)
    symbol = terms_.scalar({Scalar::kSymbol, 0, stem + std::to_string(number)});
  return symbol;
}

Ref Binding::renamed(Ref term, const Binder& binder, std::size_t index, Ref symbol) {
  Refs names = names_of(binder, term);
  const Ref old_use =
      terms_.variant(binder.occurrence, std::array{std::exchange(names[index], symbol)});
  const Ref new_use = terms_.variant(binder.occurrence, std::array{symbol});
  term =
      terms_.with_part(term, binder.field,
                       (*term)[binder.field]->tag == Node::kScalar ? symbol : terms_.list(names));
  // A later binder of the same name is the one that its uses mean.
  for (const std::uint32_t field : binder.scope) {
    if (!binds(term, field, old_use))
      term = terms_.with_part(term, field, substitute((*term)[field], old_use, new_use));
  }
  return term;
}

Ref Binding::substitute(Ref term, Ref use, Ref replacement) {
  meter_.work();
  if (terms_.equal(term, use)) return replacement;
  if (term->count == 0) return term;
  for (const Binder& binder : terms_.spec.binders) {
    const Refs names = names_of(binder, term);
    for (std::size_t i = 0; i < names.size(); ++i) {
      const auto gets_it = [&](std::uint32_t field) {
        return !binds(term, field, use) && is_free(use, (*term)[field]);
      };
      if (is_free(terms_.variant(binder.occurrence, std::array{names[i]}), replacement) &&
          std::ranges::any_of(binder.scope, gets_it))
        term = renamed(term, binder, i, fresh(names[i], std::array{term, use, replacement}));
    }
  }
  Refs parts(term->parts().begin(), term->parts().end());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!binds(term, i, use)) parts[i] = substitute(parts[i], use, replacement);
  }
  return std::ranges::equal(parts, term->parts()) ? term
                                                  : terms_.make(term->tag, term->head, parts);
}

// The new names have a space in them, so no one writes them by chance.
Ref Binding::canonical(Ref term, int depth) {
  meter_.work();
  if (term->count == 0) return term;
  for (const Binder& binder : terms_.spec.binders) {
    for (std::size_t i = 0; i < names_of(binder, term).size(); ++i)
      term = renamed(term, binder, i,
                     terms_.scalar({Scalar::kSymbol, 0, "bound " + std::to_string(depth++)}));
  }
  Refs parts;
  for (const Ref part : term->parts()) parts.push_back(canonical(part, depth));
  return terms_.make(term->tag, term->head, parts);
}

}  // namespace aam::limp::direct
