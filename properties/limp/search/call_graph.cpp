#include "aam/properties/limp/search/call_graph.hpp"

#include <algorithm>

#include "aam/reference/shared/limp/walk.hpp"

namespace aam::properties {

bool is_connective(const limp::Spec& spec, const limp::Expr& expr) {
  return expr.form == limp::Expr::Form::kOperation &&
         std::ranges::all_of(spec.externals.operations[expr.id].parameters,
                             [](std::uint32_t one) { return one == limp::Scalar::kBoolean; });
}

CallGraph::CallGraph(const limp::Spec& spec)
    : functions(spec.metafunctions.size()), recursions(spec.rule_count) {
  using enum limp::Expr::Form;
  std::vector reaches(functions.size(), std::vector<bool>(functions.size()));
  for (std::size_t id = 0; id < functions.size(); ++id) {
    for_each_expr_reached(spec, spec.metafunctions[id].rules, [&](const limp::Expr& expr) {
      if (expr.form == kCall) reaches[id][expr.id] = true;
      functions[id].uses_store |= uses_store(expr);
      functions[id].is_structural &= expr.form <= kCall || is_connective(spec, expr);
    });
  }
  for (std::size_t id = 0; id < functions.size(); ++id) {
    for (std::size_t other = 0; other < functions.size(); ++other)
      functions[id].may_recur |= reaches[id][other] && reaches[other][other];
    for (const limp::Rule& rule : spec.metafunctions[id].rules)
      for_each_expr(rule, [&](const limp::Expr& expr) {
        recursions[rule.number] += expr.form == kCall && reaches[expr.id][id] ? 1 : 0;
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
