#include "aam/reference/shared/base/budget.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/plural.hpp"
#include "aam/reference/shared/base/pulse.hpp"

namespace aam {
namespace {

constexpr std::uint64_t kMostStepsBetweenChecks = 1024;
constexpr std::uint64_t kWorkBetweenChecks = 1U << 16U;
constexpr std::chrono::milliseconds kTimeBetweenChecks{5};
constexpr std::chrono::milliseconds kTimeBetweenMemoryChecks{10};

// Zero where the system does not say.
std::size_t resident_bytes() {
  std::size_t total_pages = 0;
  std::size_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> total_pages >> resident_pages;
  return resident_pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

bool uses_more_than(std::size_t bytes) {
  if (resident_bytes() <= bytes) return false;
#ifdef __GLIBC__
  // What earlier runs have freed is not held against this one.
  malloc_trim(0);
#endif
  return resident_bytes() > bytes;
}

}  // namespace

std::uint64_t Limits::work_allowed() const {
  constexpr std::uint64_t kForAnyRun = 200'000'000;
  constexpr std::uint64_t kForEachStep = 500;
  if (max_work) return *max_work;
  return fuel > (kUnlimited - kForAnyRun) / kForEachStep ? kUnlimited
                                                         : kForAnyRun + kForEachStep * fuel;
}

Budget::Budget(const Limits& limits) : limits_(limits) {
  limits_.max_work = limits.work_allowed();
  ++thread_pulse;
}

void Budget::check() {
  ++thread_pulse;
  if (steps_ > limits_.fuel) {
    throw LimitReached(fmt::format("out of fuel after {} (--fuel)", counted(limits_.fuel, "step")),
                       Resource::kFuel);
  }
  if (work_ > *limits_.max_work) {
    throw LimitReached(
        fmt::format("more than {} of work (--max-work)", counted(*limits_.max_work, "unit")),
        Resource::kWork);
  }
  Deadline::check();
  const auto now = Clock::now();
  const std::chrono::duration<double> elapsed = now - start_;
  if (limits_.timeout_seconds > 0 && elapsed.count() > limits_.timeout_seconds)
    throw out_of_time(limits_.timeout_seconds);
  if (now - memory_checked_ >= kTimeBetweenMemoryChecks) {
    if (uses_more_than(limits_.max_memory_bytes())) out_of_memory(limits_.max_memory_bytes());
    memory_checked_ = now;
  }

  // A step takes nanoseconds on one machine, and milliseconds on another.
  steps_between_checks_ = now - checked_ > kTimeBetweenChecks
                              ? 1
                              : std::min(2 * steps_between_checks_, kMostStepsBetweenChecks);
  checked_ = now;
  next_check_ = std::min(limits_.fuel, steps_ + steps_between_checks_);
  next_work_check_ = std::min(*limits_.max_work, work_ + kWorkBetweenChecks);
}

void Budget::out_of_states() const {
  throw LimitReached(
      fmt::format("more than {} (--max-states)", counted(limits_.max_states, "state")),
      Resource::kStates);
}

void out_of_memory(std::size_t limit_bytes) {
  throw LimitReached(fmt::format("more than {} MB of memory (--max-memory)", limit_bytes >> 20U),
                     Resource::kMemory);
}

}  // namespace aam
