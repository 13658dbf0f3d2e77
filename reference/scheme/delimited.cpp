// Figure 18 for the Scheme machine, with continuations and meta-continuations in the store.
//
// κ ∘ C is stored as a frame whose tail holds κ, and whose one operand, if any, is C.
#include "aam/reference/scheme/rules.hpp"

namespace aam::reference::scheme {
namespace {

using Role = Slot::Role;

Context under(Context context, const std::optional<Address>& meta) {
  context.meta = meta;
  return context;
}

Address push_prompt(const Parameters& m, Label site, const Moment& now, const Kont& kont,
                    const std::optional<Address>& meta, Store& store) {
  Frame saved{site, 0, {}, {}, store.alloc(m.allocator, {Role::kCaptured, site, 1}, now.time), {}};
  if (meta) saved.operands = {*meta};
  Address prompt = store.alloc(m.allocator, {Role::kPrompt, site}, now.time);
  store.join(saved.tail, std::set{kont});
  store.join(prompt, std::set{Kont(saved)});
  return prompt;
}

Transitions pop_prompt(const Address& meta, const Value& value, const Store& store) {
  Transitions next;
  for (const Kont& saved : store.konts_at(meta)) {
    const auto outer = saved->operands.empty() ? std::nullopt : std::optional(saved->operands[0]);
    for (const Kont& kont : store.konts_at(saved->tail))
      next.push_back({Rule::kPopPrompt, {under(Continue{kont, value}, outer), store}});
  }
  return next;
}

Transitions shift(const Parameters& m, const Shift& form, const Eval& state,
                  const std::optional<Address>& meta, Store store) {
  const Address captured = store.alloc(m.allocator, {Role::kCaptured, state.expr}, state.now.time);
  const Address address = m.alloc_variable(store, form.variable, state.now.time);
  store.join(captured, std::set{state.kont});
  store.join(address, Values{m.delta.continuation(state.expr, captured)});
  const Eval body{form.body, state.env.with(form.variable, address), std::nullopt, state.now};
  return {{Rule::kShift, {under(body, meta), store}, {{form.variable, address}}}};
}

Transitions compose(const Parameters& m, const Continuation& target, Apply state,
                    const std::optional<Address>& meta, const Store& before) {
  Store store = before;
  const Address prompt = push_prompt(m, state.site, state.now, state.kont, meta, store);
  state.callee = m.delta.constant(Datum::of(primitive("values")));
  state.is_direct = false;
  Transitions next;
  for (const Kont& kont : before.konts_at(target.konts)) {
    state.kont = kont;
    next.push_back({Rule::kCompose, {under(state, prompt), store}});
  }
  return next;
}

}  // namespace

std::optional<Transitions> step_delimited(const Parameters& parameters, const State& state) {
  const Program& program = parameters.program;
  const auto& meta = state.context.meta;
  if (const auto* ev = std::get_if<Eval>(&state.context)) {
    if (const auto* form = program[ev->expr].as<Shift>())
      return shift(parameters, *form, *ev, meta, state.store);
    if (const auto* reset = program[ev->expr].as<Reset>()) {
      Store store = state.store;
      const Address prompt = push_prompt(parameters, ev->expr, ev->now, ev->kont, meta, store);
      return Transitions{
          {Rule::kReset,
           {under(Eval{reset->body, ev->env, std::nullopt, ev->now}, prompt), store}}};
    }
  } else if (const auto* co = std::get_if<Continue>(&state.context)) {
    if (!co->kont && meta) return pop_prompt(*meta, co->value, state.store);
  } else if (const auto* ap = std::get_if<Apply>(&state.context)) {
    const auto* target = std::get_if<Continuation>(&ap->callee);
    if (target != nullptr && program[target->site].as<Shift>() != nullptr)
      return compose(parameters, *target, *ap, meta, state.store);
  }
  return std::nullopt;
}

}  // namespace aam::reference::scheme
