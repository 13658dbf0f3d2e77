// The results of `aam bench` as a table, and as JSON.
#include <fmt/format.h>

#include <algorithm>

#include "aam/tools/reports/bench_results.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::reports {
namespace {

constexpr const char* kTimingStatuses[] = {"done", "limit", "skipped", "failed"};

// At least three significant digits, and no exponent.
std::string rounded(double value) {
  int decimals = 0;
  for (double least = 100; value < least && decimals < 3; least /= 10) ++decimals;
  return fmt::format("{:.{}f}", value, decimals);
}

std::string factor_text(const std::optional<Factor>& factor) {
  constexpr const char* kSigns[] = {"", ">", "<"};
  return factor ? kSigns[static_cast<int>(factor->bound)] + rounded(factor->value) + "x" : "";
}

Json factor_json(const std::optional<Factor>& factor) {
  constexpr const char* kKeys[] = {"exactly", "at_least", "at_most"};
  return factor ? Json{{kKeys[static_cast<int>(factor->bound)], factor->value}} : Json();
}

std::string bench_line(std::string_view name, std::size_t width,
                       const std::array<std::string, 8>& cells, std::string_view note = {}) {
  std::string line = fmt::format("  {:<{}} {:>9} {:>7} {:>9} {:>10} {:>7} {:>11} {:>10} {:>6}  {}",
                                 name, width, cells[0], cells[1], cells[2], cells[3], cells[4],
                                 cells[5], cells[6], cells[7], note);
  line.erase(line.find_last_not_of(' ') + 1);
  return line + '\n';
}

std::array<std::string, 8> bench_cells(const Timing& baseline, const Timing& timing) {
  const std::string more = timing.status == Timing::Status::kLimit ? ">" : "";
  std::array<std::string, 8> cells = {more + rounded(timing.median()),
                                      timing.ms.size() > 1 ? "±" + rounded(timing.spread()) : "",
                                      factor_text(improvement(baseline, timing, Measure::kTime)),
                                      timing.states ? more + std::to_string(*timing.states) : "",
                                      more + rounded(static_cast<double>(timing.peak_kb) / 1024)};
  if (const auto& precision_counts = timing.precision_counts) {
    cells[5] = fmt::format("{}/{}", precision_counts->singletons, precision_counts->bindings);
    cells[6] = fmt::format("{}/{}", precision_counts->resolved, precision_counts->calls);
    cells[7] = std::to_string(precision_counts->errors);
  }
  return cells;
}

Json timing_json(const Timing& baseline, const Timing& timing) {
  Json json = {{"status", kTimingStatuses[static_cast<int>(timing.status)]}};
  if (!timing.note.empty()) json["detail"] = timing.note;
  if (!timing.has_figures()) return json;
  json.update({{"median_ms", timing.median()},
               {"spread_ms", timing.spread()},
               {"runs_ms", timing.ms},
               {"peak_kb", timing.peak_kb},
               {"speedup", factor_json(improvement(baseline, timing, Measure::kTime))}});
  if (timing.states) json["states"] = *timing.states;
  if (const auto& precision_counts = timing.precision_counts) {
    json["precision"] = {{"bindings", precision_counts->bindings},
                         {"singleton_bindings", precision_counts->singletons},
                         {"calls", precision_counts->calls},
                         {"resolved_calls", precision_counts->resolved},
                         {"possible_errors", precision_counts->errors}};
  }
  return json;
}

}  // namespace

std::string bench_table(const BenchResults& results) {
  const std::size_t width = std::ranges::max(results.subjects, {}, &std::string::size).size();
  std::string text = bench_line(
      "", width, {"ms", "spread", "speed-up", "states", "MB", "singletons", "resolved", "errors"});
  for (const auto& [file, timings] : results.rows) {
    text += file + '\n';
    for (std::size_t i = 0; i < timings.size(); ++i) {
      const Timing& timing = timings[i];
      text +=
          timing.has_figures()
              ? bench_line(results.subjects[i], width, bench_cells(timings[0], timing), timing.note)
              : fmt::format("  {:<{}} {}: {}\n", results.subjects[i], width,
                            kTimingStatuses[static_cast<int>(timing.status)], timing.note);
    }
  }
  if (results.rows.size() > 1 && results.subjects.size() > 1) {
    text += "geometric mean\n";
    for (std::size_t i = 1; i < results.subjects.size(); ++i) {
      const auto mean = results.geometric_mean(i);
      text +=
          bench_line(results.subjects[i], width, {"", "", mean ? factor_text(mean) : "unknown"});
    }
  }
  return text +
         fmt::format("Median times of {}; speed-ups over {}.\n",
                     results.is_whole_process ? "the whole process" : "all work after parsing",
                     results.subjects[0]);
}

void print_bench_json(std::ostream& out, const BenchResults& results) {
  Json all = Json::array();
  for (const auto& [file, timings] : results.rows) {
    for (std::size_t i = 0; i < timings.size(); ++i) {
      all.push_back({{"file", file}, {"subject", results.subjects[i]}});
      all.back().update(timing_json(timings[0], timings[i]));
    }
  }
  Json means = Json::object();
  for (std::size_t i = 0; i < results.subjects.size(); ++i)
    means[results.subjects[i]] = factor_json(results.geometric_mean(i));
  print_json(out, {{"timed", results.is_whole_process ? "process" : "after-parsing"},
                   {"baseline", results.subjects[0]},
                   {"results", all},
                   {"geometric_means", means}});
}

}  // namespace aam::reports
