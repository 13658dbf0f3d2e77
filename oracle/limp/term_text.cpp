#include "aam/oracle/limp/term_text.hpp"

#include <fmt/core.h>

#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/values/primitive.hpp"

namespace aam::limp {
namespace {

std::string permission_list(Permissions permissions) {
  std::string text = "(none)";
  for (unsigned bit = 32; bit-- > 0;) {
    if ((permissions >> bit & 1U) != 0) text = fmt::format("(also p{} {})", bit, text);
  }
  return text;
}

}  // namespace

std::string parameter_text(const Program& program, VariableId variable) {
  return write(Datum::symbol(fmt::format("{}.{}", program.variables()[variable].name, variable)));
}

std::string term_text(const Program& program, Label label) {
  const auto text = [&](Label part) { return term_text(program, part); };
  const auto name = [&](VariableId variable) { return parameter_text(program, variable); };
  const aam::Expr& expr = program[label];
  if (const auto* e = expr.as<Reference>()) return fmt::format("(var {})", name(e->variable));
  if (const auto* e = expr.as<Call>(); e != nullptr && e->parts.size() == 2)
    return fmt::format("(app {} {})", text(e->parts[0]), text(e->parts[1]));
  if (const auto* e = expr.as<Lambda>(); e != nullptr && e->clauses.size() == 1 &&
                                         e->clauses[0].parameters.size() == 1 &&
                                         !e->clauses[0].has_rest)
    return fmt::format("(lam {} {})", name(e->clauses[0].parameters[0]), text(e->clauses[0].body));
  if (const auto* e = expr.as<If>())
    return fmt::format("(if {} {} {})", text(e->test), text(e->consequent), text(e->alternative));
  if (const auto* e = expr.as<Mark>())
    return fmt::format("({} {} {})", e->is_grant ? "grant" : "frame",
                       permission_list(e->permissions), text(e->body));
  if (const auto* e = expr.as<Test>())
    return fmt::format("(test {} {} {})", permission_list(e->permissions), text(e->consequent),
                       text(e->alternative));
  if (const auto* e = expr.as<Reset>()) return fmt::format("(reset {})", text(e->body));
  if (const auto* e = expr.as<Shift>())
    return fmt::format("(shift {} {})", name(e->variable), text(e->body));
  if (const auto* e = expr.as<Literal>(); e != nullptr && e->value.is_primitive())
    return fmt::format("(lit (op {}))", e->value.as_primitive().name);
  if (const auto* e = expr.as<Literal>();
      e != nullptr && (e->value.is_fixnum() || contains(types::kBoolean, e->atom.type)))
    return fmt::format("(lit {})", write(e->value));
  throw InputError(program.source(), expr.position,
                   "only λ, λIF, marks, shift and reset can be read as terms");
}

}  // namespace aam::limp
