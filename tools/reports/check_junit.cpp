// A suite for each file, and a test for each check. JUnit has no word for inconclusive: it is
// skipped.
#include <fmt/core.h>

#include "aam/oracle/describe.hpp"
#include "aam/tools/reports/check_report.hpp"
#include "aam/tools/reports/markup.hpp"

namespace aam::reports {
namespace {

std::string junit_counts(const oracle::Tally& tally, std::size_t errors) {
  using enum oracle::Verdict::Kind;
  return fmt::format(R"(tests="{}" failures="{}" errors="{}" skipped="{}")", tally.total() + errors,
                     tally[kFail], errors, tally[kInconclusive] + tally[kSkipped]);
}

std::string junit_outcome(const Check& check) {
  const oracle::Verdict& verdict = check.verdict;
  const std::string detail = escaped(verdict.detail);
  if (verdict.passed()) return detail.empty() ? "" : "<system-out>" + detail + "</system-out>";
  if (!verdict.failed())
    return fmt::format(R"(<skipped message="{}: {}"/>)", name_of(verdict.kind), detail);
  return fmt::format(
      R"(<failure type="{}" message="{}">{}{}</failure>)",
      verdict.symptom.empty() ? "counterexample" : escaped(verdict.symptom),
      escaped(oracle::printable(verdict.detail, 500)), detail,
      check.replay.empty() ? "" : escaped("\n\n" + check.program + "\nReplay: " + check.replay));
}

}  // namespace

std::string check_junit(const CheckReport& report) {
  std::string xml = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- aam {}, format 1 -->\n"
      "<testsuites name=\"aam\" {}>\n",
      AAM_VERSION, junit_counts(report.tally(), report.bad_inputs.size()));
  const auto suite = [&](const std::string& file, const std::string& counts,
                         const std::string& cases) {
    xml += fmt::format("  <testsuite name=\"{}\" {}>\n{}  </testsuite>\n", escaped(file), counts,
                       cases);
  };
  const auto test = [](const std::string& file, const std::string& name,
                       const std::string& outcome) {
    return fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", escaped(file),
                       escaped(name), outcome);
  };
  for (const CheckedFile& file : report.files) {
    std::string cases;
    for (const Check& check : file.checks)
      cases += test(file.file, check.title(), junit_outcome(check));
    suite(file.file, junit_counts(file.tally(), 0), cases);
  }
  for (const InputError& error : report.bad_inputs) {
    suite(error.file, junit_counts({}, 1),
          test(error.file, "is-readable",
               fmt::format(R"(<error message="{}">{}</error>)", escaped(error.cause),
                           escaped(error.what()))));
  }
  return xml + "</testsuites>\n";
}

}  // namespace aam::reports
