// Figure 10: the compiled machine over one store of value stacks, which each step updates in place.
// A transition's own store holds only the binding that it made.
#include "aam/reference/lambda_if/semantics.hpp"

namespace aam::reference::lambda_if {

Transition SingleThreaded::run_in_place(Rule rule, Label expr, const Env& env, StackedStore& store,
                                        const Kont& kont, const Time& time) const {
  Transition transition{rule, {}};
  transition.next.context = run(expr, env, store, kont, time, transition.passed);
  return transition;
}

Transition SingleThreaded::inject_in_place(StackedStore& store) const {
  return run_in_place(Rule::kStart, program.root(), {}, store, Halt{}, {});
}

Transitions SingleThreaded::resume(const Continue& state, StackedStore& store) const {
  const auto keep = [&](Label expr, const Time& time) {
    Address address = alloc_operand(store, expr, time);
    store.join(address, force(store, state.result));
    return address;
  };
  Transitions next;
  std::visit(
      Overloaded{
          [&](Halt) {
            for (const Value& value : force(store, state.result))
              next.push_back({Rule::kHalt, {Answer{value}, {}}});
          },
          [&](const Arg& arg) {
            const Fun fun{arg.call, keep(operator_of(arg.call), arg.time), arg.tail, arg.time};
            next = {
                run_in_place(Rule::kOperand, operand_of(arg.call), arg.env, store, fun, arg.time)};
          },
          [&](const Fun& fun) {
            for (const Apply& call : calls(fun, keep(operand_of(fun.call), fun.time), store)) {
              next.push_back({Rule::kDispatch, {call, {}}});
            }
          },
          [&](const IfK& frame) {
            for (const auto& [rule, expr] : branches(frame, force(store, state.result))) {
              for (const Kont& rest : store.konts_at(frame.tail)) {
                next.push_back(run_in_place(rule, expr, frame.env, store, rest, frame.time));
              }
            }
          }},
      state.kont);
  return next;
}

Transitions SingleThreaded::step_in_place(const Context& context, StackedStore& store) const {
  if (const auto* co = std::get_if<Continue>(&context)) return resume(*co, store);
  const auto* ap = std::get_if<Apply>(&context);
  if (ap == nullptr) return {};
  const Values arguments = store.values_at(std::get<Address>(ap->argument));
  if (!std::holds_alternative<Closure>(ap->function)) {
    Transitions next;
    for (const auto& [rule, result] : apply_operation(*ap, arguments))
      next.push_back({rule, {result, {}}});
    return next;
  }
  const auto [body, binding] = enter(*ap, arguments, store);
  Transition transition =
      run_in_place(Rule::kEnter, body.expr, body.env, store, body.kont, body.time);
  transition.bound = {binding};
  transition.next.store.join(binding.second, store.values_at(binding.second));
  transition.next.store.join(binding.second, arguments);
  return {transition};
}

}  // namespace aam::reference::lambda_if
