// §3.4.2: the rules of Appendix 9.1, with each join on σ made an entry in ξ. No lookup reads ξ.
#include "aam/reference/lambda_if/semantics.hpp"

namespace aam::reference::lambda_if {
namespace {

LoggedTransitions successors(const Base& m, const Eval& state, const Store& store) {
  const auto& [label, env, kont, time] = state;
  Log log(store);
  LoggedTransitions next;
  const auto give = [&](Rule rule, const Value& value) {
    next.push_back({rule, {Continue{state.kont, value}, log}});
  };
  const auto push = [&] {
    Address tail = m.alloc_kont(log, state.expr, state.time);
    log.join(tail, std::set{state.kont});
    return tail;
  };
  const Expr& expr = m.program[label];
  if (const auto* reference = expr.as<Reference>()) {
    for (const Value& value : store.values_at(*env.find(reference->variable)))
      give(Rule::kVariable, value);
  } else if (const auto* literal = expr.as<Literal>()) {
    give(Rule::kLiteral, literal->value);
  } else if (expr.as<Lambda>() != nullptr) {
    give(Rule::kLambda, Closure{label, env});
  } else if (const auto* conditional = expr.as<If>()) {
    const IfK frame{label, env, push(), time};
    next.push_back({Rule::kIf, {Eval{conditional->test, env, frame, time}, log}});
  } else {
    const Arg frame{label, env, push(), time};
    next.push_back({Rule::kCall, {Eval{m.operator_of(label), env, frame, time}, log}});
  }
  return next;
}

LoggedTransitions successors(const Base& m, const Continue& state, const Store& store) {
  const auto& value = std::get<Value>(state.result);
  Log log(store);
  const auto keep = [&](Label expr, const Time& time) {
    Address address = m.alloc_operand(log, expr, time);
    log.join(address, Values{value});
    return address;
  };
  LoggedTransitions next;
  if (const auto* arg = std::get_if<Arg>(&state.kont)) {
    const Fun frame{arg->call, keep(m.operator_of(arg->call), arg->time), arg->tail, arg->time};
    next.push_back(
        {Rule::kOperand, {Eval{m.operand_of(arg->call), arg->env, frame, arg->time}, log}});
  } else if (const auto* fun = std::get_if<Fun>(&state.kont)) {
    const Address argument = keep(m.operand_of(fun->call), fun->time);
    for (const Apply& call : calls(*fun, argument, store))
      next.push_back({Rule::kDispatch, {call, log}});
  } else if (const auto* frame = std::get_if<IfK>(&state.kont)) {
    const auto [rule, expr] = m.branch(*frame, value);
    for (const Kont& rest : store.konts_at(frame->tail))
      next.push_back({rule, {Eval{expr, frame->env, rest, frame->time}, log}});
  } else {
    next.push_back({Rule::kHalt, {Answer{value}, log}});
  }
  return next;
}

LoggedTransitions successors(const Base& m, const Apply& state, const Store& store) {
  const Values& arguments = store.values_at(std::get<Address>(state.argument));
  Log log(store);
  if (std::holds_alternative<Closure>(state.function)) {
    const auto [body, binding] = m.enter(state, arguments, log);
    return {{Rule::kEnter, {body, log}, {binding}}};
  }
  LoggedTransitions next;
  for (const auto& [rule, context] : m.apply_operation(state, arguments))
    next.push_back({rule, {context, log}});
  return next;
}

LoggedTransitions successors(const Base& /*m*/, const auto& /*final*/, const Store& /*store*/) {
  return {};
}

}  // namespace

LoggedTransitions Logged::step_with_log(const Context& context, const Store& store) const {
  return std::visit([&](const auto& state) { return successors(*this, state, store); }, context);
}

}  // namespace aam::reference::lambda_if
