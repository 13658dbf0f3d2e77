// The search for an input that breaks a claim about a specification.
//
// Inputs come from the solver, from the grammar in order of size and at random, and from changes to
// earlier inputs under which two rules fired in a new order.
#pragma once

#include "aam/oracle/limp/claims/claim_judge.hpp"
#include "aam/oracle/subject.hpp"
#include "aam/oracle/verdict.hpp"
#include "aam/properties/limp/search/solver.hpp"

namespace aam::properties {

// Wants with_deep_stack.
class Search {
 public:
  Search(limp::ClaimJudge& judge, Random& random);

  // For a judge that costs far more than a run: it then gets only the inputs that do something new.
  limp::ClaimJudge* costly = nullptr;

  // Tries so many inputs, and gives the first that fails. `number` says where enumeration has got
  // to.
  std::optional<Refs> run(std::uint64_t number, int inputs, oracle::Searched& counts);
  // A smaller input that meets the precondition, and fails in the same way.
  Refs shrunk(Refs values, const std::function<bool()>& must_stop = {});

 private:
  bool draw(std::uint64_t enumerated, int nth, Refs& values);
  bool vary(Refs& values);
  // A variant that has the part in one field, and unknowns in the others. It may be null.
  Ref around(const Subterm& part);
  bool is_novel();
  bool try_to_draw(std::uint64_t enumerated, int nth, Refs& values);
  void report_rules(oracle::Searched& counts) const;
  bool are_well_sorted(const Refs& values);
  // Calls `attempt` with terms that might take the place of one part, until it takes one.
  bool replace_part(Refs& values, std::size_t variable, std::span<const Subterm> parts,
                    std::size_t which, absl::FunctionRef<bool(const Refs&)> attempt);

  limp::ClaimJudge& judge_;
  limp::direct::Evaluator& evaluator_;
  limp::direct::Terms& terms_;
  Random& random_;
  Sampler sampler_;
  Solver solver_;
  std::vector<std::uint32_t> sorts_;
  std::vector<Refs> kept_;
  std::vector<bool> pairs_seen_;
  std::vector<std::uint32_t> times_fired_;
};

std::size_t size_of(std::span<const Ref> values);

}  // namespace aam::properties
