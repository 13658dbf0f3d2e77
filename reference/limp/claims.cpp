#include "aam/reference/limp/claims.hpp"

#include <algorithm>
#include <deque>

#include "aam/reference/limp/concrete.hpp"

namespace aam::limp::concrete {
namespace {

// Two states are the same if they differ only in garbage or in the names of addresses.
bool has_one_successor_at_most(const Spec& spec, const std::set<Successor>& next) {
  std::set<std::string> texts;
  for (const Successor& one : next) texts.insert(show(spec, one.state));
  return texts.size() <= 1;
}

bool holds_at(const Spec& spec, const Semantics& semantics, const Conclusion& conclusion,
              const MetaEnv& env, const State& state, const std::set<Successor>& next) {
  using enum Conclusion::Form;
  if (conclusion.form == kHolds || (conclusion.form == kFinally && !next.empty())) return true;
  if (conclusion.form == kDeterministic) return has_one_successor_at_most(spec, next);
  const std::span of_pattern = std::span(conclusion.clauses).first(conclusion.of_pattern);
  const std::span written = std::span(conclusion.clauses).subspan(conclusion.of_pattern);
  const std::optional<MetaEnv> matched =
      semantics.match(state.store, conclusion.state, state.term, env);
  const std::vector<Solution> matches =
      matched ? semantics.solutions(of_pattern, *matched, state) : std::vector<Solution>();
  const auto meets_clauses = [&](const Solution& match) {
    return !semantics.solutions(written, match.env, match.state).empty();
  };
  if (conclusion.form == kNever) return std::ranges::none_of(matches, meets_clauses);
  if (conclusion.form == kAlways && !written.empty())
    return std::ranges::all_of(matches, meets_clauses);
  return std::ranges::any_of(matches, meets_clauses);
}

// Breadth first. The final states are added to `finals`.
bool holds_of_runs(const Spec& spec, const Semantics& semantics, const Claim& claim,
                   const MetaEnv& env, const State& first, std::set<State>& finals) {
  std::set<State> seen = {first};
  for (std::deque pending = {first}; !pending.empty(); pending.pop_front()) {
    const State& state = pending.front();
    const std::set<Successor> next = semantics.step(state);
    for (const Conclusion& conclusion : claim.conclusions) {
      if (!holds_at(spec, semantics, conclusion, env, state, next)) return false;
    }
    if (next.empty()) finals.insert(state);
    for (const Successor& successor : next) {
      const State live = without_garbage(successor.state);
      if (seen.insert(live).second) pending.push_back(live);
    }
  }
  return true;
}

// A clause of the conclusion binds its names for those after it. Nothing if one does not hold.
std::optional<Solution> after_clauses(const Semantics& semantics, const Claim& claim,
                                      Solution so_far) {
  for (const Conclusion& conclusion : claim.conclusions) {
    if (conclusion.form != Conclusion::Form::kHolds) continue;
    const std::vector<Solution> all =
        semantics.solutions(conclusion.clauses, so_far.env, so_far.state);
    if (all.empty()) return std::nullopt;
    so_far = all[0];
  }
  return so_far;
}

}  // namespace

Decision decide(const Spec& spec, const Claim& claim, const std::vector<Term>& values,
                RecursionBudget& meter) {
  const Semantics semantics(spec, meter);
  MetaEnv variables;
  for (const Term& value : values) variables.emplace(variables.size(), value);
  Decision decision;
  meter.begin_step();
  for (const Solution& given : semantics.solutions(claim.given, variables, {})) {
    std::optional<Solution> bound = after_clauses(semantics, claim, given);
    if (!bound) return {.is_met = true, .is_broken = true};
    decision.is_met |= !claim.is_about_runs;
    if (!claim.is_about_runs) continue;
    const std::optional<Term> input = semantics.eval(claim.input, bound->env, bound->state);
    const std::optional<State> first = input ? semantics.inject(*input) : std::nullopt;
    if (!first) continue;
    if (!holds_of_runs(spec, semantics, claim, bound->env, *first, decision.finals))
      return {.is_met = true, .is_broken = true};
    // With no precondition of its own, a claim is about the inputs that the machine will start on.
    decision.is_met |=
        !claim.given.empty() || spec.rules.empty() || !semantics.step(*first).empty();
  }
  return decision;
}

}  // namespace aam::limp::concrete
