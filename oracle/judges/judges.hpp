// Judges over named machines: the words in which the catalogue states its claims.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "aam/oracle/subject.hpp"
#include "aam/oracle/verdict.hpp"

namespace aam::oracle {

struct Judge {
  std::vector<std::string> machines;  // those that it speaks of
  std::function<Verdict(Subject&, const Allocator&)> decide;

  Language language = Language::kScheme;  // should it take less than they do

  // Why it does not apply, if it does not. It then skips the program.
  std::optional<std::string> refusal(const Program& program, const Allocator& allocator) const;
  Verdict operator()(Subject& subject, const Allocator& allocator) const;
};

class Session;

// A judge that looks at states, within the subject's budget for that.
Judge viewing(std::vector<std::string> machines,
              std::function<Verdict(Session&, const Allocator&)> decide);

// The two machines, under fresh allocation, do the same.
Judge same_run(const std::string& reference, const std::string& other);
// The same for two fast machines. If the run does not end, only its start is compared.
Judge same_long_run(const std::string& first, const std::string& second);
// Each literal of the program reads back as `write` printed it.
Judge prints_readably();
// The concrete run prints what the subject is expected to.
Judge prints_expected_output();
// Every fact of the concrete run is covered by the analysis.
Judge covers_concrete_run(const std::string& analysis);
// Where the run gives a boolean, the analysis gives only that, and finds no error.
Judge decides_as_the_run(const std::string& analysis);
Judge same_facts(const std::string& reference, const std::string& other);
Judge facts_contained(const std::string& smaller, const std::string& larger);

// The analysis has the facts of a closed and least solution, which the certifier derives.
Judge is_certified(const std::string& analysis, const std::string& certifier);
// That judge refuses the facts of the analysis once any one is removed or added.
Judge certifier_rejects_changes(const std::string& analysis, const std::string& certifier);

// Each value of each variable has a path, whose every step the text and the certifier's facts
// allow.
Judge paths_are_real(const std::string& analysis, const std::string& certifier);
// The concrete run gets past no call that the analysis says must fail.
Judge certain_errors_happen(const std::string& analysis);

}  // namespace aam::oracle
