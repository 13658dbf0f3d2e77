// The output of `aam check`.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <ostream>
#include <span>
#include <string>
#include <vector>

#include "aam/oracle/facts.hpp"

namespace aam::reports {

struct Check {
  std::string property;
  std::string allocator;
  oracle::Verdict verdict;
};

struct CheckedFile {
  std::string file;
  std::vector<Check> checks = {};
  oracle::Reach reach = {};    // of the concrete run
  bool ran_to_the_end = true;  // no limit stopped that
};

class Tally {
 public:
  void add(oracle::Verdict::Kind kind, std::size_t count = 1) {
    counts_[static_cast<std::size_t>(kind)] += count;
  }
  void add(std::span<const Check> checks) {
    for (const Check& check : checks) add(check.verdict.kind);
  }
  std::size_t operator[](oracle::Verdict::Kind kind) const {
    return counts_[static_cast<std::size_t>(kind)];
  }
  // "3 passed, 0 failed, 1 inconclusive, 0 skipped"
  std::string text() const;

 private:
  std::array<std::size_t, oracle::Verdict::kKindCount> counts_{};
};

struct CheckReport {
  std::vector<CheckedFile> files;
  std::vector<InputError> bad_inputs;

  Tally tally() const;
};

// One line, then the failures; if `verbose`, every check.
void print_checked_file(std::ostream& out, const CheckedFile& file, bool verbose);
void print_check_summary(std::ostream& out, const CheckReport& report);
void print_check_json(std::ostream& out, const CheckReport& report);

}  // namespace aam::reports
