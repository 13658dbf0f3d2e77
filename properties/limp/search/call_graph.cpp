#include "aam/properties/limp/search/call_graph.hpp"

#include <algorithm>

#include "aam/reference/shared/limp/walk.hpp"

namespace aam::properties {

bool is_connective(const limp::Spec& spec, const limp::Expr& expr) {
  return expr.form == limp::Expr::Form::kOperation &&
         std::ranges::all_of(spec.externals.operations[expr.id].parameters,
                             [](std::uint32_t one) { return one == limp::Scalar::kBoolean; });
}

namespace {

using Edges = std::vector<std::vector<std::uint32_t>>;

// Adds what can be reached and has no mark yet, each after all that it reaches, and marks it.
void add_reached(const Edges& edges, std::uint32_t from, std::vector<bool>& marks,
                 std::vector<std::uint32_t>& into) {
  if (marks[from]) return;
  marks[from] = true;
  for (const std::uint32_t next : edges[from]) add_reached(edges, next, marks, into);
  into.push_back(from);
}

// The sets of functions that call each other, each after those that it calls (Kosaraju).
Edges components(const Edges& callees, const Edges& callers) {
  std::vector<std::uint32_t> order;
  std::vector<bool> marks(callees.size());
  for (std::uint32_t id = 0; id < callees.size(); ++id) add_reached(callers, id, marks, order);
  Edges all;
  marks.assign(marks.size(), false);
  std::reverse(order.begin(), order.end());
  for (const std::uint32_t id : order) {
    if (!marks[id]) add_reached(callees, id, marks, all.emplace_back());
  }
  return all;
}

}  // namespace

CallGraph::CallGraph(const limp::Spec& spec)
    : functions(spec.metafunctions.size()), recursions(spec.rule_count) {
  using enum limp::Expr::Form;
  Edges callees(functions.size());
  Edges callers(functions.size());
  for (std::uint32_t id = 0; id < functions.size(); ++id) {
    for (const limp::Rule& rule : spec.metafunctions[id].rules)
      for_each_expr(rule, [&](const limp::Expr& expr) {
        functions[id].uses_store |= uses_store(expr);
        functions[id].is_structural &= expr.form <= kCall || is_connective(spec, expr);
        if (expr.form != kCall) return;
        callees[id].push_back(expr.id);
        callers[expr.id].push_back(id);
      });
  }
  std::vector<std::uint32_t> first_in_component(functions.size());
  for (const std::vector<std::uint32_t>& members : components(callees, callers)) {
    Function all = functions[members[0]];
    for (const std::uint32_t id : members) first_in_component[id] = members[0];
    for (const std::uint32_t id : members) {
      for (const std::uint32_t callee : callees[id]) {
        all.uses_store |= functions[callee].uses_store;
        all.is_structural &= functions[callee].is_structural;
        all.may_recur |= functions[callee].may_recur || callee == members[0];
      }
    }
    for (const std::uint32_t id : members) functions[id] = all;
  }
  for (std::size_t id = 0; id < functions.size(); ++id) {
    for (const limp::Rule& rule : spec.metafunctions[id].rules)
      for_each_expr(rule, [&](const limp::Expr& expr) {
        const bool recurs =
            expr.form == kCall && first_in_component[expr.id] == first_in_component[id];
        recursions[rule.number] += recurs ? 1 : 0;
      });
  }
}

std::set<std::uint32_t> functions_used(const limp::Spec& spec, const limp::Claim& claim) {
  std::vector<limp::Rule> roots = {{.clauses = claim.given, .result = claim.input}};
  for (const limp::Conclusion& conclusion : claim.conclusions)
    roots.push_back({.clauses = conclusion.clauses});
  std::set<std::uint32_t> used;
  const auto note = [&](const limp::Expr& expr) {
    if (expr.form == limp::Expr::Form::kCall && spec.metafunctions[expr.id].derived_from.empty())
      used.insert(expr.id);
  };
  for_each_expr_reached(spec, roots, note);
  if (!claim.is_about_runs) return used;
  for_each_expr_reached(spec, {&spec.start, 1}, note);
  for_each_expr_reached(spec, spec.rules, note);
  return used;
}

}  // namespace aam::properties
