// Puts a claim about a specification to one input.
#pragma once

#include <functional>

#include "aam/optimized/limp/direct/evaluator.hpp"

namespace aam::limp {

using direct::Ref;

// Every state that an input leads to, breadth first.
struct AllRuns {
  struct Reached {
    Ref term;
    std::size_t parent;
    std::uint32_t rule;
    std::vector<std::size_t> next = {};  // only if there is a view
    Ref view = nullptr;
  };
  struct Final {
    std::size_t state;
    Ref answer;  // by define-answer; null if no case of that matches
    direct::Cells cells;
  };
  std::vector<Reached> states;
  std::vector<Final> finals;
  bool is_cut = false;
};

struct Tried {
  // Unmet: it does not meet the precondition. Cut: a budget ran out before the claim was decided.
  enum class Result : std::uint8_t { kUnmet, kHolds, kCut, kFails };
  Result result = Result::kHolds;
  std::string symptom = {};
  std::string detail = {};  // only if it was asked for
};

class ClaimJudge {
 public:
  // What to make of the runs, once the claim's own conclusions hold of them.
  using Comparison = std::function<Tried(ClaimJudge&, Ref input, const AllRuns&)>;

  ClaimJudge(direct::Evaluator& with, const Claim& of, Comparison compare = {})
      : evaluator(with), claim(of), compare_(std::move(compare)) {}

  direct::Evaluator& evaluator;
  const Claim& claim;
  std::size_t most_states = 300;
  bool explains = false;
  bool wants_views = false;

  // Takes a term for each of the claim's variables.
  Tried judge(std::span<const Ref> values);
  const AllRuns& runs() const { return runs_; }
  // From which those runs start.
  Ref latest_input() const { return input_; }
  // A call with no clause, which kept the last input from being tested in full.
  const std::optional<direct::Evaluator::Call>& missing_clause() const { return missing_clause_; }
  // How many of the evaluator's `fired` came before the precondition was met.
  std::size_t fired_by_precondition() const { return fired_by_precondition_; }
  // The steps to a state, a line each.
  std::string trace_to(std::size_t state, const direct::Cells& cells);

 private:
  Tried judge_solution(direct::Slots& slots);
  Tried explore(Ref first, direct::Slots& slots);
  std::optional<Tried> judge_state(std::size_t state, const direct::Moves& moves,
                                   direct::Slots& slots);
  std::string why_not(const Conclusion& conclusion, std::size_t state, const direct::Moves& moves,
                      direct::Slots& slots);
  // That of an earlier state that is the same, or else the next.
  std::size_t number_of(Ref term, const direct::Cells& cells, bool has_branched);
  Ref observed(std::optional<std::uint32_t> function, Ref term);
  void note_missing_clause();

  Comparison compare_;
  std::optional<direct::Evaluator::Call> missing_clause_;
  std::size_t fired_by_precondition_ = 0;
  Ref input_ = nullptr;
  AllRuns runs_;
  struct Seen {
    Ref term;
    direct::Cells cells;
    std::size_t number;
  };
  absl::flat_hash_map<std::uint64_t, Seen> seen_;
};

// That no run reaches a state with this variant at its head. Nothing if there is no such variant.
std::optional<Claim> claim_never(const Spec& spec, std::string_view variant);
// One that only runs each input, for a comparison.
Claim claim_on_inputs(const Spec& spec, std::string name);
// The same, of the inputs that meet another claim's precondition.
Claim claim_on_inputs(const Claim& other, std::string name);

}  // namespace aam::limp
