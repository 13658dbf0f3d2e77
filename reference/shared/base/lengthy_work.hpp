// One call of a primitive can take longer than millions of steps, and spends no fuel. This lets
// code that is handed no Budget charge its work to the run that its thread is in.
#pragma once

#include <cstdint>
#include <functional>
#include <utility>

#include "aam/reference/shared/base/budget.hpp"

namespace aam {

class LengthyWork {
 public:
  // While this lives, `budget` pays.
  explicit LengthyWork(Budget& budget) : outer_(std::exchange(current, &budget)) {}
  LengthyWork(const LengthyWork&) = delete;
  LengthyWork& operator=(const LengthyWork&) = delete;
  ~LengthyWork() { current = outer_; }

  // As Budget::work. Does nothing outside a run.
  static void spend(std::uint64_t units) {
    if (current != nullptr) current->work(units);
  }
  // For memory that is copied, filled or compared as a block.
  static void spend_on_bytes(std::uint64_t bytes) { spend(bytes / kBytesPerUnit); }

 private:
  friend void with_deep_stack(const std::function<void()>& work);

  static constexpr unsigned kBytesPerUnit = 16;
  static inline thread_local Budget* current = nullptr;

  Budget* outer_;
};

}  // namespace aam
