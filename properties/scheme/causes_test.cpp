#include "aam/properties/scheme/causes.hpp"

#include <gtest/gtest.h>

namespace aam::properties {
namespace {

Counterexample finding_of(const char* program, const char* symptom, const char* detail = "") {
  static const Property kProperty{.name = "interpreter-matches-reference",
                                  .claim = "",
                                  .source = "",
                                  .allocators = {},
                                  .judge = {}};
  return {.property = &kProperty, .program = program, .detail = detail, .symptom = symptom};
}

TEST(CausesOfFindings, JoinAnUnusualComplaintAboutAnyProcedure) {
  const auto stops = [](const char* program, const char* said) {
    return finding_of(program, "error-exit", said);
  };
  EXPECT_TRUE(programs_have_one_cause(
      stops("(vector->list '#(0))", ", saying: vector-ref: index must be exact: 0"),
      stops("(string #\\a)", ", saying: string-set!: index must be exact: 1")));
  EXPECT_FALSE(
      programs_have_one_cause(stops("(input-port? 0)", ", saying: input-port?: wrong type"),
                              stops("(list-tail '() 0)", ", saying: list-tail: wrong type")));
}

TEST(CausesOfFindings, JoinTheSameWrongAnswerToTheSameCall) {
  const auto wrong = [](const char* program, const char* detail) {
    return finding_of(program, "wrong-output", detail);
  };
  EXPECT_TRUE(programs_have_one_cause(wrong("(floor 0)", R"("0", but "0.")"),
                                      wrong("(round 0)", R"("0", but "0.")")));
  EXPECT_FALSE(programs_have_one_cause(wrong("(floor 0)", R"("0", but "0.")"),
                                       wrong("(round 0)", R"("0", but "1")")));
  EXPECT_FALSE(programs_have_one_cause(wrong("(even? 0)", R"("#t", but "#f")"),
                                       wrong("(zero? 0)", R"("#t", but "#f")")));
}

TEST(CausesOfFindings, JoinFaultsOfScopeAndOfControlWhateverTheirSymptoms) {
  EXPECT_TRUE(programs_have_one_cause(finding_of("(let ((=> 0)) (cond (0 =>)))", "error-exit"),
                                      finding_of("((lambda (and) (and 0)) list)", "crash")));
  EXPECT_TRUE(programs_have_one_cause(
      finding_of("(let ((k 0)) (+ 1 (call/cc (lambda (c) (set! k c) 0))))", "crash"),
      finding_of("(let ((k 0)) (car (call/cc (lambda (c) (set! k c) '(0)))))", "error-exit")));
  EXPECT_FALSE(
      programs_have_one_cause(finding_of("(gcd 0)", "crash"), finding_of("(gcd 1)", "error-exit")));
}

}  // namespace
}  // namespace aam::properties
