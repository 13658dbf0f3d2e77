// Comparing the runs of a specification with those of another, or with an outside program.
#pragma once

#include "aam/oracle/limp/claims/claim_judge.hpp"
#include "aam/oracle/outside/tool.hpp"

namespace aam::limp {

// The answers of the runs, as text, and whether some run was stuck with none.
struct Answers {
  std::set<std::string> texts;
  std::set<std::string> renamed;  // with the same names for bound variables
  bool is_stuck = false;
};
Answers answers_of(direct::Evaluator& evaluator, const AllRuns& runs,
                   bool takes_stuck_states = false);

// Both have the same answers, and where either has a define-view, the same steps between views.
// The evaluator must outlive the result.
ClaimJudge::Comparison same_as(direct::Evaluator& other);

// The tool prints, for a file that holds the input, one or more of the answers.
ClaimJudge::Comparison implemented_by(outside::Tool tool);

}  // namespace aam::limp
