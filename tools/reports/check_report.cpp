#include "aam/tools/reports/check_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/reference/shared/base/plural.hpp"
#include "aam/tools/reports/colour.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::reports {

using enum oracle::Verdict::Kind;

using oracle::Tally;

Tally CheckedFile::tally() const {
  Tally all;
  for (const Check& check : checks) all.add(check.verdict.kind);
  return all;
}

Tally CheckReport::tally() const {
  Tally all;
  for (const CheckedFile& file : files) all.add(file.tally());
  return all;
}

void print_checked_file(std::ostream& out, const CheckedFile& file, bool verbose) {
  const Tally tally = file.tally();
  const auto [reached, expressions] = file.reach;
  const std::string status =
      tally[kPass] > 0 ? painted(out, kPass, "ok  ") : painted(out, kInconclusive, "?   ");
  out << fmt::format("{} {:<44} {:>3} passed {:>3} inconclusive",
                     tally[kFail] > 0 ? painted(out, kFail, "FAIL") : status, file.file,
                     tally[kPass], tally[kInconclusive]);
  if (!file.is_spec) {
    out << fmt::format(
        "   run reached {:>3}% of {}{}", expressions == 0 ? 100 : 100 * reached / expressions,
        counted(expressions, "expression"), file.ran_to_the_end ? "" : ", unfinished");
  }
  out << '\n';
  for (const Check& check : file.checks) {
    const oracle::Verdict& verdict = check.verdict;
    if (!verbose && !verdict.failed() && !verdict.is_notable) continue;
    out << fmt::format("     {} {}{}{}\n", painted(out, verdict.kind, name_of(verdict.kind)),
                       check.title(), verdict.detail.empty() ? "" : ": ", verdict.detail);
  }
  out.flush();
}

void print_check_summary(std::ostream& out, const CheckReport& report) {
  std::vector<std::pair<std::string, Tally>> rows;
  std::map<std::string, oracle::Precision> precision;
  for (const CheckedFile& file : report.files) {
    for (const Check& check : file.checks) {
      auto row = std::ranges::find(rows, check.property, &std::pair<std::string, Tally>::first);
      if (row == rows.end()) row = rows.insert(row, {check.property, {}});
      row->second.add(check.verdict.kind);
      precision[check.property].add(check.verdict.precision);
    }
  }
  constexpr auto kRow = "{:<44} {:>6} {:>6} {:>13} {:>8}\n";
  out << '\n' << fmt::format(kRow, "property", "pass", "fail", "inconclusive", "skipped");
  for (const auto& [property, count] : rows) {
    if (count[kSkipped] == count.total()) continue;
    out << fmt::format(kRow, property, count[kPass], count[kFail], count[kInconclusive],
                       count[kSkipped]);
  }
  for (const auto& [property, places] : precision) {
    if (places.total() > 0) out << fmt::format("\n{}: {}.", property, places.text());
  }
  const Tally all = report.tally();
  if (all[kInconclusive] > 0)
    out << "\nInconclusive means that a budget ran out; --verbose says which, and --fuel sets it.";
  if (all[kFail] > 0) out << "\naam shrink FILE --property NAME reduces a failure.";
  if (!report.bad_inputs.empty())
    out << fmt::format("\n{} of the inputs could not be read.", report.bad_inputs.size());
  out << '\n' << painted(out, all) << '\n';
}

void print_check_json(std::ostream& out, const CheckReport& report) {
  Json checks = Json::array();
  Json files = Json::array();
  Json errors = Json::array();
  for (const CheckedFile& file : report.files) {
    files.push_back({{"file", file.file},
                     {"reached", file.reach.reached},
                     {"expressions", file.reach.expressions},
                     {"finished", file.ran_to_the_end}});
    for (const Check& check : file.checks) {
      const oracle::Verdict& verdict = check.verdict;
      checks.push_back({{"property", check.property},
                        {"file", file.file},
                        {"allocator", check.allocator},
                        {"verdict", name_of(verdict.kind)},
                        {"detail", verdict.detail}});
      if (!verdict.symptom.empty()) checks.back()["symptom"] = verdict.symptom;
      if (verdict.precision.total() > 0) checks.back()["precision"] = to_json(verdict.precision);
    }
  }
  for (const InputError& error : report.bad_inputs) errors.push_back(to_json(error));
  Json json = to_json(report.tally());
  json.update({{"checks", checks},
               {"counterexamples", report.counterexamples},
               {"files", files},
               {"errors", errors}});
  print_json(out, json);
}

}  // namespace aam::reports
