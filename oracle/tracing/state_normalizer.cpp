#include "aam/oracle/tracing/state_normalizer.hpp"

#include <algorithm>

#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::oracle {

template <typename Compute>
Term StateNormalizer::once(Term term, const Compute& compute) {
  const auto index = static_cast<std::size_t>(term);
  if (index >= seen_.size()) seen_.resize(2 * terms_.size() + 64);
  if (!seen_[index]) {
    const Term computed = compute();
    seen_[index] = computed;
  }
  return *seen_[index];
}

bool StateNormalizer::is_inlined(Term storable) const {
  return focus_ >= Focus::kAllInline ||
         (focus_ == Focus::kStackInline && is_kont(terms_, storable));
}

Term StateNormalizer::look_at_address(Term address, const TermStore& store) {
  const auto held = store.at(address);
  if (held.size() == 1 && is_inlined(held[0])) return look(held[0], store);
  return terms_.address({Slot::Role::kCell, addresses_named_++}, {});
}

// A variable that the environment does not have is bound within the expression.
Term StateNormalizer::substitute(Label expr, Term env, const TermStore& store) {
  const Expr& form = terms_.program[expr];
  if (const auto* lambda = form.as<Lambda>()) {
    return terms_.make(Head::kAbstraction, lambda->clauses[0].parameters[0],
                       {substitute(lambda->clauses[0].body, env, store)});
  }
  if (const auto* call = form.as<Call>()) {
    return terms_.make(
        Head::kApplication, 0,
        {substitute(call->parts[0], env, store), substitute(call->parts[1], env, store)});
  }
  const VariableId variable = terms_.program.get<Reference>(expr).variable;
  for (std::size_t i = 0; i < terms_.arity(env); ++i) {
    if (terms_.number(terms_.part(env, i)) == variable)
      return look(terms_.part(terms_.part(env, i), 0), store);
  }
  return terms_.make(Head::kVariable, variable);
}

Term StateNormalizer::look(Term term, const TermStore& store) {
  const Head head = terms_.head(term);
  // What an address holds may be overwritten, so a state is looked at afresh each time.
  if (head == Head::kChoice && terms_.arity(term) == 1) return look(terms_.part(term, 0), store);
  if (head == Head::kDelayed && store.at(terms_.part(term, 0)).size() == 1)
    return look(store.at(terms_.part(term, 0))[0], store);
  const auto rebuild = [&] {
    return terms_.rebuilt(term, [&](Term part) { return look(part, store); });
  };
  if (head == Head::kContinue || head == Head::kUnder) return rebuild();
  return once(term, [&] {
    if (terms_.is_address(term)) return look_at_address(term, store);
    if (head == Head::kClosure && focus_ == Focus::kUnloaded)
      return substitute(terms_.label(term), terms_.part(term, 0), store);
    return rebuild();
  });
}

Term StateNormalizer::state(Term context, const TermStore& store) {
  if (!is_fresh_) return context;
  const Term seen = look(context, store);
  if (focus_ != Focus::kUnloaded) return seen;
  Term whole = terms_.part(seen, 0);
  for (Term kont = terms_.part(seen, 1); terms_.arity(kont) == 2; kont = terms_.part(kont, 1)) {
    const Term other = terms_.part(kont, 0);
    whole = terms_.head(kont) == Head::kArgument
                ? terms_.make(Head::kApplication, 0, {whole, other})
                : terms_.make(Head::kApplication, 0, {other, whole});
  }
  return whole;
}

Changes StateNormalizer::changes(Changes raw, const TermStore& store) {
  if (!is_fresh_) {
    sort_unique(raw);
    return raw;
  }
  std::erase_if(raw, [&](const Change& change) { return is_inlined(change.storable); });
  // Named addresses go first, since what they hold may name others. The rest are garbage already.
  const auto order = [&](const Change& change) {
    const auto index = static_cast<std::size_t>(change.address);
    const bool is_named = index < seen_.size() && seen_[index];
    return std::tuple(!is_named, terms_.number(is_named ? *seen_[index] : change.address),
                      !change.is_removal);
  };
  for (auto next = raw.begin(); next != raw.end(); ++next) {
    std::iter_swap(next, std::ranges::min_element(next, raw.end(), {}, order));
    next->address = look(next->address, store);
    next->storable = look(next->storable, store);
  }
  sort_unique(raw);
  return raw;
}

}  // namespace aam::oracle
