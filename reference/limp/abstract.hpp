// Chapter 6: the abstract semantics of the metalanguage.
#pragma once

#include <span>
#include <variant>
#include <vector>

#include "aam/reference/limp/concrete.hpp"
#include "aam/reference/limp/result.hpp"

namespace aam::limp::abstract {

// Equal, Unequal, May or Split.
using Equality = Result<std::monostate>;

// The semantics, for one state that is being stepped.
class Semantics {
 public:
  Semantics(const Spec& spec, const Mode& mode, RecursionBudget& meter, const State& state)
      : spec_(spec), mode_(mode), meter_(meter), state_(state) {}

  // Figure 33, or without splitting Figure 32.
  Equality equal(const Term& left, const Term& right, const Path& path) const;
  // Figure 37.
  Result<MetaEnv> match(const Pattern& pattern, const Term& term, const MetaEnv& env,
                        const Path& path) const;
  // §6.10: apply, then finalize.
  std::set<State> fire(const Rule& rule);

 private:
  using Pairs = std::set<std::pair<Term, Term>>;
  using Terms = std::vector<Term>;
  // The table of §6.9.3, which lives for as long as the outermost call of a metafunction.
  struct Calls {
    std::map<std::pair<Term, Path>, Branches<Term>> results = {};
    std::set<std::pair<Term, Path>> visited = {};
    bool has_grown = false;
  };

  // store.cpp
  Term before(const Term& address, const Path& path) const;
  Term contents(const Term& address, const Path& path) const;
  Branches<Term> select(const Term& address, const Path& path) const;
  Branches<Term> resolve_once(const Term& term, const Path& path) const;
  Branches<Term> resolve(const Term& term, const Path& path) const;
  Branches<Term> lookup(const Term& address, Lookup modality, const Path& path) const;
  Branches<Term> kept(const Branches<Term>& branches, const Path& entry) const;
  Term storable(const Term& term, const Path& path) const;
  Terms keys_in(const Keys& keys, const MetaEnv& env) const;
  Term outline(const Term& term) const;
  Term alloc(std::uint32_t tag, std::uint32_t sort, Terms keys, Path& path) const;
  void update(const Term& address, const Term& value, Path& path) const;
  Term undelay(const Term& term, const Path& path) const;
  Term tick(const Rule& rule, const MetaEnv& env, const Path& path) const;
  State finalize(const Term& term, const Term& time, const Path& path) const;

  // equality.cpp and matching.cpp
  Result<Pairs> guard(const Term& left, const Term& right, Pairs pairs, const Path& path) const;
  Result<MetaEnv> match_within(const Pattern& pattern, const Term& term, const MetaEnv& env,
                               const Path& path) const;
  Result<MetaEnv> match_name(const Pattern& pattern, const Term& term, const MetaEnv& env,
                             const Path& path) const;
  Branches<MetaEnv> split_for(const Comparison& comparison, MetaEnv env, const Path& path) const;

  // evaluation.cpp
  Branches<Term> eval(const Expr& expr, const MetaEnv& env, const Path& path);
  Branches<Term> finish(const Expr& expr, Terms parts, const MetaEnv& env, Path path);
  Branches<Terms> resolve_first(std::size_t count, const Terms& parts, const Path& path) const;
  Branches<Term> operate(std::uint32_t operation, const Terms& parts, const Path& path) const;
  Branches<Term> on_table(TableOperation operation, const Terms& parts, const Path& path) const;
  Result<MetaEnv> eval(const Clause& clause, const MetaEnv& env, const Path& path);
  Result<MetaEnv> eval(std::span<const Clause> clauses, Result<MetaEnv> so_far);
  Branches<Term> call(std::uint32_t metafunction, const Term& whole, const Path& path);
  Branches<Term> apply_in_order(std::span<const Rule> rules, const Term& whole, const Path& path);

  const Spec& spec_;
  const Mode& mode_;
  RecursionBudget& meter_;
  const State& state_;
  Calls* calls_ = nullptr;
};

// The state without its garbage, and with no weak reference to that.
State collect(const Spec& spec, const State& state);

// The states that an example starts from.
std::set<State> inject(const Spec& spec, const Mode& mode, RecursionBudget& meter,
                       const Example& example);
std::set<Successor> step(const Spec& spec, const Mode& mode, RecursionBudget& meter,
                         const State& state);
Exploration explore(const Spec& spec, const Mode& mode, Way way, const Example& example);

}  // namespace aam::limp::abstract
