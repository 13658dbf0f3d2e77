// Clauses with several solutions: judgments, contexts, and the steps and runs of the machine.
#include <algorithm>

#include "aam/reference/limp/concrete.hpp"
#include "aam/reference/shared/base/error.hpp"

namespace aam::limp::concrete {
namespace {

void add_if_new(std::vector<Term>& all, const Term& term) {
  if (std::ranges::count(all, term) == 0) all.push_back(term);
}

// For its text alone, which numbers the addresses and shows no cell.
State with_empty_cells(const Term& term, const Store& store) {
  State state{term};
  for (const auto& [address, cell] : store) state.store[address];
  return state;
}

}  // namespace

Term Semantics::unfolded(const Store& store, const Term& term) const {
  meter_.work();
  if (term.is(Kind::kImplicit)) return unfolded(store, store.at(term.address()).contents);
  if (term.is(Kind::kScalar) || term.is(Kind::kExplicit)) return term;
  std::vector<Term> parts;
  for (const Term& part : term.parts()) parts.push_back(unfolded(store, part));
  return {term.kind(), term.head(), parts};
}

std::vector<Solution> Semantics::solutions(std::span<const Clause> clauses, const MetaEnv& env,
                                           State state) const {
  meter_.work(1 + state.store.size() / 16);
  const auto branching = std::ranges::find_if(
      clauses, [&](const Clause& clause) { return spec_.is_relational(clause.value); });
  const RuleResult<MetaEnv> before = eval(std::span(clauses.begin(), branching), env, state);
  const auto* bound = std::get_if<MetaEnv>(&before);
  if (bound == nullptr) return {};
  if (branching == clauses.end()) return {{*bound, state}};
  std::vector<Solution> all;
  for (const Term& answer : answers(branching->value, *bound, state)) {
    if (const auto matched = match(state.store, branching->pattern, answer, *bound))
      std::ranges::move(solutions({branching + 1, clauses.end()}, *matched, state),
                        std::back_inserter(all));
  }
  return all;
}

std::vector<Term> Semantics::answers(const Expr& relational, const MetaEnv& env,
                                     State& state) const {
  std::vector<Term> operands;
  for (const Expr& part : relational.parts) {
    const std::optional<Term> value = eval(part, env, state);
    if (!value) return {};
    operands.push_back(*value);
  }
  if (relational.form == Expr::Form::kCall)
    return derivable({Kind::kVariant, spec_.head_of_call(relational.id), operands}, state);
  const State from{operands[0], state.time, state.store};
  return static_cast<Native>(relational.id) == Native::kStep ? after_a_step(from)
                                                             : after_a_run(from);
}

// What one use of a rule gives.
std::vector<Term> Semantics::consequences(const Term& call, const State& state) const {
  std::vector<Term> all;
  for (const Rule& rule : spec_.metafunctions[call.head() - spec_.variants.size()].rules) {
    for (const State& fired : fire(rule, {call, state.time, state.store}))
      add_if_new(all, unfolded(fired.store, fired.term));
    // With no outputs, the first rule that holds settles it, and later ones lead to no cycle.
    if (!all.empty() && all[0].parts().empty()) break;
  }
  return all;
}

// The least set of answers that is closed under the rules. A call that comes back to itself starts
// from none, and is repeated until it gains none. Those on such a cycle have no order of
// derivation, so theirs is that of their text.
std::vector<Term> Semantics::derivable(const Term& call, const State& state) const {
  meter_.work(1 + assumed_.size() / 16);
  const auto earlier = std::ranges::find_if(
      assumed_, [&](const Assumption& one) { return equal(state.store, one.call, call); });
  if (earlier != assumed_.end()) {
    earlier->is_used = true;
    for (Assumption& one : std::span(earlier, assumed_.end())) one.is_on_a_cycle = true;
    return earlier->answers;
  }
  assumed_.push_back({call});
  for (std::size_t known = SIZE_MAX; known != assumed_.back().answers.size();) {
    known = assumed_.back().answers.size();
    for (const Term& answer : consequences(call, state))
      add_if_new(assumed_.back().answers, answer);
    if (assumed_.back().is_on_a_cycle)
      std::ranges::stable_sort(assumed_.back().answers, {}, [&](const Term& answer) {
        return show(spec_, with_empty_cells(answer, state.store));
      });
    if (!assumed_.back().is_used) break;
  }
  std::vector<Term> all = assumed_.back().answers;
  assumed_.pop_back();
  return all;
}

std::vector<Term> Semantics::after_a_step(const State& state) const {
  std::vector<Term> all;
  for (const auto& [rule, next] : successors(state)) {
    all.push_back(unfolded(next.store, next.term));
    if (!std::ranges::includes(state.store,
                               without_garbage({all.back(), next.time, next.store}).store))
      throw LimitReached("a --> in a clause changed the store");
  }
  return all;
}

// Depth first, and the last successor first.
std::vector<Term> Semantics::after_a_run(const State& state) const {
  std::vector<Term> all;
  for (std::vector pending = {state}; !pending.empty();) {
    meter_.work();
    const State from = pending.back();
    pending.pop_back();
    const std::vector<Successor> next = successors(from);
    std::ranges::transform(next, std::back_inserter(pending), &Successor::state);
    if (!next.empty()) continue;
    all.push_back(unfolded(from.store, from.term));
    if (!without_garbage({all.back(), from.time, from.store}).store.empty())
      throw LimitReached("a -->* ended in a state with an address");
  }
  return all;
}

}  // namespace aam::limp::concrete
