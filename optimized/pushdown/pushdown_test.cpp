// Each program in corpus/pushdown is there to show some precision. This is where it has to.
#include <gtest/gtest.h>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/registry.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::optimized {
namespace {

// The values of a variable, or with no name the result; then the number of possible errors.
std::string found(const std::string& file, const char* machine, std::string_view name = {},
                  const Allocator& allocator = Allocator::kcfa(0)) {
  const Program program = parse(load_source(AAM_CORPUS "/pushdown/" + file + ".scm"));
  const aam::Run run = oracle::machine_named(machine).run(program, {allocator});
  const auto variable =
      std::ranges::find(program.variables(), name, &Variable::name) - program.variables().begin();
  const AtomSet& atoms =
      name.empty() ? run.facts.result : run.facts.bindings.at(static_cast<std::size_t>(variable));
  return oracle::describe(program, atoms) + "; " + std::to_string(run.facts.errors.size()) +
         " errors";
}

TEST(Pushdown, ReturnsThroughAMonitorOnlyToItsCaller) {
  EXPECT_EQ(found("contract-monitor", "worklist", "text"), "any integer, any string; 3 errors");
  EXPECT_EQ(found("contract-monitor", "pushdown", "text"), "any string; 2 errors");
  EXPECT_EQ(found("contract-monitor", "pushdown-gc", "size"), "any integer; 0 errors");
}

TEST(Pushdown, IsMorePreciseOnShiftAndResetThanOnTheirTranslation) {
  EXPECT_EQ(found("shift-reset", "pushdown"), "#t; 0 errors");
  EXPECT_EQ(found("shift-reset-in-cps", "pushdown"), "#f, #t; 0 errors");
}

TEST(Pushdown, MergesWhatOneShiftCaptures) {
  EXPECT_EQ(found("merged-captures", "ref-shift-reset-xi", "x"), "nothing; 0 errors");
  EXPECT_EQ(found("merged-captures", "pushdown", "x"), "continuation 3:52; 0 errors");
}

TEST(Pushdown, GivesASingletonOnlyByCollecting) {
  EXPECT_EQ(found("singleton-by-collection", "pushdown"), "'first, 'second; 0 errors");
  EXPECT_EQ(found("singleton-by-collection", "pushdown-gc"), "'second; 0 errors");
}

TEST(Pushdown, DecidesAccessChecks) {
  for (const char* machine : {"pushdown", "p4f"}) {
    EXPECT_EQ(found("access-granted", machine), "'contents; 0 errors");
    EXPECT_EQ(found("access-denied", machine), "'denied; 0 errors");
  }
}

TEST(Pushdown, KeepsWhatAProgramWritesIntoQuotedData) {
  const Program program = parse("(define (cell) '(old)) (set-car! (cell) 'new) (car (cell))");
  EXPECT_EQ(
      oracle::describe(program, oracle::machine_named("pushdown-gc").run(program, {}).facts.result),
      "'old, 'new");
}

// With call strings, the regular analysis stores the continuations of both calls of `id` at one
// address.
TEST(P4f, KeepsApartReturnsThatCallStringsMerge) {
  const Program program = parse(
      "(define (k x) (λ () (if #t x 0))) (define (call f) (f)) (define a (k 1)) (define b (k 2)) "
      "(call a) (call b)");
  const auto result = [&](const char* machine) {
    return oracle::describe(
        program, oracle::machine_named(machine).run(program, {Allocator::kcfa(1)}).facts.result);
  };
  EXPECT_EQ(result("worklist"), "1, 2");
  EXPECT_EQ(result("p4f"), "2");
}

TEST(Pushdown, StepsFarFewerStatesWithItsMemoTable) {
  std::string text = "(define (f0) 0)";
  for (int i = 1; i <= 10; ++i)
    text += "(define (f" + std::to_string(i) + ") (f" + std::to_string(i - 1) + ") (f" +
            std::to_string(i - 1) + ") 0)";
  const Program program = parse(text + "(f10)");
  const auto states = [&](const char* machine) {
    return oracle::machine_named(machine).run(program, {}).states;
  };
  EXPECT_LT(3 * states("pushdown"), states("pushdown-unmemoized"));
}

}  // namespace
}  // namespace aam::optimized
