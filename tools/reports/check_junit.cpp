// A suite for each file, and a test for each check. JUnit has no word for inconclusive: it is
// skipped.
#include <fmt/core.h>

#include "aam/oracle/explain/describe.hpp"
#include "aam/tools/reports/check_report.hpp"
#include "aam/tools/reports/xml.hpp"

namespace aam::reports {
namespace {

using enum oracle::Verdict::Kind;

// Jenkins's junit-10 schema allows `skipped` on a suite, but not on the root.
pugi::xml_node add_counted(pugi::xml_node parent, const char* element, const std::string& name,
                           const oracle::Tally& tally, std::size_t errors) {
  return add_element(parent, element,
                     {{"name", name},
                      {"tests", std::to_string(tally.total() + errors)},
                      {"failures", std::to_string(tally[kFail])},
                      {"errors", std::to_string(errors)}});
}

pugi::xml_node add_suite(pugi::xml_node root, const std::string& file, const oracle::Tally& tally,
                         std::size_t errors) {
  pugi::xml_node suite = add_counted(root, "testsuite", file, tally, errors);
  suite.append_attribute("skipped") = tally[kInconclusive] + tally[kSkipped];
  return suite;
}

void add_outcome(pugi::xml_node test, const Check& check) {
  const oracle::Verdict& verdict = check.verdict;
  if (verdict.failed()) {
    add_element(
        test, "failure",
        {{"type", verdict.symptom.empty() ? "counterexample" : verdict.symptom},
         {"message", oracle::printable(verdict.detail, 500)}},
        verdict.detail +
            (check.replay.empty() ? "" : "\n\n" + check.program + "\nReplay: " + check.replay));
  } else if (!verdict.passed()) {
    add_element(test, "skipped",
                {{"message", fmt::format("{}: {}", name_of(verdict.kind), verdict.detail)}});
  } else if (!verdict.detail.empty()) {
    add_element(test, "system-out", {}, verdict.detail);
  }
}

}  // namespace

std::string check_junit(const CheckReport& report) {
  pugi::xml_document xml;
  xml.append_child(pugi::node_comment).set_value(" aam " AAM_VERSION ", format 1 ");
  const pugi::xml_node root =
      add_counted(xml, "testsuites", "aam", report.tally(), report.bad_inputs.size());
  for (const CheckedFile& file : report.files) {
    const pugi::xml_node suite = add_suite(root, file.file, file.tally(), 0);
    for (const Check& check : file.checks)
      add_outcome(
          add_element(suite, "testcase", {{"classname", file.file}, {"name", check.title()}}),
          check);
  }
  for (const InputError& error : report.bad_inputs) {
    const pugi::xml_node test = add_element(add_suite(root, error.file, {}, 1), "testcase",
                                            {{"classname", error.file}, {"name", "is-readable"}});
    add_element(test, "error", {{"message", error.cause}}, error.what());
  }
  return xml_text(xml);
}

}  // namespace aam::reports
