// The output of `aam limp`.
#pragma once

#include <ostream>

#include "aam/reference/shared/limp/spec.hpp"
#include "aam/tools/reports/state_graph.hpp"

namespace aam::reports {

struct LimpReport {
  const limp::Spec& spec;
  const limp::Exploration& found;
  double milliseconds;
  bool has_one_store = false;
  // Its states as text. The limit is that of the exploration, or else that of writing them.
  std::set<std::string> finals = {};
  StateGraph graph = {};

  // As many as the limits allow. A final state always has its cells.
  void write_states(const Limits& limits, bool with_graph, bool with_cells);
};

// The final states, one to a line. An analysis adds the rules that can never fire.
void print_limp_text(std::ostream& out, const LimpReport& report, bool is_analysis);
void print_limp_trace(std::ostream& out, const LimpReport& report);
void print_limp_json(std::ostream& out, const LimpReport& report, bool with_trace);

}  // namespace aam::reports
