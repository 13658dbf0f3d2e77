// The output of `aam fuzz` and `aam shrink`.
#pragma once

#include <cstdint>
#include <ostream>
#include <span>
#include <string>

#include "aam/properties/engine/fuzz.hpp"
#include "aam/tools/reports/check_report.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::reports {

// As a shell needs it.
std::string shell_word(std::string_view text);

// The first of a group of findings that are alike.
struct SavedCase {
  properties::Counterexample counterexample;
  std::string path;                          // empty if it was not saved
  std::string options = {};                  // that a replay needs
  std::vector<std::string> duplicates = {};  // the programs of the others

  // A shell command that fails again.
  std::string replay() const;
};

struct FuzzReport {
  std::span<const properties::Tested> tested;
  std::span<const SavedCase> cases;
  std::uint64_t seed = 0;
  // Of this sitting, if there was one.
  double seconds = 0;
  std::uint64_t new_cases = 0;
  ToolNotes notes = {};
  std::string left_out = {};  // see StoredCampaign

  oracle::Tally tally() const;
};

void print_case(std::ostream& out, const SavedCase& saved);
Json to_json(const SavedCase& saved);
void print_fuzz_text(std::ostream& out, const FuzzReport& report, bool verbose);
void print_fuzz_json(std::ostream& out, const FuzzReport& report);
// A check for each group of findings, and one for each property that has none.
CheckReport as_checks(const FuzzReport& report);

}  // namespace aam::reports
