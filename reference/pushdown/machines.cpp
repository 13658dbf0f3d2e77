#include "aam/reference/pushdown/machines.hpp"

#include "aam/reference/pushdown/fixed_point.hpp"
#include "aam/reference/pushdown/shift_reset.hpp"
#include "aam/reference/pushdown/views.hpp"
#include "aam/reference/support/as_machine.hpp"

namespace aam::reference::pushdown {
namespace {

// Facts come from the fixed point with global tables, and states from the relation itself.
template <typename Relation, typename Viewer = StackViewer>
Machine with_tables(const char* name, const char* description, Language language, Rules all) {
  const auto explore = [](const Relation& semantics, auto& observer, Budget& budget) {
    observer(TransitionTo<typename Relation::Point>{Rule::kStart, semantics.initial()});
    solve(
        semantics, [&](const auto& /*from*/, const auto& move) { observer(move); },
        [&] { budget.add_state(); });
  };
  return {
      .name = name,
      .description = description,
      .language = language,
      .pace = Machine::Pace::kStorePerState,
      .run = [=](const Program& program,
                 const Options& options) { return run_with<Relation>(program, options, explore); },
      .stepper =
          [](Terms& terms, const Options& options) {
            return std::make_unique<StepperOf<Threaded<Relation, Viewer>>>(terms, options);
          },
      .rules = all,
      .memoizes = (all & bit(Rule::kRecall)) != 0};
}

}  // namespace

std::vector<Machine> machines() {
  using enum Rule;
  using enum Collection;
  constexpr Rules kCalls = rules({kStart, kVariable, kCall, kOperand, kEnter});
  constexpr Rules kMarks = kCalls | rules_from(kMark, kTestFails);
  constexpr Rules kPrompts = kCalls | rules_from(kReset, kCompose);
  return {
      with_tables<RealStack>("ref-cesk-t", "CESKt, with an unbounded stack (§4.2)",
                             Language::kLambda, kCalls),
      with_tables<WithCollection<RealStack, kExact>>(
          "ref-cesk-t-gc", "the same, collecting garbage at every step (§4.3.1)", Language::kLambda,
          kCalls),
      with_tables<CeskStarTXi>("ref-cesk-xi", "CESK*tΞ (Figure 13)", Language::kLambda, kCalls),
      with_tables<WithCollection<CeskStarTXi, kExact>>(
          "ref-cesk-xi-gc", "the same with exact collection (§4.3.1)", Language::kLambda, kCalls),
      with_tables<WithCollection<CeskStarTXi, kInexact>>(
          "ref-cesk-xi-inexact-gc", "the same with inexact collection (§4.3.1)", Language::kLambda,
          kCalls),
      with_tables<MemoizingCeskStarTXi>("ref-cesk-xi-memo", "CESK*tΞ with memoization (Figure 22)",
                                        Language::kLambda, kCalls | bit(kRecall)),
      with_tables<CesikStarXi>("ref-cesik-xi", "CESIK*Ξ (Figure 16)", Language::kLambda,
                               kCalls | bit(kReturn)),
      with_tables<MemoizingPop>("ref-cesik-xi-memo", "CESIK*Ξ with the memoizing pop",
                                Language::kLambda, kCalls | rules({kReturn, kRecall})),
      with_tables<WithMarks<RealStack>>("ref-cm", "the CM machine (Figure 17)",
                                        Language::kLambdaMarks, kMarks),
      with_tables<WithMarks<CeskStarTXi>>("ref-cm-xi", "the abstract CM machine (§4.3.2)",
                                          Language::kLambdaMarks, kMarks),
      per_state<ShiftReset>({"ref-shift-reset",
                             "shift and reset (Figure 18)",
                             Language::kLambdaShift,
                             Machine::Allocation::kFresh,
                             {},
                             {},
                             {},
                             {},
                             kPrompts}),
      with_tables<delimited::Semantics, DelimitedViewer>("ref-shift-reset-xi",
                                                         "shift and reset with χ and 𝔸 (§4.4.2)",
                                                         Language::kLambdaShift, kPrompts),
  };
}

}  // namespace aam::reference::pushdown
