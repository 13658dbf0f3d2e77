#include "aam/reference/shared/limp/walk.hpp"

namespace aam::limp {
namespace {

void visit_within(const Expr& expr, const ExprVisitor& visit) {
  visit(expr);
  for_each_expr(expr.clauses, visit);
  for (const Expr& part : expr.parts) visit_within(part, visit);
}

}  // namespace

void for_each_expr(std::span<const Clause> clauses, const ExprVisitor& visit) {
  for (const Clause& clause : clauses) {
    if (clause.address) {
      Expr update(Expr::Form::kAlloc);
      update.position = clause.position;
      visit(update);
      visit_within(*clause.address, visit);
    }
    visit_within(clause.value, visit);
  }
}

void for_each_expr(const Rule& rule, const ExprVisitor& visit) {
  for_each_expr(rule.clauses, visit);
  visit_within(rule.result, visit);
}

void for_each_expr_reached(const Spec& spec, std::span<const Rule> rules,
                           const ExprVisitor& visit) {
  for_each_expr_reached_from(spec, std::vector<std::span<const Rule>>(1, rules), visit);
}

void for_each_expr_reached_from(const Spec& spec, std::vector<std::span<const Rule>> pending,
                                const ExprVisitor& visit) {
  std::vector<bool> is_seen(spec.metafunctions.size());
  while (!pending.empty()) {
    const std::span<const Rule> next = pending.back();
    pending.pop_back();
    for (const Rule& rule : next) {
      for_each_expr(rule, [&](const Expr& expr) {
        visit(expr);
        if (expr.form != Expr::Form::kCall || is_seen[expr.id]) return;
        is_seen[expr.id] = true;
        pending.emplace_back(spec.metafunctions[expr.id].rules);
      });
    }
  }
}

}  // namespace aam::limp
