// Judges of a specification in the metalanguage. Each looks at one of its examples.
#pragma once

#include <functional>
#include <string>

#include "aam/oracle/judges/judges.hpp"
#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp {

// One check. Its judge may throw LimitReached, which makes it inconclusive.
struct ExampleCheck {
  const Spec& spec;
  const Example& example;
  Mode mode;
  RecursionBudget& meter;
  oracle::Exercised& exercised;
  // For a judge that follows every run, in each mode. The second is for a search that is unlikely
  // to end, and can then only find a failure.
  std::uint64_t followed_steps;
  std::uint64_t brief_steps;

  oracle::Verdict fail(const std::string& what, const State& state) const;
};

using SpecJudge = oracle::Verdict (*)(const ExampleCheck&);

// The worst verdict over the examples.
oracle::Verdict judge_examples(SpecJudge judge, const Spec& spec, const Allocator& allocator,
                               const oracle::Budgets& budgets, oracle::Exercised& exercised);

// Against every concretization of an example's abstract state. Equality is of the first two parts
// of its term, and matching is with the pattern of each rule.
oracle::Verdict equality_is_sound(const ExampleCheck& check);
oracle::Verdict matching_is_sound(const ExampleCheck& check);
oracle::Verdict evaluation_is_sound(const ExampleCheck& check);
oracle::Verdict splitting_loses_no_precision(const ExampleCheck& check);
oracle::Verdict worthwhile_cuts_compose(const ExampleCheck& check);

// Whole machines, on an example's input.
oracle::Verdict gives_expected_states(const ExampleCheck& check);
oracle::Verdict abstract_matches_concrete(const ExampleCheck& check);
oracle::Verdict abstract_simulates_concrete(const ExampleCheck& whole);
oracle::Verdict collecting_covers_run(const ExampleCheck& whole);
oracle::Verdict optimized_steps_match(const ExampleCheck& check);
oracle::Verdict optimized_runs_match(const ExampleCheck& check);
oracle::Verdict direct_runs_match(const ExampleCheck& check);
oracle::Verdict global_is_closed(const ExampleCheck& check);

// The specification, given as text, evaluates the same expressions as the machine and ends alike.
oracle::Judge spec_agrees_with(const std::string& machine, std::string_view spec_text);

}  // namespace aam::limp
