// Three panels of factors of improvement over the baseline, with a line for each program.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "aam/tools/reports/bench_results.hpp"
#include "aam/tools/reports/markup.hpp"

namespace aam::reports {
namespace {

constexpr const char* kLineColours[] = {"#4477aa", "#ee6677", "#228833", "#ccbb44", "#66ccee",
                                        "#aa3377", "#888888", "#ee7733", "#009988", "#000000"};
constexpr double kPlotLeft = 70;
constexpr double kColumnWidth = 110;
constexpr double kPanelHeight = 200;
constexpr double kPanelPitch = 270;

std::string svg_text(double x, double y, std::string_view attributes, std::string_view text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" {}>{}</text>)"
                     "\n",
                     x, y, attributes, escaped(text));
}

const char* colour_of_row(std::size_t row) { return kLineColours[row % std::size(kLineColours)]; }

class Panel {
 public:
  Panel(const BenchResults& results, Measure measure)
      : results_(results), measure_(measure), top_(40 + kPanelPitch * static_cast<int>(measure)) {
    // A peer counts no states, so rates are compared with the first subject that does.
    const auto counts_states = [&](const BenchResults::Row& row) {
      return row.timings[0].states.has_value();
    };
    if (measure == Measure::kRate && results.subjects.size() > 1 &&
        std::ranges::none_of(results.rows, counts_states))
      baseline_ = 1;
    for (const auto& row : results.rows) {
      for (const Timing& timing : row.timings) {
        const double decades = std::log10(factor(row, timing).value_or(Factor{}).value);
        lowest_ = std::min(lowest_, static_cast<int>(std::floor(decades)));
        highest_ = std::max(highest_, static_cast<int>(std::ceil(decades)));
      }
    }
  }

  std::string draw(std::string_view title) const {
    std::string svg =
        svg_text(kPlotLeft, top_ - 14, R"(font-weight="bold")",
                 fmt::format("{}: times better than {}", title, results_.subjects[baseline_]));
    for (int decade = lowest_; decade <= highest_; ++decade) {
      const double y = y_of(std::pow(10, decade));
      svg += fmt::format(R"(<path d="M{} {:.1f}H{}" stroke="#ddd"/>)", kPlotLeft, y,
                         x_of(results_.subjects.size()) - kColumnWidth / 2);
      svg += svg_text(kPlotLeft - 6, y + 4, R"(text-anchor="end")",
                      fmt::format("{:g}", std::pow(10, decade)));
    }
    for (std::size_t i = 0; i < results_.subjects.size(); ++i)
      svg += svg_text(x_of(i), top_ + kPanelHeight + 20, R"(text-anchor="middle")",
                      results_.subjects[i]);
    for (std::size_t row = 0; row < results_.rows.size(); ++row) svg += line(row);
    return svg;
  }

 private:
  std::optional<Factor> factor(const BenchResults::Row& row, const Timing& timing) const {
    return improvement(row.timings[baseline_], timing, measure_);
  }
  static double x_of(std::size_t subject) {
    return kPlotLeft + kColumnWidth * (static_cast<double>(subject) + 0.5);
  }
  double y_of(double value) const {
    return top_ + kPanelHeight * (highest_ - std::log10(value)) / (highest_ - lowest_);
  }

  std::string line(std::size_t index) const {
    // A square, or a triangle that points to where the true figure lies.
    constexpr const char* kMarkers[] = {"m-2.5 -2.5h5v5h-5z", "m-4 3h8l-4 -8z", "m-4 -3h8l-4 8z"};
    const BenchResults::Row& row = results_.rows[index];
    std::string path;
    std::string markers;
    bool is_drawing = false;
    for (std::size_t i = 0; i < row.timings.size(); ++i) {
      const Timing& timing = row.timings[i];
      const auto found = factor(row, timing);
      const char command = std::exchange(is_drawing, found.has_value()) ? 'L' : 'M';
      if (!found) continue;
      const std::string point = fmt::format("{:.1f} {:.1f}", x_of(i), y_of(found->value));
      path += command + point;
      markers += 'M' + point + kMarkers[static_cast<int>(found->bound)];
      if (measure_ != Measure::kMemory && timing.ms.size() > 1 && std::ranges::min(timing.ms) > 0) {
        const double scale = found->value * timing.median();
        markers +=
            fmt::format("M{:.1f} {:.1f}V{:.1f}", x_of(i), y_of(scale / std::ranges::min(timing.ms)),
                        y_of(scale / std::ranges::max(timing.ms)));
      }
    }
    return fmt::format(
        R"(<g stroke="{0}"><title>{1}</title><path d="{2}" fill="none"/><path d="{3}" fill="{0}"/></g>)"
        "\n",
        colour_of_row(index), escaped(row.file), path, markers);
  }

  const BenchResults& results_;
  Measure measure_;
  double top_;
  std::size_t baseline_ = 0;
  int lowest_ = 0;  // powers of ten
  int highest_ = 1;
};

}  // namespace

std::string bench_plot(const BenchResults& results) {
  constexpr double kLegendPitch = 18;
  const double legend =
      kPlotLeft +
      kColumnWidth * static_cast<double>(std::max<std::size_t>(results.subjects.size(), 3)) + 20;
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" font-family="sans-serif" font-size="12">)"
      R"(<rect width="100%" height="100%" fill="white"/>)"
      "\n",
      legend + 180,
      std::max(3 * kPanelPitch + 30, 60 + kLegendPitch * static_cast<double>(results.rows.size())));
  svg += Panel(results, Measure::kTime).draw("Time");
  svg += Panel(results, Measure::kRate).draw("States a second");
  svg += Panel(results, Measure::kMemory).draw("Peak memory");
  for (std::size_t row = 0; row < results.rows.size(); ++row) {
    svg += svg_text(legend, 44 + kLegendPitch * static_cast<double>(row),
                    fmt::format(R"(fill="{}")", colour_of_row(row)),
                    "■ " + std::filesystem::path(results.rows[row].file).filename().string());
  }
  svg += svg_text(kPlotLeft, 3 * kPanelPitch + 16, "",
                  "A triangle is a bound: a run hit its limit. A bar spans the runs.");
  return svg + "</svg>\n";
}

}  // namespace aam::reports
