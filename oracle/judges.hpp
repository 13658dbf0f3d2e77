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

  // Skips a program or an allocator that one of the machines does not take.
  Verdict operator()(Subject& subject, const Allocator& allocator) const;
};

// The two machines, under fresh allocation, do the same.
Judge same_run(const std::string& reference, const std::string& other);
// The concrete run prints what the subject is expected to.
Judge prints_expected_output();
// Every fact of the concrete run is covered by the analysis.
Judge covers_concrete_run(const std::string& analysis);
Judge same_facts(const std::string& reference, const std::string& other);
Judge facts_contained(const std::string& smaller, const std::string& larger);

}  // namespace aam::oracle
