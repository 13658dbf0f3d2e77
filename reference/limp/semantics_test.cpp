// What the chapters state, and the witnesses of what they get wrong.
#include <gtest/gtest.h>

#include "aam/reference/limp/abstract.hpp"

namespace aam::limp {
namespace {

constexpr std::string_view kGrammar = R"((limp 1)
(define-language
  [t ::= boolean integer (address t) (pair t t)]
  [state ::= (go t) (compare t t) (out t)])
(define-input t (go t))
)";

Spec spec_of(const std::string& rest) {
  return read_spec({"test.limp", std::string(kGrammar) + rest});
}

std::string describe(const Spec& spec, const std::set<State>& states) {
  std::set<std::string> all;
  for (const State& state : states) all.insert(show(spec, state));
  std::string text;
  for (const std::string& one : all) text += (text.empty() ? "" : " ") + one;
  return text;
}

// The final states of the example, under its own mode.
std::string finals(const std::string& rest) {
  const Spec spec = spec_of(rest);
  const Example& example = spec.examples.at(0);
  return describe(spec, abstract::explore(spec, example.mode, example.way, example).finals);
}

std::string equality(const std::string& terms, const std::string& cells) {
  const Spec spec = spec_of("(define-example e (compare " + terms + ") (store " + cells + "))");
  const State& state = spec.examples[0].state;
  const Mode mode;
  RecursionBudget meter(mode);
  const abstract::Equality result = abstract::Semantics(spec, mode, meter, state)
                                        .equal(state.term.parts()[0], state.term.parts()[1], {});
  if (result.found.empty() || result.failed.empty())
    return result.found.empty() ? "unequal" : "equal";
  return result.is_weak() ? "may" : "split";
}

TEST(LimpEquality, SplitsOnlyOnAFreshAddress) {
  EXPECT_EQ(equality("#t (implicit x deref)", "[x fresh #t #f]"), "split");
  EXPECT_EQ(equality("#t (implicit x deref)", "[x used #t #f]"), "may");
}

TEST(LimpEquality, EndsOnCycles) {
  EXPECT_EQ(equality("(implicit x deref) (pair 0 (implicit x deref))",
                     "[x fresh (pair 0 (implicit x deref))]"),
            "equal");
}

// Theorem 71: [x ↦ T] and [y ↦ F] are not comparable, yet one store is of both.
TEST(LimpEquality, DoesNotSplitIntoSidesThatOverlap) {
  EXPECT_EQ(equality("#t (either (implicit x deref) (implicit y deref))",
                     "[x fresh #t #f] [y fresh #t #f]"),
            "may");
}

// Theorems 68 and 70: as printed, both of these are May.
TEST(LimpEquality, RemembersAChoiceAfterAWeakPart) {
  EXPECT_EQ(
      equality("(pair #t #f) (pair (implicit x deref) (implicit x deref))", "[x fresh #t #f]"),
      "unequal");
  EXPECT_EQ(equality("(pair #t #f) (pair (either #f (implicit x deref)) (implicit x deref))",
                     "[x fresh #t #f]"),
            "unequal");
}

TEST(LimpStore, CountsASecondAllocation) {
  EXPECT_EQ(finals(R"(
    (define-metafunction [(box v) a (where a (alloc t)) (update a v)])
    (define-reduction
      (--> (go 0) (go (box 1)))
      (--> (go (address a)) (compare a (box 2)))
      (--> (compare a b) (out (deref a)) (update b 3)))
    (define-example e 0 (under 0cfa)))"),
            "(out 1) (out 2) (out 3)");
}

TEST(LimpStore, RefinesOnlyAFreshAddress) {
  const std::string twice = "(define-reduction (--> (go a) (out (+ (deref a) (deref a)))))";
  EXPECT_EQ(finals(twice + "(define-example e (go (explicit a)) (store [a fresh 0 1]))"),
            "(out 0) (out 2)");
  EXPECT_EQ(finals(twice + "(define-example e (go (explicit a)) (store [a used 0 1]))"),
            "(out 0) (out 1) (out 2)");
}

TEST(LimpStore, HidesALaterUpdateFromADelayedLookup) {
  EXPECT_EQ(finals(R"(
    (define-reduction
      (--> (go a) (compare a (deref a delay)))
      (--> (compare a old) (out old) (update a 2)))
    (define-example e (go (explicit a)) (store [a fresh 1])))"),
            "(out 1)");
}

TEST(LimpStore, KeepsTheCellOfAnExplicitAddress) {
  EXPECT_EQ(finals(R"(
    (define-reduction (--> (go a) (out a)))
    (define-example e (go (explicit a)) (store [a fresh 1] [b fresh 2]) (under gc)))"),
            "(out (explicit a0)) (store [a0 fresh 1])");
}

// Figures 27 and 28: a where keeps what its expression stored, unless its rule is unapplicable.
TEST(LimpConcrete, ThreadsTheStoreThroughClauses) {
  const Spec spec = spec_of(R"(
    (define-metafunction [(box v) a (where a (alloc t)) (update a v)])
    (define-metafunction [(peek a) 0 (update a 9) (where #t #f)] [(peek a) (deref a)])
    (define-reduction (--> (go n) (out (peek a)) (where a (box n)))))");
  RecursionBudget meter({});
  EXPECT_EQ(describe(spec, concrete::Semantics(spec, meter).run(Term(Scalar::integer(5)))),
            "(out 5)");
}

TEST(LimpExternals, TakeOneMore) {
  Externals more = Externals::standard();
  const auto color = static_cast<std::uint32_t>(more.types.size());
  more.types.push_back({"color", {}});
  more.operations.push_back({"gray", {Scalar::kInteger}, color, [=](Operation::Arguments x) {
                               return Scalar{color, x[0].number, "gray"};
                             }});
  const Spec spec = read_spec({"", R"((limp 1)
    (define-language [state ::= (painted color)])
    (define-input integer (painted (gray integer)))
    (define-example e 7))"},
                              more);
  const auto run = [&](const Allocator& allocator) {
    return describe(spec,
                    abstract::explore(spec, {allocator}, Way::kStates, spec.examples[0]).finals);
  };
  EXPECT_EQ(run(Allocator::fresh()), "(painted (color 7 \"gray\"))");
  EXPECT_EQ(run(Allocator::kcfa(0)), "(painted (any color))");
}

}  // namespace
}  // namespace aam::limp
