#include "aam/tools/reports/program_graphs.hpp"

#include <fmt/core.h>

#include <map>

#include "aam/oracle/explain/describe.hpp"
#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::reports {
namespace {

// Nodes that read alike are one, since a macro or the prelude may have copied the text.
class NamedGraph {
 public:
  std::size_t node(StateGraph::Kind kind, const std::string& text) {
    const auto [entry, is_new] = numbers_.try_emplace(text, graph_.nodes.size());
    if (is_new) graph_.nodes.push_back({kind, text});
    return entry->second;
  }
  void edge(std::size_t from, std::size_t to, std::string label = {}) {
    graph_.edges.push_back({from, to, std::move(label)});
  }
  StateGraph finish() {
    sort_unique(graph_.edges);
    return std::move(graph_);
  }

 private:
  StateGraph graph_;
  std::map<std::string, std::size_t> numbers_;
};

constexpr Label kTopLevel = kMaxLabel;

// By label, the lambda that it is, or is in. All of a prelude procedure belongs to that procedure.
std::vector<Label> owners_in(const Program& program) {
  std::vector<Label> owners(program.size(), kTopLevel);
  for (std::vector<Label> pending = {program.root()}; !pending.empty();) {
    const Label label = pending.back();
    pending.pop_back();
    const bool is_in_prelude =
        owners[label] != kTopLevel && program.get<Lambda>(owners[label]).is_library;
    if (program[label].as<Lambda>() != nullptr && !is_in_prelude) owners[label] = label;
    for_each_child(program[label], [&](Label child) {
      owners[child] = owners[label];
      pending.push_back(child);
    });
  }
  return owners;
}

// With those that `apply` and its like go on to call.
AtomSet callees_at(const Program& program, const Facts& facts, const optimized::Flows& flows,
                   Label label) {
  AtomSet callees = facts.callees[label];
  const auto transfers = [&](Atom callee) {
    return callee.origin == Atom::Origin::kPrimitive &&
           transfers_control(program.primitive(callee.id));
  };
  if (std::ranges::none_of(callees, transfers)) return callees;
  const auto& parts = program.get<Call>(label).parts;
  if (parts.size() < 2) return callees;
  const optimized::Place first{optimized::Place::Kind::kExpression, parts[1]};
  std::ranges::copy_if(flows.values({&first, 1}), std::back_inserter(callees),
                       [](Atom atom) { return atom.type == Type::kProcedure; });
  return callees;
}

}  // namespace

StateGraph call_graph(const Program& program, const Facts& facts, const optimized::Flows& flows,
                      bool shows_primitives) {
  NamedGraph graph;
  const std::size_t top = graph.node(StateGraph::Kind::kProcedure, "the top level");
  const std::vector<Label> owners = owners_in(program);
  const auto node = [&](Atom procedure) {
    return graph.node(StateGraph::Kind::kProcedure, oracle::describe(program, procedure));
  };
  const auto owner = [&](Label label) {
    return owners[label] == kTopLevel ? top : node(Atom::made_at(Type::kProcedure, owners[label]));
  };
  for (Label label = 0; label < program.size(); ++label) {
    for (const Atom callee : callees_at(program, facts, flows, label)) {
      const bool is_written = program.get<Call>(label).is_written;
      const bool is_primitive = callee.origin == Atom::Origin::kPrimitive;
      if (is_primitive && !(shows_primitives && is_written)) continue;
      const bool is_lambda = !is_primitive && program[callee.id].as<Lambda>() != nullptr;
      const std::size_t from = owner(label);
      const std::size_t to = is_lambda ? owner(callee.id) : node(callee);
      if (is_written || from != to) graph.edge(from, to, to_string(program[label].position));
    }
  }
  return graph.finish();
}

StateGraph flow_graph(const Program& program, const optimized::Flows& flows, Budget& budget) {
  using optimized::Place;
  std::map<Place, std::vector<Place>> sources;
  for (const auto& [from, to] : flows.edges(budget)) sources[to].push_back(from);
  const auto is_drawn = [&](Place place) {
    const bool is_use =
        place.kind == Place::Kind::kExpression && program[place.id].as<Reference>() != nullptr;
    return !is_use && oracle::is_worth_showing(program, place);
  };
  NamedGraph graph;
  const auto node = [&](Place place) {
    using enum StateGraph::Kind;
    constexpr StateGraph::Kind kKinds[] = {kExpression, kVariable, kField, kResult};
    return graph.node(kKinds[static_cast<std::size_t>(place.kind)],
                      fmt::format("{} {}", oracle::name_of(program, place),
                                  to_string(oracle::position_of(program, place))));
  };
  for (const auto& [to, direct] : sources) {
    if (!is_drawn(to)) continue;
    std::set<Place> met;
    for (std::vector<Place> pending = direct; !pending.empty();) {
      budget.spend();
      const Place from = pending.back();
      pending.pop_back();
      if (!met.insert(from).second) continue;
      if (is_drawn(from)) {
        const std::size_t source = node(from);
        if (source != node(to)) graph.edge(source, node(to));
      } else if (const auto further = sources.find(from); further != sources.end()) {
        pending.insert(pending.end(), further->second.begin(), further->second.end());
      }
    }
  }
  return graph.finish();
}

}  // namespace aam::reports
