#include "aam/properties/engine/scheduler.hpp"

#include <gtest/gtest.h>

namespace aam::properties {
namespace {

// Each case of property i takes costs[i] seconds.
std::vector<int> turns_taken(Scheduler& scheduler, const std::vector<double>& costs,
                             std::size_t tasks) {
  std::vector<int> turns(costs.size());
  for (std::size_t task = 0; task < tasks; ++task) {
    if (const auto turn = scheduler.turn_of(task)) {
      ++turns[turn->family];
      scheduler.charge(turn->family, costs[turn->family]);
    }
  }
  return turns;
}

TEST(Scheduler, BringsEachPropertyToTheSameCount) {
  Scheduler scheduler(10, false);
  for (const std::uint64_t done : {0U, 7U, 12U}) scheduler.add(done, 1);
  EXPECT_EQ(turns_taken(scheduler, {1, 0.001, 1}, 100), (std::vector{10, 3, 0}));
}

TEST(Scheduler, SharesTimeButForgivesTheSlowestCases) {
  Scheduler scheduler(1'000'000, true);
  for (const unsigned shares : {1U, 1U, 3U, 1U}) scheduler.add(0, shares);
  const std::vector<int> turns = turns_taken(scheduler, {0.01, 0.1, 0.1, 500}, 1'410);
  const std::vector expected = {1'000, 100, 300, 10};
  for (std::size_t i = 0; i < turns.size(); ++i) EXPECT_NEAR(turns[i], expected[i], 2) << i;
}

TEST(Scheduler, NumbersCasesInTheOrderOfTasksWhoeverAsksFirst) {
  Scheduler scheduler(3, true);
  scheduler.add(0, 1);
  scheduler.add(0, 1);
  scheduler.retire(1);
  for (const std::size_t task : {2U, 0U, 1U})
    EXPECT_EQ(scheduler.turn_of(task).value_or(Scheduler::Turn{1, 9}).nth, task);
  EXPECT_FALSE(scheduler.turn_of(3));
}

}  // namespace
}  // namespace aam::properties
