// What `aam graph` draws for the machines that have no states to show.
#pragma once

#include "aam/oracle/explain/places.hpp"
#include "aam/tools/reports/state_graph.hpp"

namespace aam::reports {

// An edge for each call that one procedure may make of another. The first node is the top level.
StateGraph call_graph(const Program& program, const Facts& facts, const optimized::Flows& flows,
                      bool shows_primitives);
// An edge wherever values go straight from one place in the text to another.
StateGraph flow_graph(const Program& program, const optimized::Flows& flows, Budget& budget);

}  // namespace aam::reports
