// §3.4.3 and Appendix 9.2: lazy nondeterminism. The other rules are those of Appendix 9.1.
#include "aam/reference/lambda_if/semantics.hpp"

namespace aam::reference::lambda_if {

template <int Option>
Transitions Lazy<Option>::step(const State& state) const {
  const auto& [context, store] = state;
  if (const auto* ev = std::get_if<Eval>(&context)) {
    if (const auto* reference = program[ev->expr].template as<Reference>()) {
      const Address& address = *ev->env.find(reference->variable);
      const Result result =
          Option == 1 ? Result(Delayed{address}) : Result(store.values_at(address));
      return {{Rule::kVariable, {Continue{ev->kont, result}, store}}};
    }
  }
  const auto* co = std::get_if<Continue>(&context);
  if (co == nullptr) return Stored::step(state);
  if (is_call_frame(co->kont)) return resume_call(co->kont, force(store, co->result), store);
  // A test and the answer are the strict positions.
  Transitions next;
  for (const Value& value : force(store, co->result)) {
    for (const Transition& transition : resume(co->kont, value, store)) next.push_back(transition);
  }
  return next;
}

template class Lazy<1>;
template class Lazy<2>;

}  // namespace aam::reference::lambda_if
