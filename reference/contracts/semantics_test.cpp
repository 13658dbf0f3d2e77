// The witnesses of the errata of chapter 7.
#include "aam/reference/contracts/semantics.hpp"

#include <gtest/gtest.h>

namespace aam::contracts {
namespace {

class Temporal : public testing::Test {
 protected:
  // Each letter is a call of the function with that label.
  static Trace calls(std::string_view labels) {
    Trace trace;
    for (const char label : labels)
      trace.push_back({Data::Kind::kCall, "", 0, {{Data::Kind::kFunction, {label}}}});
    return trace;
  }
  bool full(const std::string& contract, std::string_view trace) {
    return Denotation(budget).in_full(read_contract(contract), calls(trace));
  }
  bool partial(const std::string& contract, std::string_view trace) {
    return Denotation(budget).in_partial(read_contract(contract), calls(trace));
  }

  Budget budget{Limits()};
};

TEST_F(Temporal, NegatedActionIsOneOtherEvent) {
  EXPECT_TRUE(full("(! (call a))", "b"));
  EXPECT_FALSE(full("(! (call a))", "a"));
  EXPECT_FALSE(full("(! (call a))", ""));
  EXPECT_FALSE(full("(! (call a))", "bb"));
}

TEST_F(Temporal, BareActionDropsItsBinding) {
  EXPECT_TRUE(full("(seq (call ?a) (call a))", "ba"));
  EXPECT_FALSE(full("(bind (call ?a) (call a))", "ba"));
}

TEST_F(Temporal, PartialStarHasTheEmptyTrace) {
  EXPECT_TRUE(full("(star (or))", ""));
  EXPECT_TRUE(partial("(star (or))", ""));
}

TEST_F(Temporal, NullableFirstPartIsAChoice) {
  EXPECT_FALSE(partial("(seq (seq) (call a))", "b"));
  EXPECT_TRUE(is_violated(derivative(read_contract("(seq (seq) (call a))"), calls("b")[0])));
}

TEST_F(Temporal, PartialTraceNeedNotBeNullable) {
  EXPECT_TRUE(partial("(call a)", ""));
  EXPECT_FALSE(is_nullable(read_contract("(call a)")));
}

TEST_F(Temporal, TripleNegationIsNotSingle) {
  EXPECT_FALSE(partial("(not (seq (call a) (call a)))", "aa"));
  EXPECT_TRUE(partial("(not (not (not (seq (call a) (call a)))))", "aa"));
}

TEST_F(Temporal, OnlyAnEmptyPartialDenotationIsViolated) {
  EXPECT_TRUE(partial("(seq (seq) (or))", ""));
  EXPECT_FALSE(is_violated(read_contract("(seq (seq) (or))")));
  EXPECT_TRUE(partial("(seq (not (or)) (or))", "ab"));
  EXPECT_FALSE(is_violated(read_contract("(seq (not (or)) (or))")));
}

TEST_F(Temporal, LeadingEllipsisForbidsNothing) {
  EXPECT_TRUE(partial("(seq ... (call c))", "cr"));
  EXPECT_FALSE(partial("(seq (star (! (call c))) (call c))", "cr"));
}

}  // namespace
}  // namespace aam::contracts
