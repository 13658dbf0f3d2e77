// Independent tasks on several threads, with their results taken in order.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <map>
#include <mutex>
#include <optional>
#include <thread>
#include <type_traits>
#include <vector>

#include "aam/reference/syntax/deep_stack.hpp"

namespace aam::properties {

// Calls `work(0)`, `work(1)` and so on below `count`, and hands each result to `take` in that
// order, one at a time. Once `take` returns false nothing more is taken, so what it sees does not
// depend on `jobs`.
template <typename Work, typename Take>
void in_parallel(unsigned jobs, std::size_t count, const Work& work, const Take& take) {
  std::atomic<std::size_t> next_started = 0;
  std::atomic<bool> is_stopped = false;
  std::mutex mutex;
  std::map<std::size_t, std::invoke_result_t<Work, std::size_t>> finished;
  std::size_t next_taken = 0;
  std::exception_ptr thrown;

  const auto drain = [&] {
    for (std::size_t index = next_started++; !is_stopped && index < count; index = next_started++) {
      auto result = work(index);
      const std::scoped_lock lock(mutex);
      finished.emplace(index, std::move(result));
      for (; !is_stopped && finished.contains(next_taken); ++next_taken) {
        is_stopped = !take(next_taken, std::move(finished.extract(next_taken).mapped()));
      }
    }
  };
  const auto worker = [&] {
    try {
      with_deep_stack(drain);
    } catch (...) {
      const std::scoped_lock lock(mutex);
      is_stopped = true;
      if (!thrown) thrown = std::current_exception();
    }
  };
  {
    std::vector<std::jthread> others;
    while (others.size() + 1 < std::min<std::size_t>(jobs, count)) others.emplace_back(worker);
    worker();
  }
  if (thrown) std::rethrow_exception(thrown);
}

}  // namespace aam::properties
