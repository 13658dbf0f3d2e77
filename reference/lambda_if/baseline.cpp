// Figure 6: the abstract abstract machine for λIF.
#include "aam/reference/lambda_if/semantics.hpp"

namespace aam::reference::lambda_if {

Transitions Baseline::eval(const Eval& state, Store store) const {
  const auto& [label, env, kont, time] = state;
  const Expr& expr = program[label];
  if (const auto* reference = expr.as<Reference>()) {
    Transitions next;
    for (const Value& value : store.values_at(*env.find(reference->variable))) {
      next.push_back({Rule::kVariable, {Continue{kont, value}, store}});
    }
    return next;
  }
  if (const auto* literal = expr.as<Literal>())
    return {{Rule::kLiteral, {Continue{kont, Value(literal->value)}, store}}};
  if (expr.as<Lambda>() != nullptr)
    return {{Rule::kLambda, {Continue{kont, Value(Closure{label, env})}, store}}};

  const Address tail = alloc_kont(store, label, time);
  store.join(tail, std::set{kont});
  if (const auto* conditional = expr.as<If>()) {
    return {{Rule::kIf, {Eval{conditional->test, env, IfK{label, env, tail, time}, time}, store}}};
  }
  return {{Rule::kCall, {Eval{operator_of(label), env, Arg{label, env, tail, time}, time}, store}}};
}

Transitions Baseline::resume(const Kont& kont, const Value& value, const Store& store) const {
  Transitions next;
  if (const auto* arg = std::get_if<Arg>(&kont)) {
    const Fun fun{arg->call, value, arg->tail, arg->time};
    next.push_back(
        {Rule::kOperand, {Eval{operand_of(arg->call), arg->env, fun, arg->time}, store}});
  } else if (const auto* fun = std::get_if<Fun>(&kont)) {
    for (const Kont& rest : store.konts_at(fun->tail)) {
      next.push_back(
          {Rule::kDispatch,
           {Apply{fun->call, std::get<Value>(fun->function), value, rest, fun->time}, store}});
    }
  } else if (const auto* frame = std::get_if<IfK>(&kont)) {
    const auto [rule, expr] = branch(*frame, value);
    for (const Kont& rest : store.konts_at(frame->tail))
      next.push_back({rule, {Eval{expr, frame->env, rest, frame->time}, store}});
  } else {
    next.push_back({Rule::kHalt, {Answer{value}, store}});
  }
  return next;
}

Transitions Baseline::apply(const Apply& state, const Values& arguments, Store store) const {
  if (std::holds_alternative<Closure>(state.function)) {
    const auto [body, binding] = enter(state, arguments, store);
    return {{Rule::kEnter, {body, store}, {binding}}};
  }
  Transitions next;
  for (const auto& [rule, context] : apply_operation(state, arguments))
    next.push_back({rule, {context, store}});
  return next;
}

Transitions Baseline::step(const State& state) const {
  const auto& [context, store] = state;
  if (const auto* ev = std::get_if<Eval>(&context)) return eval(*ev, store);
  if (const auto* co = std::get_if<Continue>(&context))
    return resume(co->kont, std::get<Value>(co->result), store);
  if (const auto* ap = std::get_if<Apply>(&context))
    return apply(*ap, {std::get<Value>(ap->argument)}, store);
  return {};
}

}  // namespace aam::reference::lambda_if
