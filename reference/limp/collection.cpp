// Garbage collection (§6.10) with weak references (§7.3).
#include "aam/reference/limp/abstract.hpp"

namespace aam::limp::abstract {
namespace {

// The term with #f for each address in a weak field, unless the store has that address.
Term cleared(const Spec& spec, const Term& term, const Store& kept) {
  if (term.parts().empty() || term.has_address()) return term;
  std::vector<Term> parts;
  for (const Term& part : term.parts()) {
    const bool is_weak = term.is(Kind::kVariant) && part.is(Kind::kExplicit) &&
                         spec.variants[term.head()].fields[parts.size()].is_weak;
    parts.push_back(is_weak && !kept.contains(part.address()) ? Term(Scalar::boolean(false))
                                                              : cleared(spec, part, kept));
  }
  return term.is(Kind::kChoice) ? Term::choice({parts.begin(), parts.end()})
                                : Term(term.kind(), term.head(), parts);
}

State cleared(const Spec& spec, State state, const Store& kept) {
  state.term = cleared(spec, state.term, kept);
  for (auto& [address, cell] : state.store) cell.contents = cleared(spec, cell.contents, kept);
  return state;
}

}  // namespace

// What is live is what would be if every weak reference were gone.
State collect(const Spec& spec, const State& state) {
  if (!spec.has_weak_fields) return without_garbage(state);
  const Store live = without_garbage(cleared(spec, state, {})).store;
  return without_garbage(cleared(spec, state, live));
}

}  // namespace aam::limp::abstract
