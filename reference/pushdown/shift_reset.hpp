// Figure 18: the machine for shift and reset, with the usual rules for calls.
#pragma once

#include <variant>
#include <vector>

#include "aam/reference/lambda/closures.hpp"

namespace aam::reference::pushdown {

class ShiftReset : public lambda::Base {
 public:
  using Base::Base;
  using Closure = lambda::Closure;
  using Side = lambda::Side;

  // Null is ε, for both of these.
  struct Kont;
  struct Meta;
  // comp(κ), with the shift that made it.
  struct Composable {
    Label site;
    const Kont* kont;
    auto operator<=>(const Composable&) const = default;
  };
  // An expression to evaluate, or a value.
  using Control = std::variant<Closure, Composable>;
  struct Kont {
    Side side;
    Label call;
    Control held;
    const Kont* rest;
  };
  struct Meta {
    const Kont* kont;
    const Meta* rest;
  };
  struct Context {
    Control control;
    const Kont* kont;
    const Meta* meta;
  };
  using State = StateOf<Context, reference::Store<Control, NoStore>>;
  using Transition = TransitionTo<State>;

  Transition inject() const {
    return {Rule::kStart, {{Closure{program.root(), {}}, nullptr, nullptr}, {}}};
  }

  std::vector<Transition> step(const State& state) {
    const auto& [control, kont, meta] = state.context;
    if (const auto* closure = std::get_if<Closure>(&control);
        closure != nullptr && !is_value(closure->expr))
      return {eval(*closure, state)};
    if (kont == nullptr && meta == nullptr) return {};
    if (kont == nullptr)
      return {{Rule::kPopPrompt, {{control, meta->kont, meta->rest}, state.store}}};
    if (kont->side == Side::kLeft) {
      return {{Rule::kOperand,
               {{kont->held, konts_.make({Side::kRight, kont->call, control, kont->rest}), meta},
                state.store}}};
    }
    Transition call = apply(*kont, state);
    call.called = {kont->call, atom_of(kont->held)};
    return {call};
  }

  static Label label_of(const Control& control) {
    return std::holds_alternative<Closure>(control) ? std::get<Closure>(control).expr
                                                    : std::get<Composable>(control).site;
  }
  static Atom atom_of(const Control& value) { return atom_of_lambda(label_of(value)); }
  Summary summarize(const Context& context) const {
    const bool is_last = context.kont == nullptr && context.meta == nullptr;
    return std::holds_alternative<Closure>(context.control)
               ? summary(label_of(context.control), is_last)
               : summary_of_value(label_of(context.control), is_last);
  }

  struct Viewer : lambda::CellViewer {
    Viewer(const ShiftReset& /*semantics*/, Terms& into) : CellViewer(into) {}
    Term operator()(NoStore /*never*/) const { return {}; }
    Term operator()(const Control& control) {
      const auto* captured = std::get_if<Composable>(&control);
      return captured == nullptr
                 ? view_closure(terms, std::get<Closure>(control))
                 : terms.make(Head::kContinuation, captured->site, {(*this)(captured->kont)});
    }
    Term operator()(const Kont* kont) {
      if (kont == nullptr) return terms.make(Head::kHalt);
      return once(kont, [&] {
        return terms.make(head_of(kont->side), kont->call,
                          {(*this)(kont->held), (*this)(kont->rest)});
      });
    }
    Term operator()(const Meta* meta) {
      if (meta == nullptr) return terms.make(Head::kHalt);
      return once(meta, [&] {
        return terms.make(Head::kPrompt, 0, {(*this)(meta->kont), (*this)(meta->rest)});
      });
    }
    Term operator()(const Context& context) {
      return terms.make(
          Head::kUnder, 0,
          {terms.make(Head::kFocus, 0, {(*this)(context.control), (*this)(context.kont)}),
           (*this)(context.meta)});
    }
  };

 private:
  Transition eval(const Closure& closure, State state) {
    const auto& [expr, env] = closure;
    const auto& [control, kont, meta] = state.context;
    if (const auto* reference = program[expr].as<Reference>()) {
      return {Rule::kVariable,
              {{*state.store.values_at(*env.find(reference->variable)).begin(), kont, meta},
               state.store}};
    }
    if (const auto* reset = program[expr].as<Reset>())
      return {Rule::kReset,
              {{Closure{reset->body, env}, nullptr, metas_.make({kont, meta})}, state.store}};
    if (const auto* shift = program[expr].as<Shift>()) {
      const Address address = state.store.alloc(allocator, {}, {});
      state.store.join(address, std::set<Control>{Composable{expr, kont}});
      return {
          Rule::kShift,
          {{Closure{shift->body, env.with(shift->variable, address)}, nullptr, meta}, state.store},
          {{shift->variable, address}}};
    }
    return {Rule::kCall,
            {{Closure{operator_of(expr), env},
              konts_.make({Side::kLeft, expr, Closure{operand_of(expr), env}, kont}), meta},
             state.store}};
  }

  Transition apply(const Kont& frame, State state) {
    const auto& [argument, kont, meta] = state.context;
    if (const auto* captured = std::get_if<Composable>(&frame.held)) {
      return {Rule::kCompose,
              {{argument, captured->kont, metas_.make({frame.rest, meta})}, state.store}};
    }
    const lambda::Entry entry =
        enter(*this, frame.call, std::get<Closure>(frame.held), argument, {}, state.store);
    return {Rule::kEnter, {{entry.body, frame.rest, meta}, state.store}, {entry.binding}};
  }

  lambda::Cells<Kont> konts_;
  lambda::Cells<Meta> metas_;
};

}  // namespace aam::reference::pushdown
