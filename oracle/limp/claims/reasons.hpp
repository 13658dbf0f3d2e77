// Why a rule does not apply, and why a judgment holds.
#pragma once

#include "aam/optimized/limp/direct/evaluator.hpp"

namespace aam::limp {

// What stops the attempt that gets furthest with this pattern and these clauses. If that is a
// premise, each further line says what stops the rule that gets furthest with it.
std::string obstacle(direct::Evaluator& evaluator, const Pattern& pattern, direct::Ref term,
                     std::span<const Clause> clauses, direct::Slots& slots);

// The same, for each rule of a judgment or a metafunction whose head matches.
std::vector<std::string> why_no_answer(direct::Evaluator& evaluator,
                                       const direct::Evaluator::Call& call);
std::string text_of(direct::Evaluator& evaluator, const direct::Evaluator::Call& call);

// The same, for each of the reductions that come nearest to applying.
std::vector<std::string> why_stuck(direct::Evaluator& evaluator, direct::Ref term);

// Whether some rule takes a state apart at this one's head, though others are left as they are.
// Such a state is stuck if it is final, where another is an answer.
bool is_midway(const Spec& spec, direct::Ref term);

struct Derivation {
  std::string rule;
  std::string conclusion;
  std::vector<Derivation> premises;
};

// One for each list of outputs that the judgment has for these inputs.
std::vector<Derivation> derivations(direct::Evaluator& evaluator, std::uint32_t judgment,
                                    std::span<const direct::Ref> inputs);

}  // namespace aam::limp
