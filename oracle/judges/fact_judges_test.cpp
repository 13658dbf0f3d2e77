// Each kind of fact is taken from a correct analysis in turn, and the judges must notice.
#include "aam/oracle/judges/fact_judges.hpp"

#include <gtest/gtest.h>

#include "aam/oracle/subject.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::oracle {
namespace {

class FactJudges : public testing::Test {
 protected:
  Subject subject{parse("(define (f x) x)\n(f (* 6 7))")};
  const Program& program = subject.program;
  aam::Run concrete = subject.concrete_run();
  aam::Run analysis = subject.run(machine_named("worklist"), Allocator::kcfa(0));

  Verdict covered() { return judge_covers(program, {"the run", concrete}, {"it", analysis}); }
};

TEST_F(FactJudges, NameThePositionTheValueAndTheSetThatMissedIt) {
  ASSERT_TRUE(covered().passed());
  analysis.facts.bindings[1] = {program.atom_of(Datum::fixnum(6))};
  EXPECT_EQ(covered().detail, "1:12: the run has x = 42, but it has 6");
}

TEST_F(FactJudges, MissACallee) {
  analysis.facts.callees.assign(program.size(), {});
  EXPECT_EQ(covered().detail, "2:4: the run has a call of *, but it has nothing");
}

TEST_F(FactJudges, MissAnExpression) {
  analysis.facts.reached[0] = false;
  EXPECT_EQ(covered().detail, "1:15: the run reaches this expression, but it does not");
}

TEST_F(FactJudges, MissTheResult) {
  analysis.facts.result = {Atom::any(Type::kFloat)};
  EXPECT_EQ(covered().detail, "2:1: the run has the result 42, but it has any float");
}

TEST_F(FactJudges, MissAnError) {
  concrete.facts.errors.insert({0, ErrorKind::kNotAProcedure});
  EXPECT_TRUE(covered().failed());
}

TEST_F(FactJudges, NeverPassWhenABudgetRanOut) {
  concrete.limit = "out of fuel";
  EXPECT_EQ(covered().kind, Verdict::Kind::kInconclusive);
  analysis.facts.bindings[1].clear();
  EXPECT_TRUE(covered().failed()) << "a prefix of a run must still be covered";
  analysis.limit = "out of fuel";
  EXPECT_EQ(covered().kind, Verdict::Kind::kInconclusive);
}

TEST_F(FactJudges, TellEqualityFromContainment) {
  aam::Run wider = analysis;
  insert(wider.facts.result, Atom::any(Type::kNull));
  EXPECT_TRUE(judge_covers(program, {"a", analysis}, {"b", wider}).passed());
  EXPECT_TRUE(judge_same_facts(program, {"a", analysis}, {"b", wider}).failed());
  EXPECT_TRUE(judge_same_facts(program, {"a", wider}, {"b", analysis}).failed());
}

TEST_F(FactJudges, CompareOutputAndValue) {
  aam::Run other = concrete;
  other.outcome->value = "41";
  EXPECT_EQ(judge_same_run(program, {"a", concrete}, {"b", other}).detail,
            "a gives 42, but b gives 41");
  other.outcome->output = "x\n";
  EXPECT_EQ(judge_same_run(program, {"a", concrete}, {"b", other}).detail,
            "on line 1 of the output a has nothing more, but b has \"x\"");
}

}  // namespace
}  // namespace aam::oracle
