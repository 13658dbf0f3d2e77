#include "aam/reference/shared/machine/flat_closures.hpp"

#include <algorithm>
#include <ranges>
#include <set>

namespace aam {
namespace {

bool captures_continuations(const Program& program) {
  return std::ranges::any_of(std::views::iota(Label{0}, program.size()), [&](Label label) {
    const auto* literal = program[label].as<Literal>();
    return program[label].as<Shift>() != nullptr ||
           (literal != nullptr && literal->value == Datum::of(primitive("call/cc")));
  });
}

}  // namespace

FlatClosures::FlatClosures(const Program& program, const Allocator& allocator) : program_(program) {
  if (!allocator.has_flat_closures()) return;
  // The top level has only the first time, so sharing its variables loses nothing.
  for (const Variable& variable : program.variables())
    shared_.push_back(variable.is_assigned || variable.depth == 0);
  // A continuation can run a definition again. For a lambda that gives the same abstract closure.
  const bool may_redefine = captures_continuations(program);
  for (Label label = 0; label < program.size(); ++label) {
    const auto* reference = program[label].as<Reference>();
    if (reference != nullptr && reference->may_be_early) shared_[reference->variable] = true;
    const auto* assign = program[label].as<Assign>();
    if (assign != nullptr && may_redefine && program[assign->value].as<Lambda>() == nullptr)
      shared_[assign->variable] = true;
  }
}

std::vector<VariableId> FlatClosures::copied_by(Label lambda) const {
  if (shared_.empty()) return {};
  std::set<VariableId> bound;
  std::set<VariableId> copied;
  // A binder is met before anything in its scope.
  for (std::vector<Label> pending = {lambda}; !pending.empty();) {
    const Expr& expr = program_[pending.back()];
    pending.pop_back();
    std::visit(
        Overloaded{[&](const Reference& e) {
                     if (!shared_[e.variable] && !bound.contains(e.variable))
                       copied.insert(e.variable);
                   },
                   [&](const Lambda& e) {
                     for (const Clause& clause : e.clauses)
                       bound.insert(clause.parameters.begin(), clause.parameters.end());
                   },
                   [&](const Letrec& e) { bound.insert(e.variables.begin(), e.variables.end()); },
                   [&](const Let& e) { bound.insert(e.variable); },
                   [&](const Shift& e) { bound.insert(e.variable); }, [](const auto&) {}},
        expr.form);
    for_each_child(expr, [&](Label child) { pending.push_back(child); });
  }
  return {copied.begin(), copied.end()};
}

}  // namespace aam
