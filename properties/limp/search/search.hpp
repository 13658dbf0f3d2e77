// The search for an input that breaks a claim about a specification.
//
// Inputs come from the solver, from the grammar in order of size and at random, and from changes to
// the user's examples and to earlier inputs that did something new.
#pragma once

#include "aam/oracle/subject.hpp"
#include "aam/oracle/verdict.hpp"
#include "aam/properties/limp/search/feedback.hpp"
#include "aam/properties/limp/search/solver.hpp"
#include "aam/properties/limp/search/variation.hpp"

namespace aam::properties {

// Wants with_deep_stack.
class Search {
 public:
  Search(limp::ClaimJudge& judge, Random& random);

  // For a judge that costs far more than a run: it then gets only some of the inputs that meet the
  // precondition, and those that do something new first.
  using Judge = std::function<limp::Tried(std::span<const Ref>)>;
  Judge costly = {};
  bool is_after_costly_failure = false;  // so that judge also gets inputs that break the claim

  // Tries so many inputs, and gives the first that fails. `number` says where enumeration has got
  // to. Past a few thousand, it stops once it has long found nothing new.
  std::optional<Refs> run(std::uint64_t number, int inputs, oracle::Searched& counts);
  // A smaller input that meets the precondition, and fails in the same way.
  Refs shrunk(Refs values, const std::function<bool()>& must_stop = {});

 private:
  bool draw(std::uint64_t enumerated, int nth, Refs& values);
  bool try_to_draw(std::uint64_t enumerated, int nth, Refs& values);
  Refs some_example();
  bool vary(Refs& values);
  // Whether it did something new.
  bool learn_from(const Refs& values, bool is_cut);
  void note_missing_clause(oracle::Searched& counts);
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
  Variation variation_;
  Feedback feedback_;
  std::vector<std::uint32_t> sorts_;
  std::size_t largest_kept_ = 250;
  bool has_whole_run_ = false;
  Refs examples_;
  Refs latest_;                                           // that met the precondition, new or not
  std::map<std::uint32_t, std::size_t> missing_clauses_;  // the size of the call that was reported
};

// It stops counting at some thousands.
std::size_t size_of(std::span<const Ref> values);

}  // namespace aam::properties
