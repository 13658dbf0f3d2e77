// What every λIF machine is given: the program, alloc and tick for uniform k-CFA, and Δ (§3.2).
#pragma once

#include "aam/reference/lambda_if/state.hpp"
#include "aam/reference/shared/machine/term.hpp"

namespace aam::reference::lambda_if {

class Base {
 public:
  using State = lambda_if::State;

  Base(const Program& of, const Allocator& alloc, World& world)
      : program(of), allocator(alloc), world_(world) {}

  const Program& program;
  const Allocator& allocator;

  Label operator_of(Label call) const { return program.get<Call>(call).parts[0]; }
  Label operand_of(Label call) const { return program.get<Call>(call).parts[1]; }
  // The branch that a value selects, and the name of the rule that takes it.
  std::pair<Rule, Label> branch(const IfK& frame, const Value& test) const;
  std::set<std::pair<Rule, Label>> branches(const IfK& frame, const Values& tests) const {
    std::set<std::pair<Rule, Label>> taken;
    for (const Value& test : tests) taken.insert(branch(frame, test));
    return taken;
  }

  // Each takes its address from `store`, or from a log.
  Address alloc_kont(auto& store, Label expr, const Time& time) const {
    return store.alloc(allocator, {Slot::Role::kContinuation, expr}, time);
  }
  Address alloc_operand(auto& store, Label expr, const Time& time) const {
    return store.alloc(allocator, {Slot::Role::kOperand, expr}, time);
  }

  // From ap with a closure: binds its parameter at a new address in `store`, or in a log. Gives the
  // ev state of its body, and the binding.
  std::pair<Eval, std::pair<VariableId, Address>> enter(const Apply& state, const Values& arguments,
                                                        auto& store) const {
    const auto& closure = std::get<Closure>(state.function);
    const Clause& clause = program.get<Lambda>(closure.lambda).clauses[0];
    const VariableId parameter = clause.parameters[0];
    const Time time = tick(allocator, state.call, state.time);
    const Address address = store.alloc(allocator, {Slot::Role::kVariable, parameter}, time);
    store.join(address, arguments);
    return {{clause.body, closure.env.with(parameter, address), state.kont, time},
            {parameter, address}};
  }

  // From ap with a function that is no closure: co(κ, v′) for each v′ ∈ Δ(o, v), or an error.
  std::vector<std::pair<Rule, Context>> apply_operation(const Apply& state,
                                                        const Values& arguments) const;

  Transition inject() const { return {Rule::kStart, {Eval{program.root(), {}, Halt{}, {}}, {}}}; }
  Atom atom_of(const Value& value) const;
  Summary summarize(const Context& context) const;

  // These are the terms that the Scheme machine has for the same states.
  struct Viewer {
    Viewer(const Base& /*semantics*/, Terms& into) : terms(into) {}
    Term operator()(const Value& value) const;
    Term operator()(const Kont& kont) const;
    Term operator()(const Context& context) const;
    Terms& terms;
  };

 private:
  Values delta(std::string_view operation, const Value& argument) const;
  Datum datum_of(const Value& value) const;

  World& world_;
};

}  // namespace aam::reference::lambda_if
