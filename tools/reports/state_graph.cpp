#include "aam/tools/reports/state_graph.hpp"

#include <fmt/core.h>

#include <map>

#include "aam/oracle/explain/render.hpp"
#include "aam/oracle/tracing/tracer.hpp"
#include "aam/reference/shared/base/sort_unique.hpp"
#include "aam/tools/reports/json.hpp"
#include "aam/tools/reports/xml.hpp"

namespace aam::reports {
namespace {

using Kind = StateGraph::Kind;

class GraphBuilder {
 public:
  GraphBuilder(const Terms& terms, StateGraph& graph) : terms_(terms), graph_(graph) {}

  void add_node(Term context) {
    const Term state = terms_.head(context) == Head::kUnder ? terms_.part(context, 0) : context;
    const bool is_delayed = terms_.head(state) == Head::kContinue &&
                            terms_.head(terms_.part(state, 1)) == Head::kDelayed;
    const Kind kind = is_delayed ? Kind::kAfterVariable : Kind::kOther;
    graph_.nodes.push_back({terms_.head(state) == Head::kEval ? Kind::kEval : kind,
                            oracle::render_briefly(terms_, context)});
  }

  // Under one store: the node's number, and whether it is new.
  std::pair<std::size_t, bool> node(Term context) {
    const auto [entry, is_new] = numbers_.try_emplace(context, graph_.nodes.size());
    if (is_new) add_node(context);
    return {entry->second, is_new};
  }

  void edge(std::size_t from, Rule rule, std::size_t to) {
    graph_.edges.push_back({from, to, std::string(name_of(rule))});
    if (rule == Rule::kVariable) graph_.nodes[to].kind = Kind::kAfterVariable;
  }

  void tracer(oracle::StateTracer& machine) {
    machine.for_each_step([&](auto from, const oracle::StateTracer::Node& next, std::size_t to) {
      if (to == graph_.nodes.size()) add_node(next.context);
      if (from) edge(*from, next.rule, to);
    });
  }

  void iterate(oracle::RoundTracer& machine, Budget& budget) {
    auto& edges = machine.iteration->edges.emplace();
    for (const Term first : machine.next().frontier) node(first);
    for (bool goes_on = true; goes_on; edges.clear()) {
      goes_on = !machine.next().frontier.empty();
      for (const auto& [from, rule, to] : edges) {
        const std::size_t source = node(from).first;
        const auto [target, is_new] = node(to);
        edge(source, rule, target);
        if (is_new) budget.add_state();
      }
    }
  }

 private:
  const Terms& terms_;
  StateGraph& graph_;
  std::map<Term, std::size_t> numbers_;
};

std::string dot_string(std::string_view text) {
  std::string quoted = "\"";
  // Graphviz copies a control character to the SVG, where XML forbids it.
  for (const char c : markup_text(text)) {
    if (c == '"' || c == '\\') quoted += '\\';
    // Graphviz would read an entity in what follows an ampersand.
    quoted += c == '&' ? "&amp;" : std::string(1, c);
  }
  return quoted + '"';
}

}  // namespace

StateGraph state_graph(oracle::Subject& subject, const Machine& machine,
                       const Allocator& allocator) {
  StateGraph graph;
  const oracle::Verdict verdict =
      oracle::Session::judge(subject, allocator, [&](oracle::Session& session) {
        GraphBuilder builder(session.terms, graph);
        if (machine.stepper) {
          oracle::StateTracer tracer(session, machine, allocator);
          builder.tracer(tracer);
        } else {
          oracle::RoundTracer rounds(session, machine, allocator);
          builder.iterate(rounds, session.budget);
        }
        return oracle::Verdict::pass();
      });
  if (!verdict.passed()) graph.limit = verdict.detail;
  sort_unique(graph.edges);
  return graph;
}

std::string to_dot(const StateGraph& graph, bool labels) {
  std::string dot = labels
                        ? "digraph states {\n  node [shape=box, style=filled, fontname=monospace, "
                          "fontsize=10];\n  edge [fontsize=9];\n"
                        : "digraph states {\n  ranksep=0.15; nodesep=0.15;\n  node [shape=circle, "
                          "style=filled, label=\"\", width=0.15];\n  edge [arrowsize=0.4];\n";
  for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
    constexpr std::string_view kShades[] = {"fillcolor=black, fontcolor=white", "fillcolor=gray",
                                            "fillcolor=white"};
    dot +=
        fmt::format("  {} [{}, {}={}];\n", i,
                    kShades[static_cast<std::size_t>(std::min(graph.nodes[i].kind, Kind::kOther))],
                    labels ? "label" : "tooltip", dot_string(graph.nodes[i].text));
  }
  for (const auto& [from, to, rule] : graph.edges)
    dot += fmt::format("  {} -> {} [{}={}];\n", from, to, labels ? "label" : "tooltip",
                       dot_string(rule));
  return dot + "}\n";
}

void print_graph_json(std::ostream& out, const StateGraph& graph) {
  constexpr std::string_view kKinds[] = {"ev",         "after-variable", "other", "procedure",
                                         "expression", "variable",       "field", "result"};
  Json nodes = Json::array();
  for (const auto& [kind, text] : graph.nodes)
    nodes.push_back(
        {{"id", nodes.size()}, {"kind", kKinds[static_cast<std::size_t>(kind)]}, {"state", text}});
  Json edges = Json::array();
  for (const auto& [from, to, rule] : graph.edges)
    edges.push_back({{"from", from}, {"to", to}, {"rule", rule}});
  Json json = {{"complete", !graph.limit}, {"nodes", nodes}, {"edges", edges}};
  if (graph.limit) json["limit"] = *graph.limit;
  print_json(out, json);
}

}  // namespace aam::reports
