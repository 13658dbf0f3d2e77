#include "aam/tools/reports/limp_report.hpp"

#include <fmt/format.h>

#include "aam/tools/reports/json.hpp"

namespace aam::reports {
namespace {

std::set<std::string> final_states(const LimpReport& report) {
  std::set<std::string> all;
  for (const limp::State& state : report.found.finals) all.insert(show(report.spec, state));
  return all;
}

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

StateGraph state_graph(const LimpReport& report) {
  StateGraph graph{{}, {}, report.found.limit};
  for (const limp::State& state : report.found.nodes)
    graph.nodes.push_back({StateGraph::Kind::kOther, show(report.spec, state, report.with_cells)});
  for (const auto& [from, rule, to] : report.found.edges) {
    if (to < graph.nodes.size() && from < graph.nodes.size())
      graph.edges.push_back({from, to, report.spec.rules[rule].name});
  }
  return graph;
}

void print_limp_text(std::ostream& out, const LimpReport& report, bool is_analysis) {
  for (const std::string& state : final_states(report)) out << state << '\n';
  if (report.found.limit) return;
  if (report.found.finals.empty()) out << "; no state is final\n";
  const std::vector<std::string> idle = rules_that(report, false);
  if (is_analysis && !idle.empty())
    out << fmt::format("; can never fire: {}\n", fmt::join(idle, ", "));
}

void print_limp_trace(std::ostream& out, const LimpReport& report) {
  const StateGraph graph = state_graph(report);
  for (const auto& [from, to, rule] : steps_of(graph)) {
    const bool follows = from + 1 == to || (to == 0 && rule == "start");
    out << fmt::format("{:>5}  {:<11} {}{}\n", to, rule, graph.nodes[to].text,
                       follows ? "" : fmt::format("   from {}", from));
  }
}

void print_limp_json(std::ostream& out, const LimpReport& report, bool with_trace) {
  Json json = {{"complete", !report.found.limit},
               {"finals", final_states(report)},
               {"global", report.has_one_store},
               {"fired", rules_that(report, true)},
               {"never_fired", rules_that(report, false)},
               {"stats", {{"steps", report.found.steps}, {"analysis_ms", report.milliseconds}}}};
  if (report.found.limit) json["limit"] = *report.found.limit;
  if (with_trace) {
    const StateGraph graph = state_graph(report);
    json["steps"] = Json::array();
    for (const auto& [from, to, rule] : steps_of(graph))
      json["steps"].push_back(
          {{"step", to}, {"from", from}, {"rule", rule}, {"state", graph.nodes[to].text}});
  }
  print_json(out, json);
}

}  // namespace aam::reports
