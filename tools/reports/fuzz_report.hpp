// The output of `aam fuzz` and `aam shrink`.
#pragma once

#include <cstdint>
#include <ostream>
#include <span>
#include <string>

#include "aam/properties/fuzz.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::reports {

struct SavedCase {
  properties::Counterexample counterexample;
  std::string path;  // empty if it was not saved

  // A shell command that fails again.
  std::string replay() const;
};

struct FuzzReport {
  std::span<const properties::Tested> tested;
  std::span<const SavedCase> cases;
  std::uint64_t seed = 0;
  double seconds = 0;

  oracle::Tally tally() const;
};

void print_case(std::ostream& out, const SavedCase& saved);
Json to_json(const SavedCase& saved);
void print_fuzz_text(std::ostream& out, const FuzzReport& report, bool verbose);
void print_fuzz_json(std::ostream& out, const FuzzReport& report);

}  // namespace aam::reports
