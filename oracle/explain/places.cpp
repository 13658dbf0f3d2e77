#include "aam/oracle/explain/places.hpp"

#include <fmt/core.h>

#include "aam/optimized/worklist/worklist.hpp"
#include "aam/oracle/explain/describe.hpp"

namespace aam::oracle {
namespace {

using PlaceKind = optimized::Place::Kind;

std::string name_of_field(optimized::Place place) {
  switch (place.type) {
    case Type::kPair: return place.field == 0 ? "the car of a pair" : "the cdr of a pair";
    case Type::kRecord: return fmt::format("field {} of a record", place.field + 1);
    case Type::kValues: return "one of several values";
    default: return fmt::format("an element of a {}", kind_name(place.type));
  }
}

std::string name_of_expression(const Program& program, Label label) {
  const Expr& expr = program[label];
  if (const auto* literal = expr.as<Literal>())
    return literal->atom.origin == Atom::Origin::kSite ? "a literal"
                                                       : describe(program, literal->atom);
  if (const auto* reference = expr.as<Reference>())
    return fmt::format("a use of {}", program.variables()[reference->variable].name);
  if (const auto* lambda = expr.as<Lambda>())
    return lambda->name.empty() ? "a lambda" : fmt::format("procedure {}", lambda->name);
  const auto* call = expr.as<Call>();
  if (call == nullptr) return "this form";
  const Expr& callee = program[call->parts[0]];
  std::string name;
  if (const auto* reference = callee.as<Reference>()) {
    const Variable& variable = program.variables()[reference->variable];
    if (variable.visible) name = variable.name;
  } else if (const auto* lambda = callee.as<Lambda>()) {
    name = lambda->name;
  } else if (const auto* literal = callee.as<Literal>()) {
    name = describe(program, literal->atom);
  }
  return name.empty() || name.starts_with('%') ? "a call" : "a call of " + name;
}

}  // namespace

std::optional<std::string> why_no_flows(const Machine& machine, const Allocator& allocator) {
  if (machine.name != "worklist" && machine.name != "p4f")
    return machine.name + " does not say how values travel; use worklist or p4f";
  if (allocator.is_fresh() || allocator.merges_slots())
    return fmt::format("values are not followed under {}; use 0cfa, 1cfa, m1 or the like",
                       allocator.name());
  return std::nullopt;
}

optimized::Flows flows_of(const Machine& machine, const Program& program, const Options& options) {
  using optimized::Returns;
  if (const auto reason = why_no_flows(machine, options.allocator))
    throw std::invalid_argument(*reason);
  return optimized::find_flows(program, options,
                               machine.name == "p4f" ? Returns::kP4f : Returns::kByAllocator);
}

Position position_of(const Program& program, optimized::Place place) {
  return place.kind == PlaceKind::kVariable ? program.variables()[place.id].position
                                            : program[place.id].position;
}

bool is_worth_showing(const Program& program, optimized::Place place) {
  if (place.kind == PlaceKind::kVariable) return program.variables()[place.id].visible;
  const Expr& expr = program[place.id];
  if (place.kind == PlaceKind::kField) return true;
  if (place.kind == PlaceKind::kResult) return expr.visible || expr.as<Lambda>()->is_library;
  if (const auto* call = expr.as<Call>()) return call->is_written;
  return expr.visible && (expr.as<Literal>() != nullptr || expr.as<Reference>() != nullptr ||
                          expr.as<Lambda>() != nullptr || expr.as<Reset>() != nullptr ||
                          expr.as<Shift>() != nullptr);
}

std::string name_of(const Program& program, optimized::Place place) {
  switch (place.kind) {
    case PlaceKind::kVariable: return std::string(program.variables()[place.id].name);
    case PlaceKind::kField: return name_of_field(place);
    case PlaceKind::kExpression: return name_of_expression(program, place.id);
    default:
      const std::string_view name = program.get<Lambda>(place.id).name;
      return fmt::format("the result of {}", name.empty() ? "a lambda" : name);
  }
}

}  // namespace aam::oracle
