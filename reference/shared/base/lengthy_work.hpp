// One call of a primitive can take longer than millions of steps, and spends no fuel. This lets it
// look at the clock and the memory of the concrete run that its thread is in.
#pragma once

#include <utility>

#include "aam/reference/shared/base/budget.hpp"

namespace aam {

class LengthyWork {
 public:
  // While this lives, `check` answers to `budget`.
  explicit LengthyWork(Budget& budget) : outer_(std::exchange(current, &budget)) {}
  LengthyWork(const LengthyWork&) = delete;
  LengthyWork& operator=(const LengthyWork&) = delete;
  ~LengthyWork() { current = outer_; }

  // Throws LimitReached if the run is past a limit. Does nothing outside a run.
  static void check() {
    if (current != nullptr) current->check();
  }
  // The same on one call in a few, for work that is seldom long.
  static void check_sometimes() {
    if (++calls % kCallsBetweenChecks == 0) check();
  }

 private:
  static constexpr unsigned kCallsBetweenChecks = 32;
  static inline thread_local Budget* current = nullptr;
  static inline thread_local unsigned calls = 0;

  Budget* outer_;
};

}  // namespace aam
