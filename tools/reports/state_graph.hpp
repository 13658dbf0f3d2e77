// The states of a machine and the steps between them, for `aam graph`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "aam/oracle/subject.hpp"

namespace aam::reports {

struct StateGraph {
  // States as Figure 3 shades them, and then the parts of a program.
  enum class Kind : std::uint8_t {
    kEval,
    kAfterVariable,
    kOther,
    kProcedure,
    kExpression,
    kVariable,
    kField,
    kResult
  };
  struct Node {
    Kind kind;
    std::string text;
  };
  struct Edge {
    std::size_t from;
    std::size_t to;
    std::string rule;
    auto operator<=>(const Edge&) const = default;
  };

  std::vector<Node> nodes;  // the first is the initial state
  std::vector<Edge> edges;
  std::optional<std::string> limit;
};

// The machine must have a stepper or an iteration. With one store, a node is a state without it.
StateGraph state_graph(oracle::Subject& subject, const Machine& machine,
                       const Allocator& allocator);

// Without `labels` a state is a dot, and its text a tooltip.
std::string to_dot(const StateGraph& graph, bool labels);
void print_graph_json(std::ostream& out, const StateGraph& graph);

}  // namespace aam::reports
