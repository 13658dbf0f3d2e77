// Chapter 5: the concrete semantics of the metalanguage.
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
  // The final states.
  std::set<State> run(const Term& input) const;

 private:
  using Pairs = std::set<std::pair<Term, Term>>;
  enum class Failure : std::uint8_t { kStuck, kUnapplicable };
  template <typename T>
  using RuleResult = std::variant<T, Failure>;

  // The monads of §5.6 pass a store along. Here that is `state`, which these change.
  bool guard(const Store& store, const Term& left, const Term& right, Pairs& pairs) const;
  std::optional<Term> eval(const Expr& expr, const MetaEnv& env, State& state) const;
  std::optional<Term> finish(const Expr& expr, std::vector<Term> parts, State& state) const;
  RuleResult<MetaEnv> eval(std::span<const Clause> clauses, MetaEnv env, State& state) const;
  RuleResult<Term> eval(const Rule& rule, const Term& term, State& state) const;
  std::optional<Term> call(std::uint32_t metafunction, std::vector<Term> arguments,
                           State& state) const;
  std::optional<State> fire(const Rule& rule, State state) const;

  const Spec& spec_;
  RecursionBudget& meter_;
};

}  // namespace concrete
}  // namespace aam::limp
