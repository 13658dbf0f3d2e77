#include "aam/properties/engine/coverage.hpp"

#include <array>
#include <bit>
#include <utility>

namespace aam::properties {
namespace {

constexpr Feature kCounters = kFeatureCount / 8;

// Null unless features_of is running.
thread_local std::uint8_t* counters = nullptr;

std::uint8_t& counter_for(const void* code, unsigned variant) {
  // Relative, so that it does not depend on where the program was loaded.
  const auto place =
      std::bit_cast<std::uintptr_t>(code) - std::bit_cast<std::uintptr_t>(&counter_for);
  return counters[(place * 0x9E3779B1U / 256 + variant) % kCounters];
}

void note_block(const void* code) {
  if (counters == nullptr) return;
  std::uint8_t& count = counter_for(code, 0);
  if (count < UINT8_MAX) ++count;
}

void note_comparison(const void* code, std::uint64_t left, std::uint64_t right) {
  if (counters == nullptr) return;
  // Only a near miss counts. The distance between two pointers or two hashes means nothing.
  const std::uint64_t distance = left < right ? right - left : left - right;
  if (distance < 4)
    counter_for(code, 1 + static_cast<unsigned>(distance) + (left < right ? 4 : 0)) = 1;
}

}  // namespace

std::vector<Feature> features_of(const std::function<void()>& work) {
  std::vector<std::uint8_t> counts(kCounters);
  counters = counts.data();
  try {
    work();
  } catch (...) {
    counters = nullptr;
    throw;
  }
  counters = nullptr;
  std::vector<Feature> found;
  for (Feature index = 0; index < kCounters; ++index) {
    if (counts[index] != 0)
      found.push_back(8 * index + static_cast<Feature>(std::bit_width(counts[index])) - 1);
  }
  return found;
}

}  // namespace aam::properties

// The compiler fixes these names. They are weak, since libFuzzer defines them too.
// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" {
[[gnu::weak]] void __sanitizer_cov_trace_pc() {
  aam::properties::note_block(__builtin_return_address(0));
}
[[gnu::weak]] void __sanitizer_cov_trace_switch(std::uint64_t /*value*/, void* /*cases*/) {}
[[gnu::weak]] void __sanitizer_cov_trace_cmpf(float /*left*/, float /*right*/) {}
[[gnu::weak]] void __sanitizer_cov_trace_cmpd(double left, double right) {
  aam::properties::note_comparison(__builtin_return_address(0), std::bit_cast<std::uint64_t>(left),
                                   std::bit_cast<std::uint64_t>(right));
}
#define AAM_TRACE_COMPARISONS(bytes, Number)                                             \
  [[gnu::weak]] void __sanitizer_cov_trace_cmp##bytes(Number left, Number right) {       \
    aam::properties::note_comparison(__builtin_return_address(0), left, right);          \
  }                                                                                      \
  [[gnu::weak]] void __sanitizer_cov_trace_const_cmp##bytes(Number left, Number right) { \
    aam::properties::note_comparison(__builtin_return_address(0), left, right);          \
  }
AAM_TRACE_COMPARISONS(1, std::uint8_t)
AAM_TRACE_COMPARISONS(2, std::uint16_t)
AAM_TRACE_COMPARISONS(4, std::uint32_t)
AAM_TRACE_COMPARISONS(8, std::uint64_t)
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)
