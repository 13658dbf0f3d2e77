// Makes up inputs that meet a precondition, by running the rules backwards.
//
// Idea. A metafunction or a judgment is read as a logic program: a rule is chosen at random, and
// its patterns and its result are unified with the call before any of its premises is tried. So a
// type that is wanted guides the term that is made (Fetscher and others, Making Random Judgments,
// 2015).
//
// A call is evaluated instead if it never looks at an unknown. So a hole in one declaration does
// not have the solver go through all the others.
//
// It only proposes. It does not check that an earlier clause fails to match, for one thing. The
// evaluator decides whether an input meets the precondition, so a mistake here only wastes a try.
#pragma once

#include "aam/properties/limp/search/call_graph.hpp"
#include "aam/properties/limp/search/unknowns.hpp"

namespace aam::properties {

class Solver {
 public:
  Solver(limp::direct::Evaluator& evaluator, Sampler& sampler, Random& random);

  Unknowns unknowns;

  // Draws new weights for the rules, so that rare ones meet. `is_rare` is by a rule's number.
  void restyle(const std::function<bool(std::uint32_t)>& is_rare);
  // Replaces each unknown in the values of the claim's variables. If the claim has no precondition,
  // it is that the machine takes a step. False if it gives up. May throw LimitReached.
  bool complete(const limp::Claim& claim, Refs& values, int size);

 private:
  struct Goal {
    const limp::Expr* expr;  // null for an update
    Refs operands;
    Ref result;
    int size = 0;
  };
  using Goals = absl::InlinedVector<Goal, 4>;
  using Then = absl::FunctionRef<bool()>;

  Ref build(const limp::Expr& expr, limp::direct::Slots& slots, Goals& goals);
  bool add_clauses(std::span<const limp::Clause> clauses, limp::direct::Slots& slots, Goals& goals);
  bool goes_first(const Goal& goal) const;
  bool schedule(Goals& goals, int size, Then then);
  bool prove(std::span<const Goal> goals, Then then);
  bool prove(const Goal& goal, Then then);
  // Tries each of so many ways in turn, and undoes those that fail.
  bool choose(std::size_t ways, absl::FunctionRef<bool(std::size_t, Then)> attempt, Then then);
  bool by_evaluation(const Goal& goal, Then then);
  bool by_values(const Goal& goal, const Refs& values, Then then);
  bool by_call(const Goal& goal, Then then);
  bool by_rules(std::span<const limp::Rule> rules, bool is_ordered, const Goal& goal, Then then);
  bool by_operation(const Goal& goal, Then then);
  Ref guess(const Goal& goal, std::size_t index, std::size_t attempt);
  bool on_table(const Goal& goal, Then then);
  bool find(Ref table, Ref key, Ref value, Then then);
  Ref known_key(Ref key, Ref table);
  bool run(Ref state, int steps, int size, Then then);

  limp::direct::Evaluator& evaluator_;
  limp::direct::Terms& terms_;
  const limp::Spec& spec_;
  Sampler& sampler_;
  Random& random_;
  CallGraph graph_;
  std::vector<int> weights_;
  bool hoists_recursive_ = false;
  int work_left_ = 0;
  const void* cut_to_ = nullptr;  // the choice that is being given up
};

}  // namespace aam::properties
