// Limits on a run, and the meter that a machine spends them from.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>

namespace aam {

inline constexpr std::uint64_t kUnlimited = std::numeric_limits<std::uint64_t>::max();

struct Limits {
  // Under fresh allocation a step is a call of a procedure that is not a primitive (or of apply or
  // call/cc by one of those two), so every machine stops at the same point of the program.
  // Otherwise it is a transition.
  std::uint64_t fuel = kUnlimited;
  std::uint64_t max_states = kUnlimited;
  double timeout_seconds = 0;  // none when zero
  std::uint64_t max_memory_mb = 2048;
  // For all the work inside the steps. A unit is about what it takes to follow one pointer.
  std::optional<std::uint64_t> max_work = {};

  std::size_t max_memory_bytes() const { return max_memory_mb << 20U; }
  // `max_work`, or else far more than an ordinary program does on so much fuel.
  std::uint64_t work_allowed() const;
};

// Every member that spends throws LimitReached when a limit is passed, or the thread's Deadline.
class Budget {
 public:
  explicit Budget(const Limits& limits);

  void spend(std::uint64_t steps = 1) {
    steps_ += steps;
    if (steps_ > next_check_) check();
  }
  // For what a step does beyond a fixed amount. It takes no fuel.
  void work(std::uint64_t units) {
    work_ += units;
    if (work_ > next_work_check_) check();
  }
  void add_state() {
    if (++states_ > limits_.max_states) out_of_states();
  }
  // Looks at the clock and at the memory of the process now.
  void check();

  std::uint64_t steps() const { return steps_; }
  std::uint64_t work_done() const { return work_; }
  std::uint64_t states() const { return states_; }

 private:
  using Clock = std::chrono::steady_clock;

  [[noreturn]] void out_of_states() const;

  Limits limits_;
  Clock::time_point start_ = Clock::now();
  Clock::time_point checked_ = start_;
  Clock::time_point memory_checked_ = start_;
  std::uint64_t steps_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t states_ = 0;
  std::uint64_t steps_between_checks_ = 1;  // as many as have lately been quick
  std::uint64_t next_check_ = 0;
  std::uint64_t next_work_check_ = 0;
};

[[noreturn]] void out_of_memory(std::size_t limit_bytes);

}  // namespace aam
