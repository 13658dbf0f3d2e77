#include "aam/reference/shared/syntax/expander/builder.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace aam {

Label Builder::add(Position at, Expr::Form form) {
  Expr expr{std::move(form), library_site.value_or(at)};
  std::uint32_t height = 0;
  for_each_child(expr, [&](Label child) { height = std::max(height, heights_[child] + 1); });
  if (height > kMaxExprDepth) {
    throw SyntaxError(at,
                      fmt::format("this expands to code nested more than {} deep", kMaxExprDepth));
  }
  heights_.push_back(height);
  return program_.add(std::move(expr));
}

Label Builder::show(Label label) {
  program_.edit(label).visible = !library_site;
  return label;
}

Label Builder::call(Position at, std::string_view primitive_name, std::vector<Label> operands) {
  operands.insert(operands.begin(), constant(at, Datum::of(primitive(primitive_name))));
  return add(at, Call{std::move(operands)});
}

Label Builder::sequence(Position at, std::vector<Label> steps) {
  if (steps.empty()) return constant(at, Datum());
  return steps.size() == 1 ? steps[0] : add(at, Sequence{std::move(steps)});
}

Label Builder::named(VariableId variable, Label value) {
  auto* lambda = std::get_if<Lambda>(&program_.edit(value).form);
  const Variable& known_as = program_.variables()[variable];
  if (lambda != nullptr && known_as.visible) lambda->name = known_as.name;
  return value;
}

Label Builder::definition(Position at, VariableId variable, Label value) {
  Variable& defined = program_.edit_variable(variable);
  defined.is_assigned |= defined.is_recursive;
  defined.is_recursive = true;
  return add(at, Assign{variable, named(variable, value), /*is_definition=*/true});
}

Label Builder::letrec(Position at, std::vector<VariableId> variables, Label body) {
  for (const VariableId variable : variables) program_.edit_variable(variable).is_recursive = true;
  return variables.empty() ? body : add(at, Letrec{std::move(variables), body});
}

VariableId Builder::variable(Position at, std::string_view name, bool is_written) {
  return program_.add(Variable{name, library_site.value_or(at), is_written && !library_site});
}

}  // namespace aam
