#include "aam/properties/rota.hpp"

#include <gtest/gtest.h>

namespace aam::properties {
namespace {

// Each case of property i takes costs[i] seconds.
std::vector<int> turns_taken(Rota& rota, const std::vector<double>& costs, std::size_t tasks) {
  std::vector<int> turns(costs.size());
  for (std::size_t task = 0; task < tasks; ++task) {
    if (const auto turn = rota.turn_of(task)) {
      ++turns[turn->property];
      rota.charge(turn->property, costs[turn->property]);
    }
  }
  return turns;
}

TEST(Rota, BringsEachPropertyToTheSameCount) {
  Rota rota(10, false);
  for (const std::uint64_t done : {0U, 7U, 12U}) rota.add(done, 1);
  EXPECT_EQ(turns_taken(rota, {1, 0.001, 1}, 100), (std::vector{10, 3, 0}));
}

TEST(Rota, SharesTimeButForgivesTheSlowestCases) {
  Rota rota(1'000'000, true);
  for (const unsigned shares : {1U, 1U, 3U, 1U}) rota.add(0, shares);
  const std::vector<int> turns = turns_taken(rota, {0.001, 0.01, 0.01, 5}, 1'450);
  const std::vector expected = {1'000, 100, 300, 50};
  for (std::size_t i = 0; i < turns.size(); ++i) EXPECT_NEAR(turns[i], expected[i], 2) << i;
}

TEST(Rota, NumbersCasesInTheOrderOfTasksWhoeverAsksFirst) {
  Rota rota(3, true);
  rota.add(0, 1);
  rota.add(0, 1);
  rota.retire(1);
  for (const std::size_t task : {2U, 0U, 1U})
    EXPECT_EQ(rota.turn_of(task).value_or(Rota::Turn{1, 9}).nth, task);
  EXPECT_FALSE(rota.turn_of(3));
}

}  // namespace
}  // namespace aam::properties
