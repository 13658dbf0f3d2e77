#include "aam/properties/engine/parallel.hpp"

#include <gtest/gtest.h>

#include <stdexcept>

namespace aam::properties {
namespace {

TEST(Jobs, AnExceptionWaitsForItsTurn) {
  for (const bool wants_more : {false, true}) {
    // The first task ends only after the second has thrown, and the third has begun.
    std::atomic<bool> has_begun_third = false;
    const auto work = [&](std::size_t task) {
      if (task == 1) throw std::range_error("planted");
      if (task == 2) has_begun_third = true;
      for (int i = 0; i < 10'000 && !has_begun_third; ++i)
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      return task;
    };
    std::vector<std::size_t> taken;
    const auto take = [&](std::size_t /*task*/, std::size_t result) {
      taken.push_back(result);
      return wants_more;
    };
    bool has_thrown = false;
    try {
      in_parallel(2, {3}, work, take);
    } catch (const std::range_error&) {
      has_thrown = true;
    }
    EXPECT_EQ(has_thrown, wants_more);
    EXPECT_EQ(taken, std::vector<std::size_t>{0});
  }
}

}  // namespace
}  // namespace aam::properties
