// §2.1.1: the CK machine. The evaluation context is kept as a stack of frames.
#pragma once

#include <vector>

#include "aam/reference/lambda/substitution.hpp"

namespace aam::reference::lambda {

class Ck : public Rewriting {
 public:
  using Rewriting::Rewriting;

  // appL(term) or appR(term), on top of `rest`. Null is ε.
  struct Kont {
    Side side;
    const Tree* term;
    const Kont* rest;
  };
  struct Context {
    const Tree* control;
    const Kont* kont;
  };
  using State = StateOf<Context, NoStore>;

  TransitionTo<State> inject() { return to(Rule::kStart, tree_of(program.root()), nullptr); }

  std::vector<TransitionTo<State>> step(const State& state) {
    const auto [control, kont] = state.context;
    if (!is_value(control->label))
      return {to(Rule::kCall, control->first, konts_.make({Side::kLeft, control->second, kont}))};
    if (kont == nullptr) return {};
    if (kont->side == Side::kLeft)
      return {to(Rule::kOperand, kont->term, konts_.make({Side::kRight, control, kont->rest}))};
    return {to(Rule::kEnter, beta(kont->term, control), kont->rest)};
  }

  Summary summarize(const Context& context) const {
    Summary made = summary(context.control->label, context.kont == nullptr);
    made.takes_fuel = is_value(context.control->label) && context.kont != nullptr &&
                      context.kont->side == Side::kRight;
    return made;
  }

  struct Viewer : TreeViewer {
    using TreeViewer::TreeViewer;
    Term operator()(const Kont* kont) {
      if (kont == nullptr) return terms.make(Head::kHalt);
      return once(kont, [&] {
        return terms.make(head_of(kont->side), 0, {view_tree(kont->term), (*this)(kont->rest)});
      });
    }
    Term operator()(const Context& context) {
      return terms.make(Head::kFocus, 0, {view_tree(context.control), (*this)(context.kont)});
    }
  };

 private:
  static TransitionTo<State> to(Rule rule, const Tree* control, const Kont* kont) {
    return {rule, {{control, kont}, {}}};
  }

  Cells<Kont> konts_;
};

}  // namespace aam::reference::lambda
