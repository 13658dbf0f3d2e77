// Chapter 3: each rung of the ladder against the one before, and against its reference.
#include "aam/oracle/judges/iteration_judges.hpp"
#include "aam/oracle/judges/state_judges.hpp"
#include "aam/properties/core/allocators.hpp"
#include "aam/properties/scheme/generator/generators.hpp"
#include "aam/properties/scheme/topic.hpp"

namespace aam::properties {
namespace {

using namespace oracle;

Generator lambda_if(Scale scale) { return programs(Language::kLambdaIf, scale); }
Generator scheme(Scale scale) { return programs(Language::kScheme, scale); }

// Machines with a store in each state.
std::vector<Property> unwidened_properties() {
  return {
      {"lambda-if-simulates-concrete",
       "Under any allocation, the baseline machine for λIF matches each step that it takes under "
       "fresh allocation.",
       "§3.2", finite(), lambda_if(kOneTrace), simulation("ref-lambda-if", "ref-lambda-if")},
      {"stored-simulates-lambda-if",
       "The machine that keeps operands in the store matches each concrete step of the baseline "
       "machine.",
       "§3.3.3", fresh_and_finite(), lambda_if(kOneTrace),
       simulation("ref-lambda-if", "ref-stored")},
      {"scheme-extends-stored", "On λIF the Scheme machine takes the steps of Appendix 9.1.",
       "Appendix 9.1", fresh_and_finite(), lambda_if(kEveryState),
       bisimulation("ref-stored", "ref-scheme")},
      {"log-replays-to-store",
       "Replaying the log of a logged step gives the store that the same step makes directly.",
       "Lemma 4", fresh_and_finite(), lambda_if(kEveryState),
       bisimulation("ref-stored", "ref-logged")},
      {"lazy-simulates-strict",
       "The lazy machine, which delays each lookup, matches each step of the strict machine.",
       "Theorem 7", finite(), lambda_if(kEveryState),
       simulation("ref-stored", "ref-lazy", Simulated::kUnderTheSameAllocator)},
      {"lazy-choice-simulates-strict",
       "The machine that looks a variable up at once, and delays only the choice among its values, "
       "matches each step of the strict machine.",
       "Theorem 7", fresh_and_finite(), lambda_if(kEveryState),
       simulation("ref-stored", "ref-lazy-choice", Simulated::kUnderTheSameAllocator)},
      {"lazy-matches-strict-when-fresh",
       "Under fresh allocation the lazy machine takes the same steps as the strict one.",
       "Theorem 7", fresh(), lambda_if(kOneTrace), bisimulation("ref-stored", "ref-lazy")},
      {"compiled-stutters-with-lazy",
       "The compiled machine does in one step what the lazy machine does in a run of ev states.",
       "Lemma 8, Theorem 9", fresh_and_finite(), lambda_if(kEveryState),
       stuttering_bisimulation("ref-lazy", "ref-compiled", Stutter::kEvalStates)},

      {"unwidened-matches-reference", "The ladder's step function takes the steps of ref-scheme.",
       "Appendix 9.1", fresh_and_finite(), scheme(kEveryState),
       bisimulation("ref-scheme", "unwidened")},
      {"unwidened-lazy-matches-reference",
       "With lazy lookups, the ladder's step function takes the steps of the lazy reference "
       "machine.",
       "Appendix 9.2", fresh_and_finite(), lambda_if(kEveryState),
       bisimulation("ref-lazy", "unwidened-lazy")},
      {"unwidened-compiled-matches-reference",
       "With compilation, the ladder's step function takes the steps of the compiled reference "
       "machine.",
       "Appendix 9.3", fresh_and_finite(), lambda_if(kEveryState),
       bisimulation("ref-compiled", "unwidened-compiled")},
      {"unwidened-lazy-matches-strict-when-fresh",
       "On all of Scheme, laziness changes nothing under fresh allocation.", "Theorem 7", fresh(),
       scheme(kOneTrace), bisimulation("unwidened", "unwidened-lazy")},
      {"unwidened-lazy-covers-strict", "On all of Scheme, laziness loses no fact.", "Theorem 7",
       finite(), scheme(kEveryState), facts_contained("unwidened", "unwidened-lazy")},
      {"unwidened-compiled-stutters-with-lazy",
       "On all of Scheme, compiled code does in one step what a run of ev states does.",
       "Lemma 8, Theorem 9", fresh_and_finite(), scheme(kEveryState),
       stuttering_bisimulation("unwidened-lazy", "unwidened-compiled", Stutter::kEvalStates)},
  };
}

// The reference's fixed-point computations.
std::vector<Property> widening_properties() {
  const Generator terms = lambda_if(kEveryIteration);
  const auto same = [&](const char* name, const char* claim, const char* source, const char* first,
                        const char* second) {
    return Property{name, claim, source, fresh_and_finite(), terms, same_iterations(first, second)};
  };
  const auto on_lambda_if = [](Judge judge) {
    judge.language = Language::kLambdaIf;
    return judge;
  };
  return {
      {"frontier-covers-per-state",
       "Each state of ref-scheme is in some frontier of ref-frontier, with a store at least as "
       "large.",
       "§3.4.1", finite(), scheme(kEveryState),
       widening_covers_states("ref-scheme", "ref-frontier")},
      {"whole-space-covers-frontier",
       "Stepping only the frontier finds no fact that stepping every state does not find.",
       "§3.4.1", finite(), scheme(kEveryIteration), facts_contained("timestamped", "worklist")},
      {"frontier-stores-form-a-chain",
       "The stores that the frontier machine has seen are totally ordered, and its present store "
       "is the largest.",
       "Lemma 1", fresh_and_finite(), terms,
       on_lambda_if(remembers_a_chain_of_stores("ref-frontier"))},
      {"timestamps-index-the-chain",
       "The timestamped machine's list of stores, Σ, is in order, and starts with its present "
       "store.",
       "Lemma 2", fresh_and_finite(), terms,
       on_lambda_if(remembers_a_chain_of_stores("ref-timestamped"))},
      {"timestamps-match-frontier",
       "Remembering a timestamp for each seen state gives the same frontiers and stores as "
       "remembering a whole store.",
       "Theorem 3", fresh_and_finite(), scheme(kEveryIteration),
       same_iterations("ref-frontier", "ref-timestamped")},
      {"replay-reports-change", "Replaying a log says that the store changed exactly when it did.",
       "Lemma 5", fresh_and_finite(), terms, timestamp_counts_changes("ref-deltas")},
      same("ref-deltas-match-timestamps",
           "Replaying a log gives the same frontier and store as joining whole stores.",
           "Theorem 6", "ref-timestamped", "ref-deltas"),
      {"widened-compiled-covers-compiled",
       "Each state of the compiled machine is in some frontier of its widening.", "Theorem 43",
       fresh_and_finite(), lambda_if(kEveryState),
       widening_covers_states("ref-compiled", "ref-compiled-frontier")},
      same("compiled-deltas-match-frontier",
           "Store deltas change no iteration of the compiled machine.", "Appendix 9.5",
           "ref-compiled-frontier", "ref-compiled-deltas"),
      same("compiled-timestamps-match-deltas",
           "Adding timestamps to the compiled machine with store deltas changes none of its "
           "iterations.",
           "Appendix 9.6", "ref-compiled-deltas", "ref-compiled-timestamped"),
      {"value-stacks-hold-the-chain",
       "Snapshots of the value stacks are exactly the chain of stores.", "Lemma 10",
       fresh_and_finite(), terms, remembers_a_chain_of_stores("ref-value-stacks")},
      same("value-stacks-match-timestamps", "Updating value stacks in place changes no iteration.",
           "Theorem 11", "ref-compiled-timestamped", "ref-value-stacks"),
  };
}

std::vector<Property> rung_properties() {
  const auto same = [](const char* name, const char* claim, const char* source, Generator inputs,
                       const char* first, const char* second) {
    return Property{
        name, claim, source, fresh_and_finite(), std::move(inputs), same_iterations(first, second)};
  };
  std::vector<Property> all = {
      same("timestamped-matches-reference",
           "The timestamped rung has the frontier and store of ref-timestamped at every iteration.",
           "Theorem 3", scheme(kEveryIteration), "ref-timestamped", "timestamped"),
      same("deltas-match-timestamps",
           "Replaying a change log gives the same frontier and store as joining whole stores.",
           "Theorem 6", scheme(kEveryIteration), "ref-timestamped", "deltas"),
      same("lazy-matches-reference", "The lazy rung has the iterations of Appendix 9.2, widened.",
           "§3.4.3", lambda_if(kEveryIteration), "ref-lazy-timestamped", "lazy"),
      same("compiled-matches-reference", "The compiled rung has the iterations of Appendix 9.6.",
           "Appendix 9.6", lambda_if(kEveryIteration), "ref-compiled-timestamped", "compiled"),
      same("imperative-matches-reference",
           "The imperative rung has the iterations of Figures 9 and 10.", "Theorem 11",
           lambda_if(kEveryIteration), "ref-value-stacks", "imperative"),
      same("imperative-matches-compiled", "On all of Scheme, value stacks change no iteration.",
           "Theorem 11", scheme(kEveryIteration), "compiled", "imperative"),
      {"timestamped-has-reference-facts",
       "The timestamped rung reports exactly the facts of ref-timestamped.", "§3.4.1", finite(),
       scheme(kEveryIteration), same_facts("ref-timestamped", "timestamped")},
      {"imperative-runs-like-reference",
       "Under fresh allocation the imperative rung has the output, result and facts of ref-scheme.",
       "§3.2", fresh(), scheme(kLiteral), same_run("ref-scheme", "imperative")},
      {"whole-space-covers-imperative",
       "The imperative rung finds no fact that the least fixed point lacks.", "§3.4.1", finite(),
       scheme(kLiteral), facts_contained("imperative", "worklist")},
      {"finite-allocation-terminates",
       "Under finite allocation every state is drawn from a finite set, and the analysis ends.",
       "§2.1", finite(), scheme(kEveryIteration), stays_finite("imperative")},
  };
  for (const std::string rung : {"timestamped", "deltas", "lazy", "compiled", "imperative"}) {
    all.push_back({rung + "-covers-run",
                   "The " + rung + " rung covers every fact of the concrete run.", "§3.4", finite(),
                   scheme(kLiteral), covers_concrete_run(rung)});
  }
  return all;
}

}  // namespace

std::vector<Property> ladder_properties() {
  std::vector<Property> all;
  for (const auto part : {unwidened_properties, widening_properties, rung_properties})
    std::ranges::move(part(), std::back_inserter(all));
  return all;
}

}  // namespace aam::properties
