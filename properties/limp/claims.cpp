// Chapters 5 and 6: the metalanguage.
#include "aam/oracle/limp/judges.hpp"
#include "aam/properties/core/allocators.hpp"
#include "aam/properties/limp/generator/specs.hpp"
#include "aam/properties/limp/laws/damage.hpp"
#include "aam/properties/limp/laws/intervals.hpp"
#include "aam/properties/limp/laws/metalanguage.hpp"
#include "aam/properties/limp/spec_properties.hpp"
#include "aam/properties/limp/topic.hpp"
#include "aam/properties/scheme/generator/generators.hpp"

namespace aam::properties {
namespace {

// A random specification is small, so a check of one that goes on for long seldom ends at all. One
// that takes each concretization in turn is the dearest.
oracle::Budgets affordable(limp::SpecJudge judge, const limp::Spec& spec, oracle::Budgets budgets) {
  constexpr std::uint64_t kStepsOfARun = 1'500;
  constexpr std::uint64_t kConcretizations = 300;
  if (spec.sorts[0].name != kFirstRandomSort) return budgets;
  const bool concretizes = judge == limp::equality_is_sound || judge == limp::matching_is_sound ||
                           judge == limp::evaluation_is_sound;
  budgets.viewed_steps =
      std::min(budgets.viewed_steps, concretizes ? kConcretizations : kStepsOfARun);
  return budgets;
}

Property of_specs(std::string name, std::string claim, std::string source,
                  std::vector<Allocator> allocators, Generator inputs, limp::SpecJudge judge) {
  return {std::move(name),
          std::move(claim),
          std::move(source),
          std::move(allocators),
          std::move(inputs),
          {},
          true,
          Input::kSpec,
          [judge](const Source& text, const Allocator& allocator, const oracle::Budgets& budgets,
                  oracle::Exercised& exercised) {
            const limp::Spec spec = limp::read_spec(text);
            return limp::judge_examples(judge, spec, allocator, affordable(judge, spec, budgets),
                                        exercised);
          }};
}

Property agreement(const std::string& spec, const std::string& machine, Language language,
                   std::string source) {
  return {"limp-" + spec + "-matches-reference",
          "The specification " + spec + ".limp evaluates the same expressions as " + machine +
              ", and ends alike.",
          std::move(source),
          fresh(),
          programs(language, {{45, 45, 45}, {200, 200, 200}}),
          limp::spec_agrees_with(machine, limp::built_in_spec(spec))};
}

}  // namespace

std::vector<Property> limp_properties() {
  using namespace limp;
  const Generator inputs = specs_with_inputs();
  const Generator states = specs_with_states();
  Property examples =
      of_specs("limp-examples-end-as-expected",
               "Each example of a specification ends in the states that it says it expects.",
               "§6.3", fresh(), {}, gives_expected_states);
  examples.can_shrink = false;
  Property damage = of_specs("limp-damage-is-noticed",
                             "A specification that is damaged in one place is read or refused, and "
                             "refused at that line if a variant no longer fits the grammar.",
                             "§6.11", fresh(), specs_to_damage(), {});
  damage.text_judge = damage_to_spec_is_noticed();
  damage.applies_to_files = false;
  return {
      examples,
      rules_keep_to_grammar(),
      metalanguage_keeps_its_laws(),
      damage,
      {"limp-intervals-are-best",
       "An operation on intervals gives the least interval that holds every result.", "§6.4",
       fresh(), operations_on_intervals(), intervals_match_brute_force(),
       /*applies_to_files=*/false},
      of_specs("limp-equality-is-sound",
               "Abstract equality of terms misses the answer of no concretization, and the sides "
               "of a split are strong and cover the store.",
               "Figures 32 and 33, Theorems 27 and 71", fresh(), states, equality_is_sound),
      of_specs("limp-matching-is-sound",
               "Abstract matching misses the answer and the bindings of no concretization, and the "
               "sides of a split are strong and cover the store.",
               "Theorems 31 and 32", fresh(), states, matching_is_sound),
      of_specs("limp-evaluation-is-sound",
               "Each step of each concretization of an abstract state is covered by a step of that "
               "state.",
               "§6.9", fresh_and_finite(), states, evaluation_is_sound),
      of_specs("limp-splitting-loses-no-precision",
               "An abstract answer that is certain without splitting the store is also certain "
               "with splitting.",
               "§6.7.2", fresh(), states, splitting_loses_no_precision),
      of_specs("limp-worthwhile-cuts-compose",
               "Each split of the store is a worthwhile cut, and two such cuts join into one "
               "exactly if they do not conflict.",
               "Lemmas 28 to 30", fresh(), states, worthwhile_cuts_compose),
      of_specs("limp-abstract-matches-concrete",
               "Under fresh allocation the abstract semantics takes the steps of the concrete one.",
               "§5.7", fresh(), inputs, abstract_matches_concrete),
      of_specs("limp-abstract-simulates-concrete",
               "Under any allocation the abstract semantics of a specification matches each "
               "concrete step, with or without collection and splitting.",
               "§6.1", finite(), inputs, abstract_simulates_concrete),
      of_specs("limp-collecting-covers-run",
               "The collecting semantics has a path that covers the concrete run.", "§6.10",
               finite(), inputs, collecting_covers_run),
      of_specs("limp-optimized-steps-match",
               "The optimized engine gives each state the successors that the reference does.",
               "§6.10", fresh_and_finite(), states, optimized_steps_match),
      of_specs("limp-optimized-runs-match",
               "In each way of running a specification, the optimized engine finds what the "
               "reference finds.",
               "§6.3", fresh_and_finite(), inputs, optimized_runs_match),
      of_specs("limp-direct-runs-match",
               "The evaluator that runs specifications and tests their claims takes "
               "the steps of the concrete semantics.",
               "§5.7", fresh(), inputs, direct_runs_match),
      of_specs("limp-global-is-closed",
               "No step of the reference leads outside the states and the store that "
               "the analysis with one store finds.",
               "§3.1, §6.10", finite(), inputs, global_is_closed),
      agreement("cesk", "ref-cesk", Language::kLambda, "§2.1.1"),
      agreement("lambda-if", "ref-lambda-if", Language::kLambdaIf, "Figure 6"),
      agreement("marks", "ref-cm", Language::kLambdaMarks, "Figure 17"),
      agreement("shift-reset", "ref-shift-reset", Language::kLambdaShift, "Figure 18"),
  };
}

}  // namespace aam::properties
