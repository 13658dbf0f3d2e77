// §2.1.1: the CESK machine. A binding is a resource in the store, which can be collected.
#pragma once

#include <vector>

#include "aam/reference/lambda/closures.hpp"

namespace aam::reference::lambda {

class Cesk : public Base {
 public:
  using Base::Base;

  // appL(e, ρ) or appR(v, ρ), on top of `rest`. Null is ε.
  struct Kont {
    Side side;
    Label call;
    Closure closure;
    const Kont* rest;
  };
  struct Context {
    Closure control;
    const Kont* kont;
    Time time;
  };
  using State = StateOf<Context, Store<Closure, NoStore>>;
  using Transitions = std::vector<TransitionTo<State>>;

  TransitionTo<State> inject() const {
    return {Rule::kStart, {{{program.root(), {}}, nullptr, {}}, {}}};
  }

  Transitions step(const State& state) {
    const auto& [control, kont, time] = state.context;
    const auto& [expr, env] = control;
    auto store = state.store;
    if (const auto* reference = program[expr].as<Reference>()) {
      Transitions next;
      for (const Closure& value : store.values_at(*env.find(reference->variable))) {
        next.push_back({Rule::kVariable, {{value, kont, time}, store}});
      }
      return next;
    }
    if (!is_value(expr)) {
      const Kont* pushed = konts_.make({Side::kLeft, expr, {operand_of(expr), env}, kont});
      return {{Rule::kCall, {{{operator_of(expr), env}, pushed, time}, store}}};
    }
    if (kont == nullptr) return {};
    if (kont->side == Side::kLeft) {
      return {{Rule::kOperand,
               {{kont->closure, konts_.make({Side::kRight, kont->call, control, kont->rest}), time},
                store}}};
    }
    const Entry entry = enter(*this, kont->call, kont->closure, control, time, store);
    return {{Rule::kEnter, {{entry.body, kont->rest, entry.time}, store}, {entry.binding}}};
  }

  // ℛ(𝒯(e, ρ) ∪ 𝒯(K), σ)
  Addresses live(const State& state) const {
    Addresses roots = touched(*this, state.context.control);
    for (const Kont* kont = state.context.kont; kont != nullptr; kont = kont->rest)
      roots.merge(touched(*this, kont->closure));
    return reachable(roots, [&](const Address& address) {
      return touched_by_values(*this, state.store, address);
    });
  }

  static Atom atom_of(const Closure& value) { return atom_of_lambda(value.expr); }
  Summary summarize(const Context& context) const {
    return summary(context.control.expr, context.kont);
  }

  struct Viewer : CellViewer {
    Viewer(const Cesk& /*semantics*/, Terms& into) : CellViewer(into) {}
    Term operator()(const Closure& closure) {
      return terms.make(Head::kClosure, closure.expr,
                        {once(closure.env.identity(), [&] { return view(terms, closure.env); })});
    }
    Term operator()(NoStore /*never*/) { return {}; }
    Term operator()(const Kont* kont) {
      if (kont == nullptr) return terms.make(Head::kHalt);
      return once(kont, [&] {
        return terms.make(head_of(kont->side), kont->call,
                          {(*this)(kont->closure), (*this)(kont->rest)});
      });
    }
    Term operator()(const Context& context) {
      return view_focus(terms, (*this)(context.control), (*this)(context.kont), context.time);
    }
  };

 private:
  Cells<Kont> konts_;
};

}  // namespace aam::reference::lambda
