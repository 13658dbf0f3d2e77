#include "aam/optimized/contracts/monitor.hpp"

#include <gtest/gtest.h>

namespace aam::contracts {
namespace {

Data event_of(Data::Kind kind, const char* label, int value) {
  return {kind, "", 0, {{Data::Kind::kFunction, label, 1}, {.text = std::to_string(value)}}};
}

TEST(Monitor, StopsGrowingOnAContractWithoutBindings) {
  Monitor monitor(
      read_contract("(and (not (seq ... (call f _) (star (! (ret f _))) (call f _)))"
                    "     (star (seq (call f _) (star (seq (call g _) (ret g _))) (ret f _))))"));
  std::size_t early = 0;
  for (int round = 0; round < 250'000; ++round) {
    if (round == 10) early = monitor.size();
    ASSERT_TRUE(monitor.observe(event_of(Data::Kind::kCall, "f", round)) &&
                monitor.observe(event_of(Data::Kind::kCall, "g", round)) &&
                monitor.observe(event_of(Data::Kind::kReturn, "g", round)) &&
                monitor.observe(event_of(Data::Kind::kReturn, "f", round)));
  }
  EXPECT_EQ(monitor.size(), early);
  EXPECT_TRUE(monitor.is_complete());
  EXPECT_FALSE(monitor.observe(event_of(Data::Kind::kCall, "g", 0)));
}

}  // namespace
}  // namespace aam::contracts
