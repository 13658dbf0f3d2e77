// What the machines for the λ-calculus share.
#pragma once

#include <cstddef>
#include <deque>
#include <memory_resource>
#include <set>
#include <unordered_map>

#include "aam/reference/support/transition.hpp"
#include "aam/reference/support/views.hpp"

namespace aam::reference::lambda {

// Which part of an application a frame is waiting for: appL or appR.
enum class Side : std::uint8_t { kLeft, kRight };

inline Head head_of(Side side) { return side == Side::kLeft ? Head::kArgument : Head::kFunction; }

class Base {
 public:
  Base(const Program& of, const Allocator& alloc, World& world)
      : program(of), allocator(alloc), world_(world) {}

  const Program& program;
  const Allocator& allocator;

  bool is_value(Label expr) const { return program[expr].as<Lambda>() != nullptr; }
  Label operator_of(Label call) const { return program.get<Call>(call).parts[0]; }
  Label operand_of(Label call) const { return program.get<Call>(call).parts[1]; }
  VariableId parameter_of(Label lambda) const {
    return program.get<Lambda>(lambda).clauses[0].parameters[0];
  }
  Label body_of(Label lambda) const { return program.get<Lambda>(lambda).clauses[0].body; }

  // fv(e)
  std::set<VariableId> free_variables(Label expr) const {
    if (const auto* reference = program[expr].as<Reference>()) return {reference->variable};
    std::set<VariableId> found;
    for_each_child(program[expr], [&](Label child) { found.merge(free_variables(child)); });
    if (is_value(expr)) found.erase(parameter_of(expr));
    if (const auto* shift = program[expr].as<Shift>()) found.erase(shift->variable);
    return found;
  }

 protected:
  static Atom atom_of_lambda(Label lambda) { return Atom::made_at(Type::kProcedure, lambda); }

  // For a state whose control is `expr`, which if it is a value and `is_last` is the answer.
  Summary summary(Label expr, bool is_last) const {
    return summary_of_value(expr, is_last && is_value(expr));
  }
  Summary summary_of_value(Label expr, bool is_last) const {
    Summary made{.evaluates = expr};
    if (!is_last) return made;
    made.answer = atom_of_lambda(expr);
    if (allocator.is_fresh()) made.concrete_answer = world_.heap.object(Type::kProcedure, {}, expr);
    return made;
  }

  // The same, from the frame on top of the stack or null.
  template <typename Frame>
  Summary summary(Label expr, const Frame* top) const {
    Summary made = summary(expr, top == nullptr);
    made.takes_fuel = top != nullptr && top->side == Side::kRight && is_value(expr);
    if (made.takes_fuel) made.calls = {top->call, atom_of_lambda(top->closure.expr)};
    return made;
  }

 private:
  World& world_;
};

// Owns the immutable cells of a machine's recursive structures, for as long as the machine lives.
template <typename Cell>
class Cells {
 public:
  const Cell* make(Cell cell) { return &cells_.emplace_back(std::move(cell)); }

 private:
  std::deque<Cell> cells_;
};

// Views each shared cell once, however many states point to it. The cells must outlive it.
class CellViewer {
 public:
  explicit CellViewer(Terms& into) : terms(into) {}

  Terms& terms;

 protected:
  template <typename View>
  Term once(const void* cell, const View& view_it) {
    if (const auto known = viewed_.find(cell); known != viewed_.end()) return known->second;
    const Term term = view_it();
    viewed_.emplace(cell, term);
    return term;
  }

 private:
  std::pmr::monotonic_buffer_resource memory_;
  std::pmr::unordered_map<const void*, Term> viewed_{128, &memory_};
};

}  // namespace aam::reference::lambda
