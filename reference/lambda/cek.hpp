// §2.1.1: the CEK machine. Substitution is put off, in an environment of closures.
#pragma once

#include <vector>

#include "aam/reference/lambda/base.hpp"

namespace aam::reference::lambda {

class Cek : public Base {
 public:
  using Base::Base;

  struct Closure {
    Label expr;
    FiniteMap<VariableId, const Closure*, Rank> env;
  };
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
  };
  using State = StateOf<Context, NoStore>;

  TransitionTo<State> inject() const { return to(Rule::kStart, {program.root(), {}}, nullptr); }

  std::vector<TransitionTo<State>> step(const State& state) {
    const auto& [control, kont] = state.context;
    const auto& [expr, env] = control;
    if (const auto* reference = program[expr].as<Reference>())
      return {to(Rule::kVariable, **env.find(reference->variable), kont)};
    if (!is_value(expr)) {
      return {to(Rule::kCall, {operator_of(expr), env},
                 konts_.make({Side::kLeft, expr, {operand_of(expr), env}, kont}))};
    }
    if (kont == nullptr) return {};
    if (kont->side == Side::kLeft)
      return {to(Rule::kOperand, kont->closure,
                 konts_.make({Side::kRight, kont->call, control, kont->rest}))};
    // It is the function's environment that is extended; see docs/errata.md.
    const auto& [function, function_env] = kont->closure;
    return {
        to(Rule::kEnter,
           {body_of(function), function_env.with(parameter_of(function), closures_.make(control))},
           kont->rest)};
  }

  Summary summarize(const Context& context) const {
    return summary(context.control.expr, context.kont);
  }

  struct Viewer : CellViewer {
    Viewer(const Cek& /*semantics*/, Terms& into) : CellViewer(into) {}
    Term operator()(const Closure& closure) {
      const auto view_bound = [&](const Closure* bound) {
        return once(bound, [&] { return (*this)(*bound); });
      };
      const Term env =
          once(closure.env.identity(), [&] { return view_env(terms, closure.env, view_bound); });
      return terms.make(Head::kClosure, closure.expr, {env});
    }
    Term operator()(const Kont* kont) {
      if (kont == nullptr) return terms.make(Head::kHalt);
      return once(kont, [&] {
        return terms.make(head_of(kont->side), kont->call,
                          {(*this)(kont->closure), (*this)(kont->rest)});
      });
    }
    Term operator()(const Context& context) {
      return terms.make(Head::kFocus, 0, {(*this)(context.control), (*this)(context.kont)});
    }
  };

 private:
  static TransitionTo<State> to(Rule rule, const Closure& control, const Kont* kont) {
    return {rule, {{control, kont}, {}}};
  }

  Cells<Closure> closures_;
  Cells<Kont> konts_;
};

}  // namespace aam::reference::lambda
