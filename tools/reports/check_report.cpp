#include "aam/tools/reports/check_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/reference/shared/base/plural.hpp"
#include "aam/tools/reports/answers.hpp"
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

std::size_t CheckReport::bounded_passes() const {
  std::size_t count = 0;
  for (const CheckedFile& file : files) {
    for (const Check& check : file.checks) count += check.verdict.is_bounded ? 1 : 0;
  }
  return count;
}

void print_checked_file(std::ostream& out, const CheckedFile& file, bool verbose) {
  const Tally tally = file.tally();
  const auto [reached, expressions] = file.reach;
  const std::array answers = answers_for(file);
  const bool is_open = tally[kPass] == 0 ||
                       std::ranges::count(answers, kInconclusive, &Answer::kind) > 0 ||
                       (file.ending.error && (ran_little(file) || file.ending.wanted_input));
  const std::string status =
      is_open ? painted(out, kInconclusive, "?   ") : painted(out, kPass, "ok  ");
  out << fmt::format("{} {:<44}", tally[kFail] > 0 ? painted(out, kFail, "FAIL") : status,
                     file.file);
  for (const Answer& answer : answers) {
    constexpr const char* kWords[] = {"yes", "NO ", "?  ", "-  "};
    out << fmt::format("  {} {}", answer.question,
                       painted(out, answer.kind, kWords[static_cast<std::size_t>(answer.kind)]));
  }
  if (expressions > 0) {
    out << fmt::format("   run reached {:>3}% of {}{}", 100 * reached / expressions,
                       counted(expressions, "expression"),
                       file.ran_to_the_end ? "" : ", unfinished");
  }
  out << '\n';
  if (const std::string advice = advice_on_the_run(file); !advice.empty())
    out << "     " << advice << '\n';
  for (const Answer& answer : answers) {
    if (!answer.advice.empty())
      out << fmt::format("     {} is undecided: {}\n", answer.question, answer.advice);
  }
  for (const Check& check : file.checks) {
    const oracle::Verdict& verdict = check.verdict;
    if (!verbose && !verdict.failed() && !verdict.is_notable) continue;
    out << fmt::format("     {} {}{}{}\n",
                       painted(out, verdict.kind, check.is_known ? "known" : name_of(verdict.kind)),
                       check.title(), verdict.detail.empty() ? "" : ": ", verdict.detail);
  }
  out.flush();
}

void print_check_summary(std::ostream& out, const CheckReport& report, bool verbose) {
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
  if (verbose)
    out << '\n' << fmt::format(kRow, "property", "pass", "fail", "inconclusive", "skipped");
  for (const auto& [property, count] : rows) {
    if (!verbose || count[kSkipped] == count.total()) continue;
    out << fmt::format(kRow, property, count[kPass], count[kFail], count[kInconclusive],
                       count[kSkipped]);
  }
  for (const auto& [property, places] : precision) {
    if (places.total() > 0) out << fmt::format("\n{}: {}.", property, places.text());
  }
  const Tally all = report.tally();
  if (const std::size_t bounded = report.bounded_passes(); bounded > 0)
    out << fmt::format("\nOf the passes, {} held only to a depth of stack.", bounded);
  if (all[kInconclusive] > 0)
    out << "\nInconclusive means that a budget ran out; --verbose says which, and --fuel sets it.";
  if (all[kFail] > 0) out << "\naam shrink FILE --property NAME reduces a failure.";
  if (!report.bad_inputs.empty())
    out << fmt::format("\n{} of the inputs could not be read.", report.bad_inputs.size());
  out << '\n';
  print_notes(out, report.notes);
  out << painted(out, all) << '\n';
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
    for (const Answer& answer : answers_for(file))
      files.back()[answer.question] = name_of(answer.kind);
    if (!file.is_spec) {
      const char* otherwise = file.ran_to_the_end ? "value" : "limit";
      files.back()["ended"] = file.ending.error ? "error" : otherwise;
      files.back()["reached_share"] =
          static_cast<double>(file.reach.reached) /
          static_cast<double>(std::max<std::size_t>(file.reach.expressions, 1));
    }
    for (const Check& check : file.checks) {
      const oracle::Verdict& verdict = check.verdict;
      checks.push_back({{"property", check.property},
                        {"file", file.file},
                        {"allocator", check.allocator},
                        {"verdict", name_of(verdict.kind)},
                        {"detail", verdict.detail}});
      if (check.is_known) checks.back()["known"] = true;
      if (verdict.is_bounded) checks.back()["bounded"] = true;
      if (!verdict.symptom.empty()) checks.back()["symptom"] = verdict.symptom;
      if (verdict.precision.total() > 0) checks.back()["precision"] = to_json(verdict.precision);
    }
  }
  for (const InputError& error : report.bad_inputs) errors.push_back(to_json(error));
  Json json = to_json(report.tally());
  json.update({{"bounded", report.bounded_passes()},
               {"checks", checks},
               {"counterexamples", report.counterexamples},
               {"files", files},
               {"errors", errors}});
  json.update(to_json(report.notes));
  print_json(out, json);
}

}  // namespace aam::reports
