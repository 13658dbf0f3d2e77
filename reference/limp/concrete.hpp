// Chapter 5: the concrete semantics of the metalanguage. relations.cpp adds what the chapter does
// not have: clauses with several solutions, and so judgments and contexts.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <span>
#include <variant>
#include <vector>

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp {

using MetaEnv = std::map<std::uint32_t, Term>;

namespace concrete {

// One way to meet some clauses.
struct Solution {
  MetaEnv env;
  State state;
};

class Semantics {
 public:
  Semantics(const Spec& spec, RecursionBudget& meter) : spec_(spec), meter_(meter) {}

  // Figure 24.
  bool equal(const Store& store, const Term& left, const Term& right) const;
  // Figure 25.
  std::optional<MetaEnv> match(const Store& store, const Pattern& pattern, const Term& term,
                               MetaEnv env) const;
  // §5.7. There is no first state if the rule that makes it is stuck.
  std::optional<State> inject(const Term& input) const;
  std::set<Successor> step(const State& state) const;
  // The same, in the order of the rules and of their solutions, as part of a step under way.
  std::vector<Successor> successors(const State& state) const;
  // The final states.
  std::set<State> run(const Term& input) const;

  // The monads of §5.6 pass a store along. Here that is `state`, which this changes.
  std::optional<Term> eval(const Expr& expr, const MetaEnv& env, State& state) const;
  // In the order of the rules that derive them.
  std::vector<Solution> solutions(std::span<const Clause> clauses, const MetaEnv& env,
                                  State state) const;

 private:
  using Pairs = std::set<std::pair<Term, Term>>;
  enum class Failure : std::uint8_t { kStuck, kUnapplicable };
  template <typename T>
  using RuleResult = std::variant<T, Failure>;

  // A call of a relation that is under way, and the answers that it is known to have so far.
  struct Assumption {
    Term call;
    std::vector<Term> answers = {};
    bool is_used = false;
    bool is_on_a_cycle = false;
  };

  bool guard(const Store& store, const Term& left, const Term& right, Pairs& pairs) const;
  std::optional<Term> finish(const Expr& expr, std::vector<Term> parts, State& state) const;
  RuleResult<MetaEnv> eval(std::span<const Clause> clauses, MetaEnv env, State& state) const;
  RuleResult<Term> eval(const Rule& rule, const Term& term, State& state) const;
  std::optional<Term> call(std::uint32_t metafunction, std::vector<Term> arguments,
                           State& state) const;
  std::vector<State> fire(const Rule& rule, const State& state) const;

  // The same term, with what each implicit address stands for in its place.
  Term unfolded(const Store& store, const Term& term) const;
  std::vector<Term> answers(const Expr& relational, const MetaEnv& env, State& state) const;
  std::vector<Term> derivable(const Term& call, const State& state) const;
  std::vector<Term> consequences(const Term& call, const State& state) const;
  std::vector<Term> after_a_step(const State& state) const;
  std::vector<Term> after_a_run(const State& state) const;

  const Spec& spec_;
  RecursionBudget& meter_;
  mutable std::vector<Assumption> assumed_;
};

}  // namespace concrete
}  // namespace aam::limp
