#include "aam/reference/shared/base/deadline.hpp"

#include <fmt/core.h>

#include <utility>

#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam {

Deadline::Deadline(std::function<bool()> is_due, std::string reason)
    : is_due_(std::move(is_due)),
      reason_(std::move(reason)),
      outer_(std::exchange(innermost(), this)) {}

Deadline Deadline::after(double timeout_seconds) {
  const auto is_due = [timeout_seconds, clock = Stopwatch()] {
    return timeout_seconds > 0 && clock.seconds() > timeout_seconds;
  };
  return Deadline(is_due, out_of_time(timeout_seconds).what());
}

Deadline::~Deadline() { innermost() = outer_; }

void Deadline::check() {
  if (const Deadline* passed = first_passed()) throw LimitReached(passed->reason_, Resource::kTime);
}

const Deadline* Deadline::first_passed() {
  const Deadline* one = innermost();
  while (one != nullptr && !one->is_due_()) one = one->outer_;
  return one;
}

const Deadline*& Deadline::innermost() {
  thread_local const Deadline* of_this_thread = nullptr;
  return of_this_thread;
}

LimitReached out_of_time(double timeout_seconds) {
  return LimitReached(fmt::format("out of time after {} s (--timeout)", timeout_seconds),
                      Resource::kTime);
}

}  // namespace aam
