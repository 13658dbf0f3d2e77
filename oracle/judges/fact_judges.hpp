// Judges of facts. They know nothing of the machines that the facts came from.
#pragma once

#include <cstddef>
#include <string_view>

#include "aam/oracle/verdict.hpp"
#include "aam/reference/shared/machine/run.hpp"

namespace aam::oracle {

// A run, and what to call it in a witness.
struct NamedRun {
  std::string_view name;
  const Run& run;
};

// Every fact of `smaller` is covered by `larger`: each binding, callee, reached expression and
// error, and the result. What `smaller` found before a limit stopped it must be covered too.
Verdict judge_covers(const Program& program, NamedRun smaller, NamedRun larger);

// Each covers the other.
Verdict judge_same_facts(const Program& program, NamedRun first, NamedRun second);

// The analysis has the facts of `least`, the certifier's run. A failure has one of these symptoms.
inline constexpr const char* kNotClosed = "not-closed";
inline constexpr const char* kNotLeast = "not-least";
Verdict judge_certified(const Program& program, NamedRun analysis, const Run& least);

// Inconclusive, for the reason that the run stopped early.
Verdict stopped(NamedRun cut);

// Two concrete runs with the same fuel have the same output, value or error, and facts.
Verdict judge_same_run(const Program& program, NamedRun first, NamedRun second);

// A failure, at the first line on which two outputs differ.
Verdict outputs_differ(std::string_view first_name, std::string_view first,
                       std::string_view second_name, std::string_view second);

// Of the expressions that the user wrote.
struct Reach {
  std::size_t reached = 0;
  std::size_t expressions = 0;
};
Reach reach_of(const Program& program, const Facts& facts);

}  // namespace aam::oracle
