// Chapter 4: exact returns, stack inspection, delimited control and memoization.
#include "aam/oracle/judges/stack_judges.hpp"
#include "aam/oracle/judges/state_judges.hpp"
#include "aam/properties/core/allocators.hpp"
#include "aam/properties/scheme/generator/generators.hpp"
#include "aam/properties/scheme/topic.hpp"

namespace aam::properties {
namespace {

using namespace oracle;

// These machines have a store in each state and in each context.
constexpr Scale kStoresInContexts{{40, 26, 12}, {150, 80, 30}, 2};

std::vector<Property> reference_properties() {
  const Generator terms = programs(Language::kLambda, kStoresInContexts);
  const Generator marked = programs(Language::kLambdaMarks, kStoresInContexts);
  const Generator delimited = programs(Language::kLambdaShift, kStoresInContexts);
  const auto both = fresh_and_finite();
  const auto same = Simulated::kUnderTheSameAllocator;
  return {
      {"context-irrelevance", "A step of CESKt does not depend on the tail of its stack.",
       "Lemma 12", both, terms, tail_is_irrelevant("ref-cesk-t")},
      {"xi-holds-its-invariant",
       "Each state of CESK*tΞ, and each continuation in its table Ξ, is built by a real run from "
       "the context at its base.",
       "Lemma 13", both, terms, tables_hold_their_invariants("ref-cesk-xi")},
      {"xi-simulates-real-stack",
       "CESK*tΞ matches each step of CESKt, with the stack among its unrollings.", "Theorem 14",
       both, terms, simulation("ref-cesk-t", "ref-cesk-xi", same)},
      {"xi-reifies-to-real-stack",
       "Each step of CESK*tΞ is a step of some unrolling, and its unrolled states are exactly "
       "those of CESKt.",
       "Theorem 14", both, terms, reifies_exactly("ref-cesk-xi")},
      {"local-continuations-reify-to-real-stack",
       "Each step of CESIK*Ξ is a step of some unrolling, and its unrolled states are exactly "
       "those of CESKt.",
       "Theorem 15", both, terms, reifies_exactly("ref-cesik-xi")},
      {"terminal-finds-the-ends",
       "The metafunction terminal gives exactly the reachable states that have no successor.",
       "Lemma 16", both, programs(Language::kLambda, kEveryState), terminal_finds_the_ends()},
      {"context-congruence",
       "With collection, a step depends on the tail of the stack only through what that touches.",
       "Lemma 17", both, terms, tail_is_irrelevant("ref-cesk-t-gc")},
      {"live-addresses-are-exact",
       "Crawling the table Ξ for live addresses (KLL) gives exactly the live sets of the unrolled "
       "stacks.",
       "Lemma 18", both, terms, crawls_live_addresses_exactly()},
      {"exact-gc-is-locally-complete",
       "CESK*tΞ with exact garbage collection is sound and locally complete for CESKt with "
       "collection.",
       "Theorem 19", both, terms, sound_and_locally_complete("ref-cesk-xi-gc")},
      {"inexact-gc-is-sound", "Inexact collection matches each step of CESKt with collection.",
       "Theorem 20", both, terms, simulation("ref-cesk-t-gc", "ref-cesk-xi-inexact-gc", same)},
      {"inexact-gc-covers-real-stack",
       "With inexact collection and one table Ξ for all paths, CESK*tΞ has each state of CESKt "
       "with collection, with a store at least as large.",
       "Theorem 20", both, terms, sound_with_more_garbage("ref-cesk-xi-inexact-gc")},
      {"permission-checks-are-exact",
       "Checking permissions through the table Ξ (OK) gives exactly the answers of the unrolled "
       "stacks.",
       "Lemma 21", both, marked, checks_permissions_exactly()},
      {"abstract-cm-is-locally-complete", "The abstract CM machine is sound and locally complete.",
       "Theorem 22", both, marked, sound_and_locally_complete("ref-cm-xi")},
      {"abstract-shift-reset-is-sound",
       "The abstract machine for shift and reset matches each step of the machine of Figure 18.",
       "Theorem 23", both, delimited, simulation("ref-shift-reset", "ref-shift-reset-xi")},
      {"abstract-shift-reset-stays-fresh",
       "Under fresh allocation, every table entry of the abstract machine for shift and reset is a "
       "singleton. The other clauses of Lemma 24 are not checked.",
       "Lemma 24", fresh(), delimited, never_merges("ref-shift-reset-xi")},
      {"abstract-shift-reset-is-complete",
       "Under fresh allocation, the abstract machine for shift and reset takes exactly the steps "
       "of the machine of Figure 18.",
       "Theorem 25", fresh(), delimited,
       bisimulation("ref-shift-reset", "ref-shift-reset-xi", Focus::kStackInline)},
      {"memo-holds-its-invariant",
       "Each result in the memo table is reached by a real run from its context.", "§4.5", both,
       terms, tables_hold_their_invariants("ref-cesk-xi-memo")},
      {"memo-reifies-to-real-stack",
       "The unrolled states of CESK*tΞ with memoization are exactly those of CESKt.", "Theorem 26",
       both, terms, reifies_exactly("ref-cesk-xi-memo")},
      {"memoizing-pop-reifies-to-real-stack",
       "The unrolled states of CESIK*Ξ with the memoizing pop are exactly those of CESKt.",
       "Theorem 26", both, terms, reifies_exactly("ref-cesik-xi-memo")},
      {"memo-changes-no-result", "CESK*tΞ finds the same facts with memoization as without it.",
       "Theorem 26", finite(), terms, same_facts("ref-cesk-xi", "ref-cesk-xi-memo")},
      {"memoizing-pop-changes-no-result",
       "CESIK*Ξ finds the same facts with the memoizing pop as without it.", "Theorem 26", finite(),
       terms, same_facts("ref-cesik-xi", "ref-cesik-xi-memo")},
      {"scheme-marks-match-cm",
       "The Scheme machine, which passes the denied permissions along, gives the answers of the CM "
       "machine.",
       "Figure 17", fresh(), marked, same_run("ref-cm", "ref-scheme")},
      {"scheme-shift-reset-matches-figure",
       "The Scheme machine runs shift and reset as Figure 18 does.", "Figure 18", fresh(),
       delimited, same_run("ref-shift-reset", "ref-scheme")},
  };
}

std::vector<Property> optimized_properties() {
  const Generator terms = programs(Language::kLambda, kStoresInContexts);
  const Generator marked = programs(Language::kLambdaMarks, kStoresInContexts);
  const Generator scheme = programs(Language::kScheme, {{80, 45, 16}, {Sizes::kAny, 100, 30}, 8});
  return {
      {"pushdown-matches-reference", "On λ, pushdown finds just the facts of CESIK*Ξ.", "Figure 16",
       finite(), terms, same_facts("ref-cesik-xi", "pushdown")},
      {"pushdown-gc-matches-real-stack",
       "On λ, pushdown-gc finds exactly the facts of CESKt with garbage collection.", "Theorem 19",
       finite(), terms, same_facts("ref-cesk-t-gc", "pushdown-gc")},
      {"exact-gc-covers-pushdown-gc",
       "Each fact that pushdown-gc finds is also found by CESK*tΞ with exact collection (Γ*).",
       "Theorem 19", finite(), terms, facts_contained("pushdown-gc", "ref-cesk-xi-gc")},
      {"pushdown-matches-cm",
       "On λ with marks, pushdown finds exactly the facts of the CM machine.", "Theorem 22",
       finite(), marked, same_facts("ref-cm", "pushdown")},
      {"abstract-cm-covers-pushdown",
       "On λ with marks, each fact that pushdown finds is also found by the abstract CM machine.",
       "Theorem 22", finite(), marked, facts_contained("pushdown", "ref-cm-xi")},
      {"pushdown-covers-shift-reset",
       "On λ with shift and reset, pushdown finds every fact that the abstract machine of §4.4.2 "
       "does.",
       "Theorem 23", finite(), programs(Language::kLambdaShift, kStoresInContexts),
       facts_contained("ref-shift-reset-xi", "pushdown")},
      {"memoization-changes-no-fact",
       "On all of Scheme, pushdown finds the same facts without its memo table.", "Theorem 26",
       finite(), scheme, same_facts("pushdown-unmemoized", "pushdown")},
      {"pushdown-runs-like-reference",
       "Under fresh allocation pushdown has the output, result and facts of ref-scheme.",
       "Theorem 25", fresh(), scheme, same_run("ref-scheme", "pushdown")},
      {"pushdown-covers-run", "pushdown covers every fact of the concrete run.", "Theorem 14",
       finite(), scheme, covers_concrete_run("pushdown")},
      {"pushdown-gc-covers-run",
       "pushdown-gc, which collects garbage, covers every fact of the concrete run.", "Theorem 19",
       finite(), scheme, covers_concrete_run("pushdown-gc")},
      {"regular-covers-pushdown", "pushdown finds no fact that the worklist analysis lacks.",
       "§4.2.1", finite(), scheme, facts_contained("pushdown", "worklist")},
      {"regular-covers-pushdown-gc", "pushdown-gc finds no fact that the worklist analysis lacks.",
       "§4.3.1", finite(), scheme, facts_contained("pushdown-gc", "worklist")},
      {"p4f-matches-reference", "p4f finds exactly the facts of ref-p4f.", "Gilray et al. 2016",
       finite(), programs(Language::kScheme, kLiteral), same_facts("ref-p4f", "p4f")},
      {"p4f-is-certified",
       "The facts of p4f are those of a solution that is closed under the rules of "
       "ref-p4f, and least.",
       "Gilray et al. 2016", finite(), programs(Language::kScheme, kOptimized),
       is_certified("p4f", "certifier-p4f")},
      {"p4f-covers-run", "p4f covers every fact of the concrete run.", "Gilray et al. 2016",
       finite(), programs(Language::kScheme, kOptimized), covers_concrete_run("p4f")},
      {"regular-covers-p4f", "p4f finds no fact that the worklist analysis lacks.",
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
