// Chapter 4: exact returns, stack inspection, delimited control and memoization.
#include "aam/oracle/stack_judges.hpp"
#include "aam/oracle/state_judges.hpp"
#include "aam/properties/entries.hpp"

namespace aam::properties {
namespace {

using namespace oracle;

// These machines have a store in each state and in each context.
constexpr Scale kStoresInContexts{{40, 26, 12}, {150, 80, 30}};

std::vector<Property> reference_properties() {
  const Generator terms = programs(Language::kLambda, kStoresInContexts);
  const Generator marked = programs(Language::kLambdaMarks, kStoresInContexts);
  const Generator delimited = programs(Language::kLambdaShift, kStoresInContexts);
  const auto both = fresh_and_finite();
  const auto same = Simulated::kUnderTheSameAllocator;
  return {
      {"context-irrelevance", "A step does not depend on the tail of the stack.", "Lemma 12", both,
       terms, tail_is_irrelevant("ref-cesk-t")},
      {"xi-holds-its-invariant",
       "Each state, and each continuation in Ξ, is built by a run from its base.", "Lemma 13", both,
       terms, tables_hold_their_invariants("ref-cesk-xi")},
      {"xi-simulates-real-stack",
       "CESK*tΞ matches each step of CESKt, with the stack among its unrollings.", "Theorem 14",
       both, terms, simulation("ref-cesk-t", "ref-cesk-xi", same)},
      {"xi-reifies-to-real-stack",
       "Its steps are steps of some unrolling, and its unrolled states are just those of CESKt.",
       "Theorem 14", both, terms, reifies_exactly("ref-cesk-xi")},
      {"local-continuations-reify-to-real-stack", "The same holds of CESIK*Ξ.", "Theorem 15", both,
       terms, reifies_exactly("ref-cesik-xi")},
      {"terminal-finds-the-ends",
       "terminal gives just the reachable states that have no successor.", "Lemma 16", both,
       programs(Language::kLambda, kEveryState), terminal_finds_the_ends()},
      {"context-congruence",
       "With collection, a step depends on the tail of the stack only through what that touches.",
       "Lemma 17", both, terms, tail_is_irrelevant("ref-cesk-t-gc")},
      {"live-addresses-are-exact", "KLL through Ξ gives just the live sets of the unrollings.",
       "Lemma 18", both, terms, crawls_live_addresses_exactly()},
      {"exact-gc-is-locally-complete", "Exact collection is sound and locally complete.",
       "Theorem 19", both, terms, sound_and_locally_complete("ref-cesk-xi-gc")},
      {"inexact-gc-is-sound", "Inexact collection matches each step of CESKt with collection.",
       "Theorem 20", both, terms, simulation("ref-cesk-t-gc", "ref-cesk-xi-inexact-gc", same)},
      {"inexact-gc-covers-real-stack",
       "With one Ξ for all paths, it still has each state of that machine, with no smaller a "
       "store.",
       "Theorem 20", both, terms, sound_with_more_garbage("ref-cesk-xi-inexact-gc")},
      {"permission-checks-are-exact", "OK through Ξ gives just the answers of the unrollings.",
       "Lemma 21", both, marked, checks_permissions_exactly()},
      {"abstract-cm-is-locally-complete", "The abstract CM machine is sound and locally complete.",
       "Theorem 22", both, marked, sound_and_locally_complete("ref-cm-xi")},
      {"abstract-shift-reset-is-sound", "With χ and 𝔸, each step of Figure 18 is matched.",
       "Theorem 23", both, delimited, simulation("ref-shift-reset", "ref-shift-reset-xi")},
      {"abstract-shift-reset-stays-fresh",
       "Under fresh allocation every table entry is a singleton. The other clauses are not "
       "checked.",
       "Lemma 24", fresh(), delimited, never_merges("ref-shift-reset-xi")},
      {"abstract-shift-reset-is-complete",
       "So under fresh allocation it takes just the steps of Figure 18.", "Theorem 25", fresh(),
       delimited, bisimulation("ref-shift-reset", "ref-shift-reset-xi", Focus::kStackInline)},
      {"memo-holds-its-invariant", "Each result in M is reached by a run from its context.", "§4.5",
       both, terms, tables_hold_their_invariants("ref-cesk-xi-memo")},
      {"memo-reifies-to-real-stack",
       "With memoization the unrolled states are still just those of CESKt.", "Theorem 26", both,
       terms, reifies_exactly("ref-cesk-xi-memo")},
      {"memoizing-pop-reifies-to-real-stack", "So they are with the memoizing pop.", "Theorem 26",
       both, terms, reifies_exactly("ref-cesik-xi-memo")},
      {"memo-changes-no-result", "Figure 22 finds the facts of Figure 13.", "Theorem 26", finite(),
       terms, same_facts("ref-cesk-xi", "ref-cesk-xi-memo")},
      {"memoizing-pop-changes-no-result", "The memoizing pop finds the facts of Figure 16.",
       "Theorem 26", finite(), terms, same_facts("ref-cesik-xi", "ref-cesik-xi-memo")},
      {"scheme-marks-match-cm",
       "Passing the denied permissions along gives the answers of the CM machine.", "Figure 17",
       fresh(), marked, same_run("ref-cm", "ref-scheme")},
      {"scheme-shift-reset-matches-figure",
       "The Scheme machine runs shift and reset as Figure 18 does.", "Figure 18", fresh(),
       delimited, same_run("ref-shift-reset", "ref-scheme")},
  };
}

std::vector<Property> optimized_properties() {
  const Generator terms = programs(Language::kLambda, kStoresInContexts);
  const Generator marked = programs(Language::kLambdaMarks, kStoresInContexts);
  const Generator scheme =
      with_shares(2, programs(Language::kScheme, {{80, 45, 16}, {Sizes::kAny, 100, 30}}));
  return {
      {"pushdown-matches-reference", "On λ, pushdown finds just the facts of CESIK*Ξ.", "Figure 16",
       finite(), terms, same_facts("ref-cesik-xi", "pushdown")},
      {"pushdown-gc-matches-real-stack", "With collection, just those of CESKt with collection.",
       "Theorem 19", finite(), terms, same_facts("ref-cesk-t-gc", "pushdown-gc")},
      {"exact-gc-covers-pushdown-gc", "Which are among those of Γ*.", "Theorem 19", finite(), terms,
       facts_contained("pushdown-gc", "ref-cesk-xi-gc")},
      {"pushdown-matches-cm", "With marks, just those of the CM machine.", "Theorem 22", finite(),
       marked, same_facts("ref-cm", "pushdown")},
      {"abstract-cm-covers-pushdown", "Which are among those of the abstract CM machine.",
       "Theorem 22", finite(), marked, facts_contained("pushdown", "ref-cm-xi")},
      {"pushdown-covers-shift-reset",
       "With shift and reset, it finds every fact that the machine of §4.4.2 does.", "Theorem 23",
       finite(), programs(Language::kLambdaShift, kStoresInContexts),
       facts_contained("ref-shift-reset-xi", "pushdown")},
      {"memoization-changes-no-fact",
       "On all of Scheme, pushdown finds the same facts without its memo table.", "Theorem 26",
       finite(), scheme, same_facts("pushdown-unmemoized", "pushdown")},
      {"pushdown-runs-like-reference", "Under fresh allocation pushdown is an interpreter.",
       "Theorem 25", fresh(), scheme, same_run("ref-scheme", "pushdown")},
      {"pushdown-covers-run", "pushdown covers every fact of the concrete run.", "Theorem 14",
       finite(), scheme, covers_concrete_run("pushdown")},
      {"pushdown-gc-covers-run", "So it does with collection.", "Theorem 19", finite(), scheme,
       covers_concrete_run("pushdown-gc")},
      {"regular-covers-pushdown", "pushdown finds no fact that the regular analysis lacks.",
       "§4.2.1", finite(), scheme, facts_contained("pushdown", "worklist")},
      {"regular-covers-pushdown-gc", "Nor does it with collection.", "§4.3.1", finite(), scheme,
       facts_contained("pushdown-gc", "worklist")},
      {"p4f-matches-reference", "p4f finds just the facts of its reference.", "Gilray et al. 2016",
       finite(), programs(Language::kScheme, kLiteral), same_facts("ref-p4f", "p4f")},
      {"p4f-covers-run", "p4f covers every fact of the concrete run.", "Gilray et al. 2016",
       finite(), programs(Language::kScheme, kOptimized), covers_concrete_run("p4f")},
      {"regular-covers-p4f", "p4f finds no fact that the regular analysis lacks.",
       "Gilray et al. 2016", finite(), programs(Language::kScheme, kOptimized),
       facts_contained("p4f", "worklist")},
  };
}

}  // namespace

std::vector<Property> pushdown_properties() {
  std::vector<Property> all = reference_properties();
  std::ranges::move(optimized_properties(), std::back_inserter(all));
  return all;
}

}  // namespace aam::properties
