// Figure 1: the CESK*t machine. The tail of a continuation is in the store too, so with finitely
// many addresses there are finitely many states.
#pragma once

#include <compare>
#include <optional>
#include <vector>

#include "aam/reference/lambda/closures.hpp"

namespace aam::reference::lambda {

class CeskStar : public Base {
 public:
  using Base::Base;

  // appL(e, ρ):a or appR(v, ρ):a
  struct Frame {
    Side side;
    Label call;
    Closure closure;
    Address tail;
    auto operator<=>(const Frame&) const = default;
  };
  using Kont = std::optional<Frame>;
  struct Context {
    Closure control;
    Kont kont;
    Time time;
    auto operator<=>(const Context&) const = default;
  };
  using State = StateOf<Context, Store<Closure, Kont>>;
  using Transitions = std::vector<TransitionTo<State>>;

  TransitionTo<State> inject() const {
    return {Rule::kStart, {{{program.root(), {}}, std::nullopt, {}}, {}}};
  }

  Transitions step(const State& state) const {
    const auto& [control, kont, time] = state.context;
    auto store = state.store;
    Transitions next;
    if (const auto* reference = program[control.expr].as<Reference>()) {
      for (const Closure& value : store.values_at(*control.env.find(reference->variable))) {
        next.push_back({Rule::kVariable, {{value, kont, time}, store}});
      }
    } else if (!is_value(control.expr)) {
      const Address tail = store.alloc(allocator, {Slot::Role::kContinuation, control.expr}, time);
      store.join(tail, std::set{kont});
      const Frame pushed{Side::kLeft, control.expr, {operand_of(control.expr), control.env}, tail};
      next.push_back(
          {Rule::kCall, {{{operator_of(control.expr), control.env}, pushed, time}, store}});
    } else if (kont && kont->side == Side::kLeft) {
      next.push_back(
          {Rule::kOperand,
           {{kont->closure, Frame{Side::kRight, kont->call, control, kont->tail}, time}, store}});
    } else if (kont) {
      const Entry entry = enter(*this, kont->call, kont->closure, control, time, store);
      for (const Kont& rest : state.store.konts_at(kont->tail)) {
        next.push_back({Rule::kEnter, {{entry.body, rest, entry.time}, store}, {entry.binding}});
      }
    }
    return next;
  }

  Addresses live(const State& state) const {
    Addresses roots = touched(*this, state.context.control);
    roots.merge(touched_by(state.context.kont));
    return reachable(roots, [&](const Address& address) {
      Addresses addresses = touched_by_values(*this, state.store, address);
      for (const Kont& kont : state.store.konts_at(address)) addresses.merge(touched_by(kont));
      return addresses;
    });
  }

  static Atom atom_of(const Closure& value) { return atom_of_lambda(value.expr); }
  Summary summarize(const Context& context) const {
    return summary(context.control.expr, context.kont ? &*context.kont : nullptr);
  }

  struct Viewer {
    Viewer(const CeskStar& /*semantics*/, Terms& into) : terms(into) {}
    Term operator()(const Closure& closure) const { return view_closure(terms, closure); }
    Term operator()(const Kont& kont) const {
      if (!kont) return terms.make(Head::kHalt);
      return terms.make(head_of(kont->side), kont->call,
                        {(*this)(kont->closure), view(terms, kont->tail)});
    }
    Term operator()(const Context& context) const {
      return view_focus(terms, (*this)(context.control), (*this)(context.kont), context.time);
    }
    Terms& terms;
  };

 private:
  // 𝒯(φ:a) = 𝒯(φ) ∪ {a}
  Addresses touched_by(const Kont& kont) const {
    if (!kont) return {};
    Addresses addresses = touched(*this, kont->closure);
    addresses.insert(kont->tail);
    return addresses;
  }
};

}  // namespace aam::reference::lambda
