#include "aam/tools/reports/limp_report.hpp"

#include <fmt/format.h>

#include "aam/tools/reports/json.hpp"

namespace aam::reports {
namespace {

std::vector<std::string> rules_that(const LimpReport& report, bool fired) {
  std::vector<std::string> names;
  for (std::uint32_t rule = 0; rule < report.spec.rules.size(); ++rule) {
    if (report.found.fired.contains(rule) == fired) names.push_back(report.spec.rules[rule].name);
  }
  return names;
}

// The steps in the order of the states that they leave, after one to the first state.
std::vector<StateGraph::Edge> steps_of(const StateGraph& graph) {
  std::vector<StateGraph::Edge> steps = graph.edges;
  if (!graph.nodes.empty()) steps.insert(steps.begin(), {0, 0, "start"});
  return steps;
}

}  // namespace

void LimpReport::write_states(const Limits& limits, bool with_graph, bool with_cells) {
  graph.limit = found.limit;
  try {
    Budget budget(limits);
    const LengthyWork paying(budget);
    for (const limp::State& state : found.finals) finals.insert(show(spec, state));
    for (std::size_t node = 0; with_graph && node < found.nodes.size(); ++node)
      graph.nodes.push_back({StateGraph::Kind::kOther, show(spec, found.nodes[node], with_cells)});
  } catch (const LimitReached& limit) {
    if (!graph.limit) graph.limit = limit.what();
  }
  for (const auto& [from, rule, to] : found.edges) {
    if (to < graph.nodes.size() && from < graph.nodes.size())
      graph.edges.push_back({from, to, spec.rules[rule].name});
  }
}

void print_limp_text(std::ostream& out, const LimpReport& report, bool is_analysis) {
  for (const std::string& state : report.finals) out << state << '\n';
  if (report.graph.limit) return;
  if (report.found.finals.empty()) out << "; no state is final\n";
  const std::vector<std::string> idle = rules_that(report, false);
  if (is_analysis && !idle.empty())
    out << fmt::format("; can never fire: {}\n", fmt::join(idle, ", "));
}

void print_limp_trace(std::ostream& out, const LimpReport& report) {
  const StateGraph& graph = report.graph;
  for (const auto& [from, to, rule] : steps_of(graph)) {
    const bool follows = from + 1 == to || (to == 0 && rule == "start");
    out << fmt::format("{:>5}  {:<11} {}{}\n", to, rule, graph.nodes[to].text,
                       follows ? "" : fmt::format("   from {}", from));
  }
}

void print_limp_json(std::ostream& out, const LimpReport& report, bool with_trace) {
  Json json = {{"complete", !report.graph.limit},
               {"finals", report.finals},
               {"global", report.has_one_store},
               {"fired", rules_that(report, true)},
               {"never_fired", rules_that(report, false)},
               {"stats", {{"steps", report.found.steps}, {"analysis_ms", report.milliseconds}}}};
  if (report.graph.limit) json["limit"] = *report.graph.limit;
  if (with_trace) {
    const StateGraph& graph = report.graph;
    json["steps"] = Json::array();
    for (const auto& [from, to, rule] : steps_of(graph))
      json["steps"].push_back(
          {{"step", to}, {"from", from}, {"rule", rule}, {"state", graph.nodes[to].text}});
  }
  print_json(out, json);
}

}  // namespace aam::reports
