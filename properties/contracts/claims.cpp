// Chapter 7: temporal higher-order contracts.
#include "aam/oracle/contracts/judges.hpp"
#include "aam/properties/contracts/damage.hpp"
#include "aam/properties/contracts/generators.hpp"
#include "aam/properties/contracts/topic.hpp"
#include "aam/properties/core/allocators.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"

namespace aam::properties {
namespace {

oracle::Verdict within_limits(const std::function<oracle::Verdict()>& judge) {
  oracle::Verdict verdict;
  try {
    with_deep_stack([&] { verdict = judge(); });
  } catch (const LimitReached& limit) {
    verdict = oracle::Verdict::inconclusive(limit.what());
    verdict.exhausted = limit.resource;
  }
  return verdict;
}

Property of_traces(std::string name, std::string claim, std::string source,
                   contracts::TraceJudge judge) {
  const auto judge_text = [judge](const Source& text, const Allocator& /*allocator*/,
                                  const oracle::Budgets& budgets, oracle::Exercised& exercised) {
    return within_limits(
        [&] { return judge_sample(judge, contracts::read_sample(text), budgets, exercised); });
  };
  return {std::move(name),
          std::move(claim),
          std::move(source),
          fresh(),
          contracts_with_traces(),
          {},
          true,
          Input::kTraces,
          judge_text};
}

Property of_contract_programs(std::string name, std::string claim, std::string source,
                              std::vector<Allocator> allocators,
                              decltype(&contracts::blames_exactly) judge) {
  const auto judge_text = [judge](const Source& text, const Allocator& allocator,
                                  const oracle::Budgets& budgets, oracle::Exercised& exercised) {
    return within_limits([&] {
      return judge(contracts::read_contract_program(text), allocator, budgets, exercised);
    });
  };
  return {std::move(name),
          std::move(claim),
          std::move(source),
          std::move(allocators),
          contract_programs(),
          {},
          true,
          Input::kContracts,
          judge_text};
}

}  // namespace

std::vector<Property> contract_properties() {
  using namespace contracts;
  Property safe = of_contract_programs(
      "contract-safe-is-verified",
      "The verifier proves each program that says, in a comment, that no blame is possible.",
      "§7.4", {Allocator::kcfa(0)}, safe_is_verified);
  safe.inputs = safe_contract_programs();
  safe.can_shrink = false;
  Property exact = of_contract_programs(
      "contract-machine-blames-exactly",
      "The contract machine sends the events that wrappers written in Scheme do, and blames "
      "the right party exactly when the trace leaves the partial denotation.",
      "§7.2.2, §7.3", fresh(), blames_exactly);
  exact.inputs = contract_and_scheme_programs();
  Property damage =
      of_traces("contract-damage-is-noticed",
                "A contract or a trace that is damaged in one place is read or refused, and "
                "refused if it has left the grammar or names a label that no function has.",
                "Figure 41", nullptr);
  damage.inputs = {contracts_with_traces().write};
  damage.text_judge = damage_to_contract_is_noticed();
  damage.applies_to_files = false;
  return {
      of_traces(
          "contract-is-prefix-closed",
          "The partial denotation of a temporal contract has each prefix of each of its traces.",
          "Theorem 33", is_prefix_closed),
      of_traces(
          "contract-full-is-partial",
          "Each trace in the full denotation of a temporal contract is in its partial denotation.",
          "Lemma 34", full_is_partial),
      of_traces("contract-derivative-is-correct",
                "The derivative of a contract by an event denotes what may follow that event, in "
                "both the full and the partial denotation.",
                "Theorem 35", derivative_is_correct),
      of_traces("contract-nullability-is-correct",
                "A contract is nullable exactly if the empty trace is in its full denotation.",
                "Lemma 36", nullability_is_correct),
      of_traces("contract-derivatives-decide",
                "A trace is in the full denotation of a contract exactly if the derivative by it "
                "is nullable, and in the partial one exactly if that derivative is not violated.",
                "Corollary 37, Figure 48", derivatives_decide),
      of_traces("contract-double-negation",
                "A contract that is negated twice allows anything after an event that completes "
                "the contract, and nothing else.",
                "Theorem 38", double_negation_sees_one_event),
      of_traces("contract-triple-negation",
                "A contract that is negated three times allows anything after an event that does "
                "not complete the contract.",
                "Lemma 39", triple_negation_sees_one_event),
      of_traces("contract-quadruple-negation",
                "A contract that is negated four times has the same derivatives as when it is "
                "negated twice.",
                "Theorem 40", four_negations_are_two),
      of_traces("contract-monitor-matches-reference",
                "After each event the optimized monitor answers as the literal derivatives do.",
                "Figures 43 and 44", monitor_matches_derivatives),
      of_traces("contract-simplification-keeps-meaning",
                "Simplifying a contract, as the monitor does, changes neither its full nor its "
                "partial denotation.",
                "§7.3", simplification_keeps_meaning),
      damage,
      exact,
      of_contract_programs("contract-verified-is-never-blamed",
                           "No run of a verified program is blamed.", "§7.4",
                           {Allocator::kcfa(0), Allocator::kcfa(1)}, verified_is_never_blamed),
      of_contract_programs(
          "contract-unblamed-is-verified",
          "Under fresh allocation the verifier blames only where a real run is blamed.", "§7.4",
          fresh(), unblamed_is_verified),
      of_contract_programs("contract-decision-is-true",
                           "A program that the search of runs verifies has no blamed "
                           "run, and the run that it blames is blamed.",
                           "§7.4", fresh(), decision_is_true),
      safe,
  };
}

}  // namespace aam::properties
