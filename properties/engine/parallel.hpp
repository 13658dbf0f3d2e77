// Independent tasks on several threads, with their results taken in order.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <future>
#include <map>
#include <mutex>
#include <numeric>
#include <optional>
#include <span>
#include <thread>
#include <type_traits>
#include <vector>

#include "aam/reference/shared/base/deep_stack.hpp"

namespace aam::properties {

// Deals out the numbers of tasks that come in batches. The tasks of a batch wait for each other's
// results, so a worker keeps to a batch of its own for as long as any is left.
class TaskQueue {
 public:
  static constexpr std::size_t kNoBatch = SIZE_MAX;

  explicit TaskQueue(std::span<const std::size_t> sizes) {
    for (std::size_t first = 0; const std::size_t size : sizes) {
      batches_.push_back({first, first + size});
      first += size;
    }
  }

  std::optional<std::size_t> deal(std::size_t& batch) {
    const std::scoped_lock lock(mutex_);
    while (batch == kNoBatch || batches_[batch].next == batches_[batch].end) {
      if (turn_ == 2 * batches_.size()) return std::nullopt;
      // The second time round, a worker joins a batch that another has begun.
      batch = turn_ % batches_.size();
      if (turn_ < batches_.size() || batches_[batch].next == batches_[batch].end) ++turn_;
    }
    return batches_[batch].next++;
  }

 private:
  struct Batch {
    std::size_t next;
    std::size_t end;
  };

  std::mutex mutex_;
  std::vector<Batch> batches_;
  std::size_t turn_ = 0;
};

// Calls `work(0)`, `work(1)` and so on for all the tasks of these batches, and hands each result to
// `take` in that order, one at a time. Once `take` returns false nothing more is taken, and what a
// task throws is thrown in its turn, so what `take` sees does not depend on `jobs`.
template <typename Work, typename Take>
void in_parallel(unsigned jobs, const std::vector<std::size_t>& batch_sizes, const Work& work,
                 const Take& take) {
  TaskQueue queue(batch_sizes);
  std::atomic<bool> is_stopped = false;
  std::mutex mutex;
  using Result = std::invoke_result_t<Work, std::size_t>;
  std::map<std::size_t, std::future<Result>> finished;
  std::size_t next_taken = 0;
  std::exception_ptr thrown;

  const auto drain = [&] {
    for (std::size_t batch = TaskQueue::kNoBatch; !is_stopped;) {
      const std::optional<std::size_t> index = queue.deal(batch);
      if (!index) return;
      std::packaged_task<Result(std::size_t)> task(std::cref(work));
      task(*index);
      const std::scoped_lock lock(mutex);
      finished.emplace(*index, task.get_future());
      for (; !is_stopped && finished.contains(next_taken); ++next_taken) {
        is_stopped = !take(next_taken, finished.extract(next_taken).mapped().get());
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
    const std::size_t count = std::reduce(batch_sizes.begin(), batch_sizes.end());
    std::vector<std::jthread> others;
    while (others.size() + 1 < std::min<std::size_t>(jobs, count)) others.emplace_back(worker);
    worker();
  }
  if (thrown) std::rethrow_exception(thrown);
}

}  // namespace aam::properties
