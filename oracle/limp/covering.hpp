// Whether an abstract term or state of the metalanguage stands for a concrete one.
#pragma once

#include <map>
#include <set>

#include "aam/reference/shared/limp/running.hpp"

namespace aam::limp {

// α, from concrete addresses to abstract ones.
using Abstraction = std::map<Term, Term>;

// Allocation is only sound after the fact, so α is not given but searched for.
class Covering {
 public:
  Covering(const Store& concrete, const Store& abstract, RecursionBudget& meter)
      : concrete_(concrete), abstract_(abstract), meter_(meter) {}

  // Each least extension of one of `known` under which the term is covered. The cell of an address
  // is checked when that is added.
  std::set<Abstraction> term(const Term& concrete, const Term& abstract,
                             const std::set<Abstraction>& known) const;

 private:
  std::set<Abstraction> address(const Term& concrete, const Term& abstract,
                                Abstraction known) const;
  std::set<Abstraction> table(const Table<Term>& concrete, const Table<Term>& abstract,
                              std::set<Abstraction> known) const;

  const Store& concrete_;
  const Store& abstract_;
  RecursionBudget& meter_;
};

// The same for whole states, given α for the state before. The concrete state has no garbage.
std::set<Abstraction> coverings(const State& concrete, const State& abstract, Abstraction known,
                                RecursionBudget& meter);

}  // namespace aam::limp
