// Witnesses of what chapter 4 needs, and of what it does not give.
#include "aam/reference/pushdown/fixed_point.hpp"

#include <gtest/gtest.h>

#include "aam/reference/pushdown/semantics.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::reference::pushdown {
namespace {

template <typename Memoizing>
struct WithoutRendezvous : Memoizing {
  using Memoizing::Memoizing;
  static Moves rendezvous(const Tables& /*additions*/) { return {}; }
};

class FixedPoint : public testing::Test {
 protected:
  Host host;
  World world{host, 0};
  Allocator allocator = Allocator::kcfa(0);
  Budget budget{{}};

  template <typename Relation>
  std::set<Label> answers(const Program& program) {
    const Relation semantics(program, allocator, world);
    std::set<Label> found;
    for (const auto& [point, age] : solve(semantics, [](const auto&...) {}).seen) {
      if (semantics.summarize(point.context).answer) found.insert(point.context.control.expr);
    }
    return found;
  }
};

TEST_F(FixedPoint, LosesAResultWithoutTheRendezvous) {
  const Program program = parse(load_source(AAM_CORPUS "/pushdown/rendezvous.scm"));
  EXPECT_EQ(answers<MemoizingPop>(program), answers<RealStack>(program));
  EXPECT_LT(answers<WithoutRendezvous<MemoizingPop>>(program).size(),
            answers<RealStack>(program).size());
}

// §4.2.1: when two callers share a context, its last step returns to both. Each of those steps is
// real, but a trace that enters from one caller and returns to the other is not.
TEST_F(FixedPoint, IsOnlyLocallyComplete) {
  const Program program = parse("((λ (f) ((f f) (f (f f)))) (λ (x) ((λ (y) y) x)))");
  const CeskStarTXi machine(program, allocator, world);
  const RealStack real(program, allocator, world);
  const auto system = solve(machine, [](const auto&...) {});
  std::size_t steps_that_some_stack_lacks = 0;
  for (auto [point, age] : system.seen) {
    const std::size_t abstract_steps = machine.step(point, system.tables).size();
    for (const Kont& stack : unroll(system.tables, point.context.kont, 8, budget).stacks) {
      steps_that_some_stack_lacks +=
          abstract_steps -
          real.step({{point.context.control, stack, point.context.time}, point.store}, {}).size();
    }
  }
  EXPECT_GT(steps_that_some_stack_lacks, 0U);
}

}  // namespace
}  // namespace aam::reference::pushdown
