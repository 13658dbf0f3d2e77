// Going through the expressions of rules.
#pragma once

#include <functional>

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp {

using ExprVisitor = std::function<void(const Expr&)>;

void for_each_expr(const Rule& rule, const ExprVisitor& visit);
void for_each_expr(std::span<const Clause> clauses, const ExprVisitor& visit);

// The same for these rules, and for those of every metafunction that they may come to call.
void for_each_expr_reached(const Spec& spec, std::span<const Rule> rules, const ExprVisitor& visit);
void for_each_expr_reached_from(const Spec& spec, std::vector<std::span<const Rule>> pending,
                                const ExprVisitor& visit);

// An update is visited as an allocation, since it too changes the store.
inline bool uses_store(const Expr& expr) {
  return expr.form == Expr::Form::kAlloc || expr.form == Expr::Form::kDeref;
}

}  // namespace aam::limp
