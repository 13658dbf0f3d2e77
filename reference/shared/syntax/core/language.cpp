#include "aam/reference/shared/syntax/core/language.hpp"

#include <algorithm>
#include <vector>

namespace aam {
namespace {

bool is_lambda_form(const Expr& expr) {
  if (const auto* lambda = expr.as<Lambda>()) {
    return lambda->clauses.size() == 1 && lambda->clauses[0].parameters.size() == 1 &&
           !lambda->clauses[0].has_rest;
  }
  if (const auto* call = expr.as<Call>()) return call->parts.size() == 2;
  return expr.as<Reference>() != nullptr;
}

bool is_lambda_if_form(const Expr& expr) {
  const auto* literal = expr.as<Literal>();
  if (literal == nullptr) return is_lambda_form(expr) || expr.as<If>() != nullptr;
  if (!literal->value.is_primitive()) {
    return contains(types::kInteger | types::kBoolean, literal->atom.type);
  }
  const Primitive* row = &literal->value.as_primitive();
  return row == &primitive("zero?") || row == &primitive("add1") || row == &primitive("sub1");
}

bool belongs(const Expr& expr, Language language) {
  switch (language) {
    case Language::kLambdaIf: return is_lambda_if_form(expr);
    case Language::kLambdaMarks:
      return is_lambda_form(expr) || expr.as<Mark>() != nullptr || expr.as<Test>() != nullptr;
    case Language::kLambdaShift:
      return is_lambda_form(expr) || expr.as<Reset>() != nullptr || expr.as<Shift>() != nullptr;
    default: return is_lambda_form(expr);
  }
}

}  // namespace

std::string_view name_of(Language language) {
  switch (language) {
    case Language::kLambda: return "λ";
    case Language::kLambdaIf: return "λIF";
    case Language::kLambdaMarks: return "λ with marks";
    case Language::kLambdaShift: return "λ with shift and reset";
    default: return "Scheme";
  }
}

std::optional<Label> first_outside(const Program& program, Language language) {
  if (language == Language::kScheme) return std::nullopt;
  for (std::vector<Label> pending = {program.root()}; !pending.empty();) {
    const Label label = pending.back();
    pending.pop_back();
    if (!belongs(program[label], language)) return label;
    const auto siblings = static_cast<std::ptrdiff_t>(pending.size());
    for_each_child(program[label], [&](Label child) { pending.push_back(child); });
    std::reverse(pending.begin() + siblings, pending.end());
  }
  return std::nullopt;
}

}  // namespace aam
