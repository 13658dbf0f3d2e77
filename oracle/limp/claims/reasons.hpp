// Why a rule does not apply, and why a judgment holds.
#pragma once

#include "aam/optimized/limp/direct/evaluator.hpp"

namespace aam::limp {

struct Obstacle {
  int progress = -1;  // the variants that matched, and the clauses that held
  std::string text = {};
};

// What stops the attempt that gets furthest with this pattern and these clauses.
Obstacle obstacle(direct::Evaluator& evaluator, const Pattern& pattern, direct::Ref term,
                  std::span<const Clause> clauses, direct::Slots& slots);

// A line for each of the rules that come nearest to applying.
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
