#include "aam/reference/scheme/rules.hpp"

#include "aam/reference/shared/primitives/concrete_call.hpp"

namespace aam::reference::scheme {
namespace {

using Role = Slot::Role;

Transitions outcomes(Rule rule, const Effects& effects, const Kont& kont) {
  Transitions next;
  for (const Value& value : effects.values)
    next.push_back({rule, {Continue{kont, value}, effects.store}});
  for (const Fault& fault : effects.faults) next.push_back({Rule::kError, {fault, effects.store}});
  for (const Apply& call : effects.tail_calls)
    next.push_back({Rule::kControl, {call, effects.store}});
  return next;
}

Transition variable_fault(const Parameters& m, Failure failure, const Store& store) {
  return {Rule::kError, {Fault{failure, variable_error_message(m.program, failure)}, store}};
}

// allockont. P4F uses the expression and its environment, so the continuation of a call is stored
// at the callee's body and environment, where no other call can be unless it would return the same.
Address alloc_kont(const Parameters& m, const Eval& state, Store& store) {
  const Slot slot{Role::kContinuation, state.expr};
  if (!m.is_p4f || m.allocator.is_fresh()) return store.alloc(m.allocator, slot, state.now.time);
  Address address{{slot.role, slot.owner, state.now.denied}, state.now.time};
  if (const auto& handler = state.now.handler) {
    address.time.insert(address.time.end(), {kMaxLabel, handler->slot.owner});
    address.time.insert(address.time.end(), handler->time.begin(), handler->time.end());
  }
  // An environment is told by the times in it, since its variables follow from the expression.
  state.env.for_each([&](VariableId /*variable*/, const Address& bound) {
    address.time.push_back(kMaxLabel);
    address.time.insert(address.time.end(), bound.time.begin(), bound.time.end());
  });
  return address;
}

// ev: evaluate `part` under a new frame, whose tail is the present continuation.
Transitions push(const Parameters& m, Rule rule, const Eval& state, Label part, Store store) {
  const Address tail = alloc_kont(m, state, store);
  store.join(tail, std::set{state.kont});
  const Frame frame{state.expr, 0, state.env, {}, tail, state.now};
  return {{rule, {Eval{part, state.env, frame, state.now}, store}}};
}

Transitions eval(const Parameters& m, const Literal& /*literal*/, const Eval& state,
                 const Store& store) {
  return outcomes(Rule::kLiteral, m.delta.literal(state.expr, store), state.kont);
}

Transitions eval(const Parameters& m, const Reference& reference, const Eval& state,
                 const Store& store) {
  const Values& values = store.values_at(*state.env.find(reference.variable));
  // A fresh address says exactly what the variable holds. Any other must go by the text.
  const bool is_exact = m.allocator.is_fresh();
  Transitions next;
  for (const Value& value : values) {
    if (!is_exact && !contains(reference.narrowed, atom_of(m.program, value).type)) continue;
    next.push_back({Rule::kVariable, {Continue{state.kont, value}, store}});
  }
  if (is_exact ? values.empty() : reference.may_be_early) {
    next.push_back(variable_fault(m, {state.expr, ErrorKind::kUninitializedVariable}, store));
  }
  return next;
}

Transitions eval(const Parameters& m, const Unbound& /*name*/, const Eval& state,
                 const Store& store) {
  return {variable_fault(m, {state.expr, ErrorKind::kUnboundVariable}, store)};
}

Transitions eval(const Parameters& m, const Lambda& /*lambda*/, const Eval& state,
                 const Store& store) {
  return {{Rule::kLambda, {Continue{state.kont, m.delta.closure(state.expr, state.env)}, store}}};
}

Transitions eval(const Parameters& m, const Call& call, const Eval& state, const Store& store) {
  return push(m, Rule::kCall, state, call.parts[0], store);
}

Transitions eval(const Parameters& m, const If& conditional, const Eval& state,
                 const Store& store) {
  return push(m, Rule::kIf, state, conditional.test, store);
}

Transitions eval(const Parameters& m, const Let& let, const Eval& state, const Store& store) {
  return push(m, Rule::kLet, state, let.value, store);
}

Transitions eval(const Parameters& m, const Assign& assign, const Eval& state, const Store& store) {
  return push(m, Rule::kSet, state, assign.value, store);
}

Transitions eval(const Parameters& m, const Sequence& sequence, const Eval& state,
                 const Store& store) {
  return push(m, Rule::kBegin, state, sequence.steps[0], store);
}

Transitions eval(const Parameters& m, const Letrec& letrec, const Eval& state, Store store) {
  Env env = state.env;
  for (const VariableId variable : letrec.variables) {
    env = env.with(variable, m.alloc_variable(store, variable, state.now.time));
  }
  return {{Rule::kLetrec, {Eval{letrec.body, env, state.kont, state.now}, store}}};
}

Transitions eval(const Parameters& /*m*/, const Mark& mark, Eval state, const Store& store) {
  state.expr = mark.body;
  state.now.denied = mark.denied_within(state.now.denied);
  return {{Rule::kMark, {state, store}}};
}

Transitions eval(const Parameters& /*m*/, const Test& test, Eval state, const Store& store) {
  const bool passes = (test.permissions & state.now.denied) == 0;
  state.expr = passes ? test.consequent : test.alternative;
  return {{passes ? Rule::kTestPasses : Rule::kTestFails, {state, store}}};
}

Transitions eval(const Parameters& m, const Handle& handle, Eval state, const Store& store) {
  state.expr = handle.body;
  state.now.handler.reset();
  if (handle.handler)
    state.now.handler = *state.env.find(m.program.get<Reference>(*handle.handler).variable);
  return {{Rule::kMark, {state, store}}};
}

Transitions eval(const Parameters& m, const CurrentHandler& /*form*/, const Eval& state,
                 const Store& store) {
  const auto& handler = state.now.handler;
  const Values values =
      handler ? store.values_at(*handler) : Values{m.delta.constant(Datum::boolean(false))};
  return outcomes(Rule::kVariable, {store, values}, state.kont);
}

// co: evaluate `expr` in each continuation stored at the frame's tail.
Transitions pop(Rule rule, Label expr, const Env& env, const Frame& frame, const Store& store) {
  Transitions next;
  for (const Kont& kont : store.konts_at(frame.tail)) {
    next.push_back({rule, {Eval{expr, env, kont, frame.now}, store}});
  }
  return next;
}

// §3.3.3: the value of each part of a call waits in the store.
Transitions resume(const Parameters& m, const Call& call, Frame frame, const Value& value,
                   Store store) {
  const Address address =
      store.alloc(m.allocator, {Role::kOperand, call.parts[frame.index]}, frame.now.time);
  frame.operands.push_back(address);
  Values callees = store.values_at(frame.operands[0]);
  if (frame.index == 0) callees.insert(value);
  store.join(address, Values{value});
  if (++frame.index < call.parts.size()) {
    // Like fun, the last frame has no use for an environment.
    const Env env = frame.index + 1 < call.parts.size() ? frame.env : std::exchange(frame.env, {});
    return {{Rule::kOperand, {Eval{call.parts[frame.index], env, frame, frame.now}, store}}};
  }
  const std::vector<Address> arguments(frame.operands.begin() + 1, frame.operands.end());
  Transitions next;
  for (const Kont& kont : store.konts_at(frame.tail)) {
    for (const Value& callee : callees) {
      next.push_back(
          {Rule::kDispatch, {Apply{frame.expr, callee, arguments, kont, frame.now}, store}});
    }
  }
  return next;
}

Transitions resume(const Parameters& m, const If& conditional, const Frame& frame,
                   const Value& value, const Store& store) {
  if (atom_of(m.program, value).type == Type::kFalse) {
    return pop(Rule::kIfFalse, conditional.alternative, frame.env, frame, store);
  }
  return pop(Rule::kIfTrue, conditional.consequent, frame.env, frame, store);
}

Transitions resume(const Parameters& m, const Let& let, const Frame& frame, const Value& value,
                   Store store) {
  const Address address = m.alloc_variable(store, let.variable, frame.now.time);
  store.join(address, Values{value});
  Transitions next =
      pop(Rule::kBind, let.body, frame.env.with(let.variable, address), frame, store);
  for (Transition& transition : next) transition.bound = {{let.variable, address}};
  return next;
}

Transitions resume(const Parameters& m, const Assign& assign, const Frame& frame,
                   const Value& value, Store store) {
  const Address& address = *frame.env.find(assign.variable);
  if (m.allocator.is_fresh()) {
    store.overwrite(address, value);
  } else {
    store.join(address, Values{value});
  }
  Transitions next;
  for (const Kont& kont : store.konts_at(frame.tail)) {
    next.push_back({Rule::kAssign,
                    {Continue{kont, m.delta.constant(Datum())}, store},
                    {{assign.variable, address}}});
  }
  return next;
}

Transitions resume(const Parameters& /*m*/, const Sequence& sequence, Frame frame,
                   const Value& /*value*/, const Store& store) {
  const Label expr = sequence.steps[++frame.index];
  if (frame.index + 1 == sequence.steps.size())
    return pop(Rule::kLast, expr, frame.env, frame, store);
  return {{Rule::kNext, {Eval{expr, frame.env, frame, frame.now}, store}}};
}

// m-CFA: the closure's environment moves to the new time, and its free variables are copied there.
Env flatten(const Parameters& m, const Closure& closure, const Time& time, Store& store) {
  Env env = closure.env;
  closure.env.for_each([&](VariableId variable, const Address& /*address*/) {
    if (!m.flat.is_shared(variable))
      env = env.with(variable, m.alloc_variable(store, variable, time));
  });
  for (const VariableId variable : m.flat.copied_by(closure.lambda))
    store.join(*env.find(variable), Values(store.values_at(*closure.env.find(variable))));
  return env;
}

// ap, for a closure.
Transitions enter(const Parameters& m, const Closure& closure, const Apply& state, Store store) {
  const auto& lambda = m.program.get<Lambda>(closure.lambda);
  const Clause* clause = lambda.clause_for(state.arguments.size());
  if (clause == nullptr) {
    // In an analysis, a message would make two states of one error.
    const std::string message =
        m.allocator.is_fresh() ? wrong_arity_message(lambda.name, state.arguments.size()) : "";
    return {{Rule::kError, {Fault{{state.site, ErrorKind::kWrongArity}, message}, store}}};
  }
  std::vector<Values> given;
  Apply rest = state;
  for (; given.size() < clause->required(); rest.arguments.erase(rest.arguments.begin())) {
    given.push_back(store.values_at(rest.arguments.front()));
  }
  if (clause->has_rest) {
    const Effects list = m.delta.apply(primitive("list"), rest, store);
    given.push_back(list.values);
    store = list.store;
  }
  const Time time = tick(m.allocator, state.site, state.now.time);
  Env env = m.allocator.has_flat_closures() ? flatten(m, closure, time, store) : closure.env;
  std::vector<std::pair<VariableId, Address>> bound;
  for (const VariableId parameter : clause->parameters) {
    const Address address = m.alloc_variable(store, parameter, time);
    store.join(address, given[bound.size()]);
    env = env.with(parameter, address);
    bound.emplace_back(parameter, address);
  }
  return {
      {Rule::kEnter,
       {Eval{clause->body, env, state.kont, {time, state.now.denied, state.now.handler}}, store},
       bound}};
}

// ap, for a continuation: call `values` there.
Transitions jump(const Parameters& m, const Continuation& target, Apply state, const Store& store) {
  state.callee = m.delta.constant(Datum::of(primitive("values")));
  state.is_direct = false;
  Transitions next;
  for (const Kont& kont : store.konts_at(target.konts)) {
    state.kont = kont;
    next.push_back({Rule::kJump, {state, store}});
  }
  return next;
}

Transitions step(const Parameters& m, const Eval& state, const Store& store) {
  return std::visit(
      Overloaded{[](const Reset&) -> Transitions { throw std::logic_error("see delimited.cpp"); },
                 [](const Shift&) -> Transitions { throw std::logic_error("see delimited.cpp"); },
                 [&](const auto& form) { return eval(m, form, state, store); }},
      m.program[state.expr].form);
}

Transitions step(const Parameters& m, const Continue& state, const Store& store) {
  if (!state.kont) return {{Rule::kHalt, {Answer{state.value}, store}}};
  return std::visit(
      [&](const auto& form) -> Transitions {
        if constexpr (requires { resume(m, form, *state.kont, state.value, store); }) {
          return resume(m, form, *state.kont, state.value, store);
        } else {
          throw std::logic_error("this kind of expression pushes no frame");
        }
      },
      m.program[state.kont->expr].form);
}

Transitions step(const Parameters& m, const Apply& state, const Store& store) {
  if (const auto* closure = std::get_if<Closure>(&state.callee))
    return enter(m, *closure, state, store);
  if (const auto* target = std::get_if<Continuation>(&state.callee))
    return jump(m, *target, state, store);
  if (const Atom callee = atom_of(m.program, state.callee);
      callee.origin == Atom::Origin::kPrimitive) {
    return outcomes(Rule::kPrimitive, m.delta.apply(m.program.primitive(callee.id), state, store),
                    state.kont);
  }
  const auto datum = m.allocator.is_fresh() ? m.delta.datum_of(state.callee) : std::nullopt;
  const Fault fault{{state.site, ErrorKind::kNotAProcedure},
                    datum ? not_a_procedure_message(*datum) : ""};
  return {{Rule::kError, {fault, store}}};
}

Transitions with_errors_handled(const Parameters& m, const Transitions& all, const Moment& now,
                                const Store& before) {
  Transitions next;
  for (const Transition& transition : all) {
    const auto* fault = std::get_if<Fault>(&transition.next.context);
    if (fault == nullptr) {
      next.push_back(transition);
      continue;
    }
    m.delta.note_caught(*fault);
    for (const Context& context : raised(*fault, now, before))
      next.push_back({Rule::kError, {context, transition.next.store}});
  }
  return next;
}

Transitions step(const Parameters& /*m*/, const Answer& /*state*/, const Store& /*store*/) {
  return {};
}
Transitions step(const Parameters& /*m*/, const Fault& /*state*/, const Store& /*store*/) {
  return {};
}

}  // namespace

std::vector<Context> raised(const Fault& fault, const Moment& now, const Store& store) {
  if (!now.handler) return {fault};
  std::vector<Context> calls;
  for (const Value& handler : store.values_at(*now.handler))
    calls.emplace_back(
        Apply{fault.failure.site, handler, {}, std::nullopt, now, /*is_direct=*/false});
  return calls;
}

State inject(const Program& program) { return {Eval{program.root(), {}, std::nullopt, {}}, {}}; }

Transitions step(const Parameters& parameters, const State& state) {
  if (auto next = step_delimited(parameters, state)) return *next;
  Transitions next = std::visit(
      [&](const auto& context) { return step(parameters, context, state.store); }, state.context);
  std::visit(
      [&](const auto& context) {
        if constexpr (requires { context.now; }) {
          if (context.now.handler)
            next = with_errors_handled(parameters, next, context.now, state.store);
        }
      },
      state.context);
  for (Transition& transition : next) transition.next.context.meta = state.context.meta;
  return next;
}

}  // namespace aam::reference::scheme
