#include "aam/reference/shared/base/budget.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/plural.hpp"
#include "aam/reference/shared/base/pulse.hpp"

namespace aam {
namespace {

constexpr std::uint64_t kStepsBetweenChecks = 1024;
constexpr std::chrono::milliseconds kTimeBetweenMemoryChecks{10};

// Zero where the system does not say.
std::size_t resident_bytes() {
  std::size_t total_pages = 0;
  std::size_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> total_pages >> resident_pages;
  return resident_pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

}  // namespace

Budget::Budget(const Limits& limits)
    : limits_(limits),
      start_(std::chrono::steady_clock::now()),
      memory_checked_(start_),
      next_check_(std::min(limits.fuel, kStepsBetweenChecks)) {
  ++thread_pulse;
}

void Budget::check() {
  ++thread_pulse;
  if (steps_ > limits_.fuel) {
    throw LimitReached(fmt::format("out of fuel after {} (--fuel)", counted(limits_.fuel, "step")),
                       Resource::kFuel);
  }
  next_check_ = std::min(limits_.fuel, steps_ + kStepsBetweenChecks);

  const auto now = std::chrono::steady_clock::now();
  const std::chrono::duration<double> elapsed = now - start_;
  if (limits_.timeout_seconds > 0 && elapsed.count() > limits_.timeout_seconds) {
    throw LimitReached(fmt::format("out of time after {} s (--timeout)", limits_.timeout_seconds),
                       Resource::kTime);
  }
  if (now - memory_checked_ < kTimeBetweenMemoryChecks) return;
  memory_checked_ = now;
  if (resident_bytes() > limits_.max_memory_bytes()) out_of_memory(limits_.max_memory_bytes());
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
