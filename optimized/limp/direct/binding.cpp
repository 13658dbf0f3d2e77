#include "aam/optimized/limp/direct/binding.hpp"

#include <algorithm>

namespace aam::limp::direct {
namespace {

using Steps = std::span<const Binder::Step>;

void add_names(const Spec& spec, Ref place, Steps path, Refs& into) {
  for (; place->is_variant(spec.cons); place = (*place)[1])
    add_names(spec, (*place)[0], path, into);
  if (path.empty() && place->is_scalar(Scalar::kSymbol)) into.push_back(place);
  if (!path.empty() && place->is_variant(path[0].variant))
    add_names(spec, (*place)[path[0].field], path.subspan(1), into);
}

Refs names_of(const Spec& spec, const Binder& binder, Ref term) {
  Refs names;
  if (term->is_variant(binder.variant)) add_names(spec, (*term)[binder.field], binder.path, names);
  return names;
}

// It takes its names from the front of `names`.
Ref with_names(Terms& terms, Ref place, Steps path, std::span<const Ref>& names) {
  if (place->is_variant(terms.spec.cons)) {
    const Ref first = with_names(terms, (*place)[0], path, names);
    return terms.variant(place->head,
                         std::array{first, with_names(terms, (*place)[1], path, names)});
  }
  if (path.empty())
    return place->is_scalar(Scalar::kSymbol) ? std::exchange(names, names.subspan(1))[0] : place;
  if (!place->is_variant(path[0].variant)) return place;
  return terms.with_part(place, path[0].field,
                         with_names(terms, (*place)[path[0].field], path.subspan(1), names));
}

}  // namespace

bool Binding::is_use(Ref term) const {
  return term->tag == Node::kVariant &&
         std::ranges::count(terms_.spec.binders, term->head, &Binder::occurrence) > 0;
}

bool Binding::binds(Ref term, std::size_t field, Ref use) {
  return std::ranges::any_of(terms_.spec.binders, [&](const Binder& binder) {
    return term->is_variant(binder.variant) && binder.occurrence == use->head &&
           std::ranges::count(binder.scope, field) > 0 &&
           std::ranges::any_of(names_of(terms_.spec, binder, term),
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
  Refs names = names_of(terms_.spec, binder, term);
  const Ref old_use =
      terms_.variant(binder.occurrence, std::array{std::exchange(names[index], symbol)});
  const Ref new_use = terms_.variant(binder.occurrence, std::array{symbol});
  std::span<const Ref> unused = names;
  term = terms_.with_part(term, binder.field,
                          with_names(terms_, (*term)[binder.field], binder.path, unused));
  // A later binder of the same name is the one that its uses mean.
  for (const std::uint32_t field : binder.scope) {
    if (!binds(term, field, old_use))
      term = terms_.with_part(term, field, substitute((*term)[field], {{old_use, new_use}}));
  }
  return term;
}

Ref Binding::without_capture(Ref term, const Replacements& replacements) {
  for (const Binder& binder : terms_.spec.binders) {
    const Refs names = names_of(terms_.spec, binder, term);
    for (std::size_t i = 0; i < names.size(); ++i) {
      const Ref bound = terms_.variant(binder.occurrence, std::array{names[i]});
      const auto is_captured = [&](const Replacement& one) {
        return is_free(bound, one.term) &&
               std::ranges::any_of(binder.scope, [&](std::uint32_t field) {
                 return !binds(term, field, one.use) && is_free(one.use, (*term)[field]);
               });
      };
      if (std::ranges::none_of(replacements, is_captured)) continue;
      Refs avoided = {term};
      for (const Replacement& one : replacements)
        avoided.insert(avoided.end(), {one.use, one.term});
      term = renamed(term, binder, i, fresh(names[i], avoided));
    }
  }
  return term;
}

Ref Binding::substitute(Ref term, const Replacements& replacements) {
  meter_.work(replacements.size());
  if (term->count == 0 || replacements.empty()) return term;
  for (const Replacement& one : replacements) {
    if (terms_.equal(term, one.use)) return one.term;
  }
  const bool is_binding = term->tag == Node::kVariant &&
                          std::ranges::count(terms_.spec.binders, term->head, &Binder::variant) > 0;
  if (is_binding) term = without_capture(term, replacements);
  Refs parts(term->parts().begin(), term->parts().end());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    Replacements unbound;
    if (is_binding)
      std::ranges::copy_if(replacements, std::back_inserter(unbound),
                           [&](const Replacement& one) { return !binds(term, i, one.use); });
    parts[i] = substitute(parts[i], is_binding ? unbound : replacements);
  }
  return std::ranges::equal(parts, term->parts()) ? term
                                                  : terms_.make(term->tag, term->head, parts);
}

// Of two equal uses the later counts, as of two binders.
Ref Binding::substitute(Ref term, Ref uses, Ref replacements) {
  if (is_use(uses)) return substitute(term, {{uses, replacements}});
  const Spec& spec = terms_.spec;
  Replacements all;
  for (; uses->is_variant(spec.cons) && replacements->is_variant(spec.cons);
       uses = (*uses)[1], replacements = (*replacements)[1]) {
    if (!is_use((*uses)[0])) return nullptr;
    meter_.work(all.size());
    auto* const earlier = std::ranges::find_if(
        all, [&](const Replacement& one) { return terms_.equal(one.use, (*uses)[0]); });
    (earlier != all.end() ? *earlier : all.emplace_back()) = {(*uses)[0], (*replacements)[0]};
  }
  return uses->is_variant(spec.nil) && replacements->is_variant(spec.nil) ? substitute(term, all)
                                                                          : nullptr;
}

// The new names have a space in them, so no one writes them by chance.
Ref Binding::canonical(Ref term, int depth) {
  meter_.work();
  if (term->count == 0) return term;
  for (const Binder& binder : terms_.spec.binders) {
    for (std::size_t i = 0; i < names_of(terms_.spec, binder, term).size(); ++i)
      term = renamed(term, binder, i,
                     terms_.scalar({Scalar::kSymbol, 0, "bound " + std::to_string(depth++)}));
  }
  Refs parts;
  for (const Ref part : term->parts()) parts.push_back(canonical(part, depth));
  return terms_.make(term->tag, term->head, parts);
}

}  // namespace aam::limp::direct
