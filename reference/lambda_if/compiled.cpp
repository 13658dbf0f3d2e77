// Figure 8, and Appendices 9.3 and 9.5: where a rule made an ev state, it now runs compiled code.
#include "aam/reference/lambda_if/semantics.hpp"

namespace aam::reference::lambda_if {

LoggedTransition Compiled::run_with_log(Rule rule, Label expr, const Env& env, Log log,
                                        const Kont& kont, const Time& time) const {
  std::vector<Label> passed;
  const Context context = run(expr, env, log, kont, time, passed);
  return {rule, {context, log}, {}, passed};
}

LoggedTransition Compiled::inject_with_log() const {
  return run_with_log(Rule::kStart, program.root(), {}, {}, Halt{}, {});
}

LoggedTransitions Compiled::resume(const Continue& state, const Store& store) const {
  const Values values = force(store, state.result);
  Log log(store);
  LoggedTransitions next;
  if (const auto* arg = std::get_if<Arg>(&state.kont)) {
    const Address function = alloc_operand(log, operator_of(arg->call), arg->time);
    log.join(function, values);
    const Fun fun{arg->call, function, arg->tail, arg->time};
    next.push_back(
        run_with_log(Rule::kOperand, operand_of(arg->call), arg->env, log, fun, arg->time));
  } else if (const auto* fun = std::get_if<Fun>(&state.kont)) {
    const Address argument = alloc_operand(log, operand_of(fun->call), fun->time);
    log.join(argument, values);
    for (const Apply& call : calls(*fun, argument, store))
      next.push_back({Rule::kDispatch, {call, log}});
  } else if (const auto* frame = std::get_if<IfK>(&state.kont)) {
    for (const auto& [rule, expr] : branches(*frame, values)) {
      for (const Kont& rest : store.konts_at(frame->tail))
        next.push_back(run_with_log(rule, expr, frame->env, log, rest, frame->time));
    }
  } else {
    for (const Value& value : values) next.push_back({Rule::kHalt, {Answer{value}, log}});
  }
  return next;
}

LoggedTransitions Compiled::step_with_log(const Context& context, const Store& store) const {
  if (const auto* co = std::get_if<Continue>(&context)) return resume(*co, store);
  const auto* ap = std::get_if<Apply>(&context);
  if (ap == nullptr) return {};
  const Values& arguments = store.values_at(std::get<Address>(ap->argument));
  Log log(store);
  LoggedTransitions next;
  if (std::holds_alternative<Closure>(ap->function)) {
    const auto [body, binding] = enter(*ap, arguments, log);
    next.push_back(run_with_log(Rule::kEnter, body.expr, body.env, log, body.kont, body.time));
    next.back().bound = {binding};
  } else {
    for (const auto& [rule, result] : apply_operation(*ap, arguments))
      next.push_back({rule, {result, log}});
  }
  return next;
}

}  // namespace aam::reference::lambda_if
