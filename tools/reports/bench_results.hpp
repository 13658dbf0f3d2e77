// What `aam bench` measured, and the figures that follow from it.
#pragma once

#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

namespace aam::reports {

// In the user's text. A binding is a singleton if it has one constant, primitive or lambda, and a
// call is resolved if it has one callee.
struct PrecisionCounts {
  std::uint64_t bindings = 0;
  std::uint64_t singletons = 0;
  std::uint64_t calls = 0;
  std::uint64_t resolved = 0;
  std::uint64_t errors = 0;
};

// The runs of one machine, or of the peer, on one program.
struct Timing {
  // After a limit the figures are lower bounds.
  enum class Status : std::uint8_t { kDone, kLimit, kSkipped, kFailed };

  Status status = Status::kDone;
  std::string note = {};  // why it is not done
  std::vector<double> ms = {};
  std::uint64_t peak_kb = 0;
  std::optional<std::uint64_t> states = {};
  std::optional<PrecisionCounts> precision_counts = {};

  bool has_figures() const { return status <= Status::kLimit && !ms.empty(); }
  double median() const;
  // Half the distance from the fastest run to the slowest.
  double spread() const;
};

// A figure, or a bound on it.
struct Factor {
  enum class Bound : std::uint8_t { kExact, kAtLeast, kAtMost };
  double value = 1;
  Bound bound = Bound::kExact;
};

enum class Measure : std::uint8_t { kTime, kRate, kMemory };

// How many times better than the baseline, if anything is known.
std::optional<Factor> improvement(const Timing& baseline, const Timing& timing, Measure measure);

struct BenchResults {
  struct Row {
    std::string file;
    std::vector<Timing> timings;  // by subject
  };

  std::vector<std::string> subjects;  // the first is the baseline
  bool is_whole_process = false;      // otherwise times start after parsing
  std::vector<Row> rows = {};

  // Of the subject's speed-ups. None if one is unknown, or if their bounds point both ways.
  std::optional<Factor> geometric_mean(std::size_t subject) const;
};

std::string bench_table(const BenchResults& results);
void print_bench_json(std::ostream& out, const BenchResults& results);
// In the manner of Figure 12.
std::string bench_plot(const BenchResults& results);

}  // namespace aam::reports
