#include "aam/tools/commands/campaign_output.hpp"
#include "aam/properties/limp/spec_properties.hpp"

namespace aam::cli {

void announce(const properties::Counterexample& finding, SavedCases& saved,
              const VerdictOptions& arguments, const Console& console) {
  const reports::SavedCase* added = saved.add(finding);
  if (added != nullptr && !arguments.json) print_case(usual_output(arguments, console), *added);
}

void announce_all(std::span<const properties::Tested> tested, SavedCases& saved,
                  const VerdictOptions& arguments, const Console& console) {
  std::multimap<std::uint64_t, const properties::Counterexample*> in_order;
  for (const properties::Tested& one : tested) {
    for (const properties::Counterexample& finding : one.findings)
      in_order.emplace(finding.case_number, &finding);
  }
  for (const auto& entry : in_order) announce(*entry.second, saved, arguments, console);
}

Exit report_campaign(reports::FuzzReport report, const VerdictOptions& arguments,
                     const Console& console) {
  for (const properties::Tested& tested : report.tested) {
    if (tested.known > 0) report.notes.known = report.notes.known.value_or(0) + tested.known;
  }
  std::ostream& out = usual_output(arguments, console);
  if (arguments.json) {
    print_fuzz_json(out, report);
  } else {
    print_fuzz_text(out, report, arguments.verbose);
  }
  Exit code = exit_code(report.tally(), arguments, report.notes.known.value_or(0));
  // Other properties' passes do not make up for a claim that was never put to the test.
  const auto is_untested = [](const properties::Tested& one) {
    return properties::spec_property_named(one.property->name) != nullptr &&
           one.tally[oracle::Verdict::Kind::kPass] + one.known == 0;
  };
  if (code == Exit::kDone && std::ranges::any_of(report.tested, is_untested)) code = Exit::kLimit;
  const Exit so_far = write_report(
      arguments.junit, [&] { return check_junit(as_checks(report)); }, code, console);
  return write_report(
      arguments.html, [&] { return check_html(as_checks(report), "aam fuzz", report.tally()); },
      so_far, console);
}

}  // namespace aam::cli
