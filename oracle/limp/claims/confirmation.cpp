#include "aam/oracle/limp/claims/confirmation.hpp"

#include <fmt/format.h>

#include "aam/reference/limp/claims.hpp"
#include "aam/reference/shared/base/error.hpp"

namespace aam::limp {
namespace {

// With no implicit address, however deep it is and whatever it shares.
Term as_written(const direct::Terms& terms, Ref term) {
  if (term->tag == direct::Node::kScalar) return Term(terms.scalar_of(term));
  std::vector<Term> parts;
  for (const Ref part : term->parts()) parts.push_back(as_written(terms, part));
  return term->tag == direct::Node::kTable ? Term(Term(Kind::kTable, 0, parts).table())
                                           : Term(Kind::kVariant, term->head, parts);
}

std::string outcome_text(bool is_met, bool is_broken, const std::set<std::string>& finals) {
  if (is_broken) return "the claim is broken";
  if (!is_met) return "the input does not meet the precondition";
  return finals.empty() ? "the claim holds"
                        : fmt::format("the runs end in {}", fmt::join(finals, " or "));
}

}  // namespace

Confirmation Confirmer::confirm(direct::Evaluator& evaluator, const Claim& claim,
                                std::span<const Ref> values, std::size_t most_states) const {
  using enum Confirmation::Result;
  std::set<std::string> finals;
  ClaimJudge judge(evaluator, claim,
                   [&](ClaimJudge& /*judge*/, Ref /*input*/, const AllRuns& runs) {
                     for (const AllRuns::Final& one : runs.finals)
                       finals.insert(evaluator.terms.text(runs.states[one.state].term, one.cells));
                     return Tried{runs.is_cut ? Tried::Result::kCut : Tried::Result::kHolds};
                   });
  judge.most_states = most_states;
  const Tried::Result result = judge.judge(values).result;
  if (result == Tried::Result::kCut) return {kOutOfBudget, "a run has too many states"};
  const std::string ours =
      outcome_text(result != Tried::Result::kUnmet, result == Tried::Result::kFails, finals);

  std::string theirs;
  try {
    constexpr std::uint64_t kWorkForAStep = 2'000;
    RecursionBudget meter({.limits = {.fuel = steps_, .max_work = kWorkForAStep * steps_},
                           .max_work = kWorkForAStep * steps_ / 4});
    std::vector<Term> terms;
    for (const Ref value : values) terms.push_back(as_written(evaluator.terms, value));
    const concrete::Decision decision = concrete::decide(spec_, claim, terms, meter);
    finals.clear();
    for (const State& state : decision.finals) finals.insert(show(spec_, state));
    theirs = outcome_text(decision.is_met, decision.is_broken, finals);
  } catch (const LimitReached& limit) {
    if (limit.resource == Resource::kTime || limit.resource == Resource::kMemory) throw;
    return {kOutOfBudget, "the reference ran out of budget"};
  }
  if (ours == theirs) return {};
  if (ours.find("…") != std::string::npos && theirs.find("…") != std::string::npos)
    return {kOutOfBudget, "a final state is too large to compare"};
  return {kDiffers, fmt::format("by the evaluator {}, and by the reference {}", ours, theirs)};
}

}  // namespace aam::limp
