// §2.1.1: λ-terms that can be rewritten, and substitution on them.
#pragma once

#include <cstddef>

#include "aam/reference/lambda/base.hpp"

namespace aam::reference::lambda {

// A variable has no parts, an abstraction has its body, and an application has both.
struct Tree {
  Label label;  // of the expression that it is a copy of
  const Tree* first = nullptr;
  const Tree* second = nullptr;
  std::size_t size = 1;
};

class Rewriting : public Base {
 public:
  using Base::Base;

  const Tree* make(Label label, const Tree* first = nullptr, const Tree* second = nullptr) {
    // Substitution can double a term at every step.
    constexpr std::size_t kMaxSize = 20'000;
    const std::size_t size =
        1 + (first != nullptr ? first->size : 0) + (second != nullptr ? second->size : 0);
    if (size > kMaxSize) throw LimitReached("a term of more than 20000 nodes");
    return trees_.make({label, first, second, size});
  }

  const Tree* tree_of(Label label) {
    if (is_value(label)) return make(label, tree_of(body_of(label)));
    if (program[label].as<Call>() == nullptr) return make(label);
    return make(label, tree_of(operator_of(label)), tree_of(operand_of(label)));
  }

  // [value/variable]tree. The value is closed, so nothing can be captured. Substitution stops at a
  // binder of the same variable; see docs/errata.md.
  const Tree* substitute(const Tree* value, VariableId variable, const Tree* tree) {
    if (tree->first == nullptr)
      return program.get<Reference>(tree->label).variable == variable ? value : tree;
    if (!is_value(tree->label)) {
      return make(tree->label, substitute(value, variable, tree->first),
                  substitute(value, variable, tree->second));
    }
    if (parameter_of(tree->label) == variable) return tree;
    return make(tree->label, substitute(value, variable, tree->first));
  }

  // (λx. e) v ↦β [v/x]e
  const Tree* beta(const Tree* function, const Tree* value) {
    return substitute(value, parameter_of(function->label), function->first);
  }

  class TreeViewer : public CellViewer {
   public:
    TreeViewer(const Rewriting& semantics, Terms& into) : CellViewer(into), semantics_(semantics) {}

    Term view_tree(const Tree* tree) {
      return once(tree, [&] {
        if (tree->second != nullptr)
          return terms.make(Head::kApplication, 0,
                            {view_tree(tree->first), view_tree(tree->second)});
        if (tree->first == nullptr)
          return terms.make(Head::kVariable, terms.program.get<Reference>(tree->label).variable);
        return terms.make(Head::kAbstraction, semantics_.parameter_of(tree->label),
                          {view_tree(tree->first)});
      });
    }

   private:
    const Rewriting& semantics_;
  };

 private:
  Cells<Tree> trees_;
};

}  // namespace aam::reference::lambda
