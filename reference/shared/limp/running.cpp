#include "aam/reference/shared/limp/running.hpp"

#include <bit>
#include <cstdlib>

#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/error.hpp"

namespace aam::limp {

std::intptr_t RecursionBudget::stack_position() {
  return std::bit_cast<std::intptr_t>(__builtin_frame_address(0));
}

void RecursionBudget::check() {
  // AddressSanitizer cannot unwind more than 64 MB. ThreadSanitizer keeps its own list of the calls
  // under way, of a fixed size, and crashes if that overflows.
#ifdef AAM_THREAD_SANITIZER
  constexpr std::intptr_t kMostStack = std::intptr_t{4} << 20U;
#else
  constexpr std::intptr_t kMostStack = std::intptr_t{48} << 20U;
#endif
  if (work_ > max_work_)
    throw LimitReached("one step visited more than " + std::to_string(max_work_) + " terms");
  if (std::abs(base_ - stack_position()) > kMostStack)
    throw LimitReached("one step recursed too deeply; some rule may call itself without end");
  next_check_ = work_ + kBetweenChecks;
  budget.check();
}

Exploration explore_within_limits(const Mode& mode,
                                  const std::function<void(Exploration&, RecursionBudget&)>& work) {
  if (mode.allocator.has_flat_closures())
    throw std::invalid_argument(
        "the metalanguage has no closures of its own to make flat; use 1cfa");
  Exploration found;
  with_deep_stack([&] {
    RecursionBudget meter(mode);
    try {
      work(found, meter);
    } catch (const LimitReached& limit) {
      found.limit = limit.what();
    }
    found.steps = meter.budget.steps();
  });
  return found;
}

std::uint32_t colliding_address(const Allocator& allocator, std::uint64_t hash,
                                std::uint32_t sort) {
  const Slot wanted{Slot::Role::kField, static_cast<std::uint32_t>(hash)};
  constexpr std::uint32_t kCellsPerSort = 1U << 18U;
  return sort * kCellsPerSort + allocator.place(wanted).owner % kCellsPerSort;
}

}  // namespace aam::limp
