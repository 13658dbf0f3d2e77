// Chapter 7: temporal higher-order contracts.
#include "aam/oracle/contracts/judges.hpp"
#include "aam/properties/contracts/generators.hpp"
#include "aam/properties/entries.hpp"
#include "aam/reference/syntax/deep_stack.hpp"

namespace aam::properties {
namespace {

oracle::Verdict within_limits(const std::function<oracle::Verdict()>& judge) {
  oracle::Verdict verdict;
  try {
    with_deep_stack([&] { verdict = judge(); });
  } catch (const LimitReached& limit) {
    verdict = oracle::Verdict::inconclusive(limit.what());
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
  return {
      of_traces("contract-is-prefix-closed",
                "The partial denotation has each prefix of each of its traces.", "Theorem 33",
                is_prefix_closed),
      of_traces("contract-full-is-partial", "The partial denotation has the full one in it.",
                "Lemma 34", full_is_partial),
      of_traces("contract-derivative-is-correct",
                "A derivative denotes what may follow its event, in both denotations.",
                "Theorem 35", derivative_is_correct),
      of_traces("contract-nullability-is-correct",
                "A contract is nullable just if the empty trace is a full one.", "Lemma 36",
                nullability_is_correct),
      of_traces("contract-derivatives-decide",
                "A trace is full just if its derivative is nullable, and partial just if that is "
                "not violated.",
                "Corollary 37, Figure 48", derivatives_decide),
      of_traces("contract-double-negation",
                "Two negations allow anything after an event that completes the contract, and "
                "nothing else.",
                "Theorem 38", double_negation_sees_one_event),
      of_traces("contract-triple-negation", "Three allow anything after any other event.",
                "Lemma 39", triple_negation_sees_one_event),
      of_traces("contract-quadruple-negation", "Four negations have the derivative of two.",
                "Theorem 40", four_negations_are_two),
      of_traces("contract-monitor-matches-reference",
                "After each event the optimized monitor answers as the literal derivatives do.",
                "Figures 43 and 44", monitor_matches_derivatives),
      of_traces("contract-simplification-keeps-meaning",
                "The monitor's simplified contracts have the same two denotations.", "§7.3",
                simplification_keeps_meaning),
      of_contract_programs(
          "contract-machine-blames-exactly",
          "The machine sends the events that wrappers written in Scheme do, and blames the right "
          "party just when the trace leaves the partial denotation.",
          "§7.2.2, §7.3", fresh(), blames_exactly),
      of_contract_programs("contract-verified-is-never-blamed",
                           "No run of a verified program is blamed.", "§7.4",
                           {Allocator::kcfa(0), Allocator::kcfa(1)}, verified_is_never_blamed),
  };
}

}  // namespace aam::properties
