// Three panels of factors of improvement over the baseline, with a line for each program.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "aam/tools/reports/bench_results.hpp"
#include "aam/tools/reports/xml.hpp"

namespace aam::reports {
namespace {

constexpr const char* kLineColours[] = {"#4477aa", "#ee6677", "#228833", "#ccbb44", "#66ccee",
                                        "#aa3377", "#888888", "#ee7733", "#009988", "#000000"};
constexpr double kPlotLeft = 70;
constexpr double kColumnWidth = 110;
constexpr double kPanelHeight = 200;
constexpr double kPanelPitch = 270;

std::string coordinate(double value) { return fmt::format("{:.1f}", value); }

pugi::xml_node add_text(pugi::xml_node svg, double x, double y, std::string_view text) {
  return add_element(svg, "text", {{"x", coordinate(x)}, {"y", coordinate(y)}}, text);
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

  void draw(pugi::xml_node svg, std::string_view title) const {
    add_text(svg, kPlotLeft, top_ - 14,
             fmt::format("{}: times better than {}", title, results_.subjects[baseline_]))
        .append_attribute("font-weight") = "bold";
    const double right = x_of(results_.subjects.size()) - kColumnWidth / 2;
    for (int decade = lowest_; decade <= highest_; ++decade) {
      const double y = y_of(std::pow(10, decade));
      add_element(svg, "path",
                  {{"d", fmt::format("M{} {:.1f}H{}", kPlotLeft, y, right)}, {"stroke", "#ddd"}});
      add_text(svg, kPlotLeft - 6, y + 4, fmt::format("{:g}", std::pow(10, decade)))
          .append_attribute("text-anchor") = "end";
    }
    for (std::size_t i = 0; i < results_.subjects.size(); ++i)
      add_text(svg, x_of(i), top_ + kPanelHeight + 20, results_.subjects[i])
          .append_attribute("text-anchor") = "middle";
    for (std::size_t row = 0; row < results_.rows.size(); ++row) draw_line(svg, row);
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

  void draw_line(pugi::xml_node svg, std::size_t index) const {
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
    const pugi::xml_node group = add_element(svg, "g", {{"stroke", colour_of_row(index)}});
    add_element(group, "title", {}, row.file);
    add_element(group, "path", {{"d", path}, {"fill", "none"}});
    add_element(group, "path", {{"d", markers}, {"fill", colour_of_row(index)}});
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
  const double height =
      std::max(3 * kPanelPitch + 30, 60 + kLegendPitch * static_cast<double>(results.rows.size()));
  pugi::xml_document document;
  const pugi::xml_node svg = add_element(document, "svg",
                                         {{"xmlns", "http://www.w3.org/2000/svg"},
                                          {"width", coordinate(legend + 180)},
                                          {"height", coordinate(height)},
                                          {"font-family", "sans-serif"},
                                          {"font-size", "12"}});
  add_element(svg, "rect", {{"width", "100%"}, {"height", "100%"}, {"fill", "white"}});
  Panel(results, Measure::kTime).draw(svg, "Time");
  Panel(results, Measure::kRate).draw(svg, "States a second");
  Panel(results, Measure::kMemory).draw(svg, "Peak memory");
  for (std::size_t row = 0; row < results.rows.size(); ++row) {
    add_text(svg, legend, 44 + kLegendPitch * static_cast<double>(row),
             "■ " + std::filesystem::path(results.rows[row].file).filename().string())
        .append_attribute("fill") = colour_of_row(row);
  }
  add_text(svg, kPlotLeft, 3 * kPanelPitch + 16,
           "A triangle is a bound: a run hit its limit. A bar spans the runs.");
  return xml_text(document);
}

}  // namespace aam::reports
