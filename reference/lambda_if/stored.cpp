// §3.3.3 and Appendix 9.1: store-allocated values. The other rules are those of Figure 6.
#include "aam/reference/lambda_if/semantics.hpp"

namespace aam::reference::lambda_if {

Transitions Stored::resume_call(const Kont& kont, const Values& values, Store store) const {
  if (const auto* arg = std::get_if<Arg>(&kont)) {
    const Address function = alloc_operand(store, operator_of(arg->call), arg->time);
    store.join(function, values);
    const Fun fun{arg->call, function, arg->tail, arg->time};
    return {{Rule::kOperand, {Eval{operand_of(arg->call), arg->env, fun, arg->time}, store}}};
  }
  const Fun& fun = std::get<Fun>(kont);
  const Address argument = alloc_operand(store, operand_of(fun.call), fun.time);
  const std::vector<Apply> each = calls(fun, argument, store);
  store.join(argument, values);
  Transitions next;
  for (const Apply& call : each) next.push_back({Rule::kDispatch, {call, store}});
  return next;
}

Transitions Stored::step(const State& state) const {
  const auto& [context, store] = state;
  if (const auto* co = std::get_if<Continue>(&context); co != nullptr && is_call_frame(co->kont)) {
    return resume_call(co->kont, {std::get<Value>(co->result)}, store);
  }
  if (const auto* ap = std::get_if<Apply>(&context))
    return apply(*ap, store.values_at(std::get<Address>(ap->argument)), store);
  return Baseline::step(state);
}

}  // namespace aam::reference::lambda_if
