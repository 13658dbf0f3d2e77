// Judges of a specification in the metalanguage. Each looks at one of its examples.
#pragma once

#include <functional>
#include <string>

#include "aam/oracle/judges.hpp"
#include "aam/reference/syntax/limp/spec.hpp"

namespace aam::limp {

// One check. Its judge may throw LimitReached, which makes it inconclusive.
struct Trial {
  const Spec& spec;
  const Example& example;
  Mode mode;
  Meter& meter;
  oracle::Exercised& exercised;

  oracle::Verdict fail(const std::string& what, const State& state) const;
};

using SpecJudge = oracle::Verdict (*)(const Trial&);

// The worst verdict over the examples.
oracle::Verdict judge_examples(SpecJudge judge, const Spec& spec, const Allocator& allocator,
                               const oracle::Budgets& budgets, oracle::Exercised& exercised);

// Against every concretization of an example's abstract state. Equality is of the first two parts
// of its term, and matching is with the pattern of each rule.
oracle::Verdict equality_is_sound(const Trial& trial);
oracle::Verdict matching_is_sound(const Trial& trial);
oracle::Verdict evaluation_is_sound(const Trial& trial);
oracle::Verdict splitting_loses_no_precision(const Trial& trial);
oracle::Verdict worthwhile_cuts_compose(const Trial& trial);

// Whole machines, on an example's input.
oracle::Verdict gives_expected_states(const Trial& trial);
oracle::Verdict abstract_matches_concrete(const Trial& trial);
oracle::Verdict abstract_simulates_concrete(const Trial& trial);
oracle::Verdict collecting_covers_run(const Trial& trial);
oracle::Verdict optimized_steps_match(const Trial& trial);
oracle::Verdict optimized_runs_match(const Trial& trial);

// The specification, given as text, evaluates the same expressions as the machine and ends alike.
oracle::Judge spec_agrees_with(const std::string& machine, std::string_view spec_text);

}  // namespace aam::limp
