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
  bool with_cells;  // in traces and graphs; a final state always has them
  bool has_one_store = false;
};

// The final states, one to a line. An analysis adds the rules that can never fire.
void print_limp_text(std::ostream& out, const LimpReport& report, bool is_analysis);
void print_limp_trace(std::ostream& out, const LimpReport& report);
void print_limp_json(std::ostream& out, const LimpReport& report, bool with_trace);
StateGraph state_graph(const LimpReport& report);

}  // namespace aam::reports
