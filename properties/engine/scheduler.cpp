#include "aam/properties/engine/scheduler.hpp"

#include <algorithm>
#include <utility>

namespace aam::properties {
namespace {

constexpr double kUsualSeconds = 0.02;

// If one slow case counted in full, its family might get no other for minutes.
constexpr double kMostSecondsCharged = 1;

}  // namespace

void Scheduler::charge(std::size_t family, double seconds) {
  ++entries_[family].charged;
  entries_[family].seconds += std::min(seconds, kMostSecondsCharged);
}

std::optional<Scheduler::Turn> Scheduler::turn_of(std::size_t task) {
  for (; tasks_planned_ <= task; ++tasks_planned_) planned_[tasks_planned_] = next_turn();
  return planned_.extract(task).mapped();
}

double Scheduler::had_so_far(const Entry& entry) const {
  if (!shares_time_) return static_cast<double>(entry.next);
  // A case that is still running is taken to cost what the others did.
  const double each =
      entry.charged == 0 ? kUsualSeconds : entry.seconds / static_cast<double>(entry.charged);
  return each * static_cast<double>(entry.begun) / entry.shares;
}

std::optional<Scheduler::Turn> Scheduler::next_turn() {
  const auto neediest = std::ranges::min_element(entries_, {}, [&](const Entry& entry) {
    return std::pair(entry.next >= end_, had_so_far(entry));
  });
  if (neediest == entries_.end() || neediest->next >= end_) return std::nullopt;
  const std::uint64_t count =
      std::min({neediest->most_at_once, end_ - neediest->next,
                std::uint64_t{16} << std::min<std::uint64_t>(neediest->begun++, 8)});
  return Turn{static_cast<std::size_t>(neediest - entries_.begin()),
              std::exchange(neediest->next, neediest->next + count), count};
}

}  // namespace aam::properties
