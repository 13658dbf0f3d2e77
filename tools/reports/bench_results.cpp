#include "aam/tools/reports/bench_results.hpp"

#include <algorithm>
#include <cmath>

namespace aam::reports {

double Timing::median() const {
  std::vector<double> sorted = ms;
  std::ranges::sort(sorted);
  return (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
}

double Timing::spread() const { return (std::ranges::max(ms) - std::ranges::min(ms)) / 2; }

std::optional<Factor> improvement(const Timing& baseline, const Timing& timing, Measure measure) {
  if (!baseline.has_figures() || !timing.has_figures()) return std::nullopt;
  if (&baseline == &timing) return Factor{};
  const auto cost = [&](const Timing& of) {
    if (measure == Measure::kMemory) return static_cast<double>(of.peak_kb);
    if (measure == Measure::kTime) return of.median();
    return of.states.value_or(0) == 0 ? 0 : of.median() / static_cast<double>(*of.states);
  };
  if (cost(baseline) <= 0 || cost(timing) <= 0) return std::nullopt;
  const double value = cost(baseline) / cost(timing);
  // A rate is known however soon the run was stopped.
  const bool is_low = baseline.status == Timing::Status::kLimit && measure != Measure::kRate;
  const bool is_high = timing.status == Timing::Status::kLimit && measure != Measure::kRate;
  if (is_low && is_high) return std::nullopt;
  if (is_low) return Factor{value, Factor::Bound::kAtLeast};
  return Factor{value, is_high ? Factor::Bound::kAtMost : Factor::Bound::kExact};
}

std::optional<Factor> BenchResults::geometric_mean(std::size_t subject) const {
  using enum Factor::Bound;
  if (rows.empty()) return std::nullopt;
  double logarithms = 0;
  Factor::Bound bound = kExact;
  for (const Row& row : rows) {
    const auto factor = improvement(row.timings[0], row.timings[subject], Measure::kTime);
    if (!factor) return std::nullopt;
    if (factor->bound != kExact) {
      if (bound != kExact && bound != factor->bound) return std::nullopt;
      bound = factor->bound;
    }
    logarithms += std::log(factor->value);
  }
  return Factor{std::exp(logarithms / static_cast<double>(rows.size())), bound};
}

}  // namespace aam::reports
