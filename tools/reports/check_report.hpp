// The output of `aam check`.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "aam/oracle/judges/fact_judges.hpp"
#include "aam/tools/reports/json.hpp"
#include "aam/tools/reports/tool_notes.hpp"

namespace aam::reports {

struct Check {
  std::string property;
  std::string allocator;
  oracle::Verdict verdict;
  // Of a failure.
  std::string program = {};
  std::string replay = {};
  bool is_known = false;

  std::string title() const {
    return allocator.empty() ? property : property + " [" + allocator + "]";
  }
};

// Of a concrete run.
struct Ending {
  std::optional<ErrorKind> error = {};
  std::string message = {};   // of the error or the limit
  Position position = {};     // of the error, or else of the first code that was not reached
  bool wanted_input = false;  // it read past the end of standard input
};

struct CheckedFile {
  std::string file;
  std::vector<Check> checks = {};
  oracle::Reach reach = {};    // of the concrete run
  bool ran_to_the_end = true;  // no limit stopped that
  bool is_spec = false;        // it then has no such run
  Ending ending = {};
  std::string analysis = "0cfa";  // the allocator that the answers are about

  oracle::Tally tally() const;
};

struct CheckReport {
  std::vector<CheckedFile> files;
  std::vector<InputError> bad_inputs;
  Json counterexamples = Json::array();
  ToolNotes notes = {};

  oracle::Tally tally() const;
  std::size_t bounded_passes() const;
};

// The three answers, then advice, the failures and what is notable; if `verbose`, every check.
void print_checked_file(std::ostream& out, const CheckedFile& file, bool verbose);
// If `verbose`, with a table of the properties.
void print_check_summary(std::ostream& out, const CheckReport& report, bool verbose);
void print_check_json(std::ostream& out, const CheckReport& report);
std::string check_junit(const CheckReport& report);
std::string check_html(const CheckReport& report, std::string_view title,
                       const oracle::Tally& tally);

}  // namespace aam::reports
