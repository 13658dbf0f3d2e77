// §2.1.1: call-by-value β-reduction, E[(λx. e) v] ↦ E[[v/x]e], with E ::= [] | (E e) | (v E).
#pragma once

#include <vector>

#include "aam/reference/lambda/substitution.hpp"

namespace aam::reference::lambda {

class Beta : public Rewriting {
 public:
  using Rewriting::Rewriting;

  struct Context {
    const Tree* term;
  };
  using State = StateOf<Context, NoStore>;

  TransitionTo<State> inject() { return {Rule::kStart, {{tree_of(program.root())}, {}}}; }

  std::vector<TransitionTo<State>> step(const State& state) {
    if (is_value(state.context.term->label)) return {};
    return {{Rule::kEnter, {{reduce(state.context.term)}, {}}}};
  }

  Summary summarize(const Context& context) const {
    if (is_value(context.term->label)) return summary(context.term->label, true);
    return {.takes_fuel = true};
  }

  struct Viewer : TreeViewer {
    using TreeViewer::TreeViewer;
    Term operator()(const Context& context) {
      return terms.make(Head::kFocus, 0, {view_tree(context.term), terms.make(Head::kHalt)});
    }
  };

 private:
  const Tree* reduce(const Tree* call) {
    if (!is_value(call->first->label)) return make(call->label, reduce(call->first), call->second);
    if (!is_value(call->second->label)) return make(call->label, call->first, reduce(call->second));
    return beta(call->first, call->second);
  }
};

}  // namespace aam::reference::lambda
