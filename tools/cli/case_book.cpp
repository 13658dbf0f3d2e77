#include "aam/tools/cli/case_book.hpp"

#include <algorithm>

#include "aam/tools/cli/files.hpp"

namespace aam::cli {

const reports::SavedCase* CaseBook::add(const properties::Counterexample& finding) {
  const auto [group, is_new] = groups_.try_emplace(properties::likeness(finding), cases_.size());
  if (!is_new) {
    cases_[group->second].duplicates.push_back(finding.program);
    return nullptr;
  }
  save(cases_.emplace_back(reports::SavedCase{finding, "", options_}));
  return &cases_.back();
}

void CaseBook::announce(const properties::Counterexample& finding, const Arguments& arguments) {
  const reports::SavedCase* saved = add(finding);
  if (saved != nullptr && !arguments.json) print_case(usual_output(arguments, console_), *saved);
}

void CaseBook::announce_all(std::span<const properties::Tested> tested,
                            const Arguments& arguments) {
  std::multimap<std::uint64_t, const properties::Counterexample*> in_order;
  for (const properties::Tested& one : tested) {
    for (const properties::Counterexample& finding : one.findings)
      in_order.emplace(finding.case_number, &finding);
  }
  for (const auto& entry : in_order) announce(*entry.second, arguments);
}

void CaseBook::save_again() {
  for (reports::SavedCase& saved : cases_) {
    if (saved.path.empty()) save(saved);
  }
}

// A case that cannot be saved is still reported, with a replay command that needs no file.
void CaseBook::save(reports::SavedCase& saved) const {
  if (!folder_) return;
  const std::filesystem::path path = *folder_ / case_file_name(saved.counterexample);
  if (try_to_write(path, case_file_text(saved.counterexample), console_.err))
    saved.path = path.string();
}

Exit report_campaign(const reports::FuzzReport& report, const Arguments& arguments,
                     const Console& console) {
  std::ostream& out = usual_output(arguments, console);
  if (arguments.json) {
    print_fuzz_json(out, report);
  } else {
    print_fuzz_text(out, report, arguments.verbose);
  }
  const Exit code = exit_code(report.tally(), arguments);
  const Exit so_far = write_report(
      arguments.junit, [&] { return check_junit(as_checks(report)); }, code, console);
  return write_report(
      arguments.html, [&] { return check_html(as_checks(report), "aam fuzz", report.tally()); },
      so_far, console);
}

}  // namespace aam::cli
