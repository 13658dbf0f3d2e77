// Each judge is given machines that really do differ, and has to say where.
#include "aam/oracle/judges/state_judges.hpp"

#include <gtest/gtest.h>

#include "aam/oracle/judges/iteration_judges.hpp"
#include "aam/oracle/judges/stack_judges.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::oracle {
namespace {

std::string witness(const Judge& judge, const std::string& text,
                    const Allocator& allocator = Allocator::kcfa(0)) {
  Subject subject(parse(text));
  const Verdict verdict = judge(subject, allocator);
  return verdict.failed() ? verdict.detail : std::string(name_of(verdict.kind));
}

constexpr auto kTwoCalls = "((λ (f) (if (f #t) (f 0) 1)) (λ (x) x))";

TEST(Bisimulation, ShowsTheFirstStatesThatPartAndOnlyWhatDiffers) {
  EXPECT_EQ(witness(bisimulation("ref-stored", "ref-lazy"), "((λ (x) x) 1)"),
            "after 6 steps both are in ev(x, halt); then ref-lazy steps by the rule variable and "
            "ref-stored by variable, "
            "to states that differ in addr(@x) against 1");
}

TEST(Bisimulation, LetsOnlyTheFirstMachinePassOverEvStates) {
  EXPECT_TRUE(
      witness(stuttering_bisimulation("ref-lazy", "ref-lazy", Stutter::kEvalStates), kTwoCalls)
          .starts_with("at the start"));
}

TEST(CompiledMachine, ForcesADelayedTest) {
  EXPECT_EQ(witness(same_run("ref-lambda-if", "ref-compiled"), "((λ (x) (if x 0 1)) #t)",
                    Allocator::fresh()),
            "pass");
}

TEST(StackJudges, SayHowDeepAPassHolds) {
  std::string nested = "(λ (z) z)";
  for (int i = 0; i < 14; ++i) nested.insert(0, "((λ (x) x) ").append(")");
  Subject subject(parse(nested));
  const Judge judge = tail_is_irrelevant("ref-cesk-t");
  const Verdict bounded = judge(subject, Allocator::kcfa(0));
  EXPECT_TRUE(bounded.passed());
  EXPECT_EQ(bounded.detail, "holds to a depth of 12 frames; deeper stacks were not tried");
  const Verdict whole = judge(subject, Allocator::fresh());
  EXPECT_TRUE(whole.passed());
  EXPECT_EQ(whole.detail, "");
}

TEST(StackJudges, RefuseAMachineWhoseStackTheyCannotSee) {
  EXPECT_THROW(tables_hold_their_invariants("pushdown"), std::invalid_argument);
  EXPECT_THROW(reifies_exactly("ref-cesk-t"), std::invalid_argument);
  EXPECT_THROW(tail_is_irrelevant("ref-cesk-xi"), std::invalid_argument);
}

TEST(Bisimulation, ComparesStores) {
  EXPECT_NE(witness(bisimulation("ref-cesk", "ref-cesk-gc"), "((λ (x) (λ (y) y)) (λ (z) z))",
                    Allocator::fresh())
                .find("to one state, but only in ref-cesk, @0 gains"),
            std::string::npos);
}

TEST(Bisimulation, StuttersOnlyWhenAsked) {
  EXPECT_EQ(
      witness(stuttering_bisimulation("ref-lazy", "ref-compiled", Stutter::kEvalStates), kTwoCalls),
      "pass");
  EXPECT_TRUE(
      witness(bisimulation("ref-lazy", "ref-compiled"), kTwoCalls).starts_with("at the start"));
}

TEST(Simulation, GoesOnlyOneWay) {
  EXPECT_EQ(
      witness(simulation("ref-stored", "ref-lazy", Simulated::kUnderTheSameAllocator), kTwoCalls),
      "pass");
  EXPECT_NE(
      witness(simulation("ref-lazy", "ref-stored", Simulated::kUnderTheSameAllocator), kTwoCalls)
          .find("none of the 1 successors"),
      std::string::npos);
}

TEST(Iterations, ShowTheFirstRoundThatDiffers) {
  EXPECT_TRUE(
      witness(same_iterations("deltas", "lazy"), "((λ (x) x) 1)")
          .starts_with("in iteration 7, by the rules variable: only deltas has co(halt, 1)"));
}

// §3.4.1: stepping every state again lets a later binding travel back in time.
TEST(Widening, TheFrontierIsMorePreciseThanTheWholeSpace) {
  const std::string text = "((λ (f) ((λ (first) (f 2)) (add1 (f 1)))) (λ (x) x))";
  const std::string straight = "(let ((x 1)) (let ((before x)) (set! x 2) before))";
  EXPECT_EQ(witness(facts_contained("ref-frontier", "ref-whole-space"), text), "pass");
  EXPECT_EQ(witness(same_facts("ref-frontier", "ref-whole-space"), straight),
            "1:21: ref-whole-space has before = 2, but ref-frontier has 1");
}

TEST(Judges, AreInconclusiveOnAnEndlessRun) {
  const std::string omega = "((λ (w) (w w)) (λ (w) (w w)))";
  EXPECT_EQ(
      witness(bisimulation("ref-cek", "ref-cesk", Focus::kAllInline), omega, Allocator::fresh()),
      "inconclusive");
  EXPECT_EQ(witness(stays_finite("imperative"), omega), "pass");
}

}  // namespace
}  // namespace aam::oracle
