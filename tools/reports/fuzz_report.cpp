#include "aam/tools/reports/fuzz_report.hpp"

#include <fmt/format.h>

#include "aam/reference/shared/base/plural.hpp"
#include "aam/tools/reports/colour.hpp"

namespace aam::reports {
namespace {

using enum oracle::Verdict::Kind;
using properties::Tested;

double per_case(const Tested& tested, std::uint64_t sum) {
  return tested.tally.total() == 0
             ? 0
             : static_cast<double>(sum) / static_cast<double>(tested.tally.total());
}

oracle::Verdict::Kind verdict_on(const Tested& tested) {
  if (tested.tally[kFail] > tested.known) return kFail;
  return tested.tally[kPass] > 0 ? kPass : kInconclusive;
}

std::vector<std::string_view> names_of(Rules some) {
  std::vector<std::string_view> names;
  for (const Rule rule : members(some)) names.push_back(name_of(rule));
  return names;
}

// For each machine that took part and names its rules, those that fired.
std::vector<std::pair<const Machine*, Rules>> rules_fired(const FuzzReport& report) {
  oracle::Exercised all;
  for (const Tested& tested : report.tested) all.add(tested.exercised);
  std::vector<std::pair<const Machine*, Rules>> fired;
  for (const Machine& machine : oracle::machines()) {
    if (machine.rules != 0 && all.fired.contains(&machine))
      fired.emplace_back(&machine, all.fired[&machine] & machine.rules);
  }
  return fired;
}

// How many words some case had, and those of their languages that none did.
std::pair<std::size_t, std::vector<std::string_view>> vocabulary_of(const FuzzReport& report) {
  std::set<std::string_view> used;
  std::set<std::string_view> offered;
  for (const Tested& one : report.tested) {
    used.insert(one.words.begin(), one.words.end());
    if (!one.words.empty())
      std::ranges::copy(kind_of(*one.property).vocabulary(), std::inserter(offered, offered.end()));
  }
  const std::string left_out = ' ' + report.left_out + ' ';
  std::vector<std::string_view> unused;
  std::ranges::copy_if(offered, std::back_inserter(unused), [&](std::string_view word) {
    return !used.contains(word) && left_out.find(fmt::format(" {} ", word)) == std::string::npos;
  });
  return {used.size(), unused};
}

void print_vocabulary(std::ostream& out, const FuzzReport& report, bool verbose) {
  constexpr std::size_t kMostShown = 12;
  const auto [used, unused] = vocabulary_of(report);
  if (used == 0) return;
  out << fmt::format("{} of {} forms and procedures were written.", used, used + unused.size());
  const auto shown =
      std::span(unused).first(verbose ? unused.size() : std::min(unused.size(), kMostShown));
  if (!unused.empty())
    out << fmt::format(" Never used: {}{}", fmt::join(shown, " "),
                       shown.size() < unused.size() ? ", and those that --verbose lists." : "");
  out << '\n';
}

}  // namespace

std::string shell_word(std::string_view text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-./:,").find(static_cast<char>(c)) != std::string::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

std::string SavedCase::replay() const {
  const std::string check =
      fmt::format("aam check --property {} --alloc {}{}", shell_word(counterexample.property->name),
                  counterexample.allocator.name(), options);
  if (!path.empty())
    return fmt::format("{} {}", check, shell_word(path.starts_with('-') ? "./" + path : path));
  return fmt::format("printf %s {} | {} -", shell_word(case_file_text(counterexample)), check);
}

oracle::Tally FuzzReport::tally() const {
  oracle::Tally all;
  for (const Tested& one : tested) all.add(one.tally);
  return all;
}

void print_case(std::ostream& out, const SavedCase& saved) {
  const properties::Counterexample& found = saved.counterexample;
  // The rest of such a case is the user's own specification.
  const std::size_t witness = found.program.rfind("(define-witness ");
  const std::string shown =
      witness != std::string::npos ? found.program.substr(witness) : case_file_text(found);
  out << fmt::format("{} {} [{}], shrunk to {}\n{}\n\n{}\nReplay: {}\n\n",
                     painted(out, kFail, "FAIL"), found.property->name, found.allocator.name(),
                     counted(found.nodes, "node"), found.detail, shown, saved.replay());
  out.flush();
}

Json to_json(const SavedCase& saved) {
  const properties::Counterexample& found = saved.counterexample;
  Json json = {{"property", found.property->name}, {"allocator", found.allocator.name()},
               {"program", found.program},         {"nodes", found.nodes},
               {"detail", found.detail},           {"replay", saved.replay()},
               {"duplicates", saved.duplicates}};
  if (!found.symptom.empty()) json["symptom"] = found.symptom;
  if (!saved.path.empty()) json["file"] = saved.path;
  return json;
}

void print_fuzz_text(std::ostream& out, const FuzzReport& report, bool verbose) {
  out << fmt::format("{:<44} {:>9} {:>12} {:>7} {:>11} {:>7}\n", "property", "cases",
                     "inconclusive", "merged", "nodes (max)", "steps");
  for (const Tested& one : report.tested) {
    out << fmt::format("{:<44} {:>9} {:>11.1f}% {:>6.0f}% {:>11} {:>7.0f}{}\n", one.property->name,
                       one.tally.total(), 100 * per_case(one, one.tally[kInconclusive]),
                       100 * per_case(one, one.merged_cases),
                       fmt::format("{:.0f} ({})", per_case(one, one.nodes), one.most_nodes),
                       per_case(one, one.exercised.steps),
                       one.tally[kFail] > one.known ? painted(out, kFail, "  FAIL") : "");
  }
  out << "\nMerged is the share of cases in which an address held two values.\n";
  for (const Tested& one : report.tested) {
    if (one.exercised.answers > 0)
      out << fmt::format("{}: {} of {} answers were exact.\n", one.property->name,
                         one.exercised.exact_answers, one.exercised.answers);
    if (one.exercised.searched.inputs > 0)
      out << fmt::format("{}: {}.\n", one.property->name, one.exercised.searched.text());
    if (one.precision.total() > 0)
      out << fmt::format("{}: beside worklist it is {}.\n", one.property->name,
                         one.precision.text());
    if (one.tally[kFail] > 0) {
      const auto is_its = [&](const SavedCase& saved) {
        return saved.counterexample.property->name == one.property->name;
      };
      out << fmt::format("{}: {} failed; {} shrunk, {} distinct.\n", one.property->name,
                         one.tally[kFail], one.findings.size(),
                         std::ranges::count_if(report.cases, is_its));
    }
  }
  print_notes(out, report.notes);
  print_vocabulary(out, report, verbose);
  int fired_count = 0;
  int rule_count = 0;
  for (const auto& [machine, fired] : rules_fired(report)) {
    fired_count += std::popcount(fired & machine->rules);
    rule_count += std::popcount(machine->rules);
    if (verbose)
      out << fmt::format("{} fired: {}\n", machine->name, fmt::join(names_of(fired), ", "));
    if ((machine->rules & ~fired) != 0)
      out << fmt::format("{} never fired: {}\n", machine->name,
                         fmt::join(names_of(machine->rules & ~fired), ", "));
  }
  if (rule_count > 0) out << fmt::format("{} of {} rules fired. ", fired_count, rule_count);
  out << "Seed " << report.seed;
  if (report.new_cases > 0) {
    const double rate = static_cast<double>(report.new_cases) / report.seconds;
    out << fmt::format(", {:.1f} s, {:.{}f} cases a second", report.seconds, rate,
                       rate < 10 ? 1 : 0);
  }
  out << ".\n" << painted(out, report.tally()) << '\n';
}

void print_fuzz_json(std::ostream& out, const FuzzReport& report) {
  Json checks = Json::array();
  for (const Tested& one : report.tested) {
    checks.push_back({{"property", one.property->name},
                      {"file", ""},
                      {"verdict", name_of(verdict_on(one))},
                      {"detail", one.findings.empty() ? one.tally.text() : one.findings[0].detail},
                      {"cases", one.tally.total()},
                      {"failed", one.tally[kFail]},
                      {"inconclusive", one.tally[kInconclusive]},
                      {"merged", one.merged_cases},
                      {"mean_nodes", per_case(one, one.nodes)},
                      {"max_nodes", one.most_nodes},
                      {"mean_steps", per_case(one, one.exercised.steps)}});
    if (const oracle::Searched& searched = one.exercised.searched; searched.inputs > 0)
      checks.back().update({{"inputs", searched.inputs},
                            {"met", searched.met},
                            {"cut", searched.cut},
                            {"never_fired", searched.never_fired()},
                            {"no_clause", searched.no_clause}});
    if (one.precision.total() > 0) checks.back()["precision"] = to_json(one.precision);
    if (one.exercised.answers > 0)
      checks.back().update(
          {{"answers", one.exercised.answers}, {"exact_answers", one.exercised.exact_answers}});
  }
  Json counterexamples = Json::array();
  for (const SavedCase& saved : report.cases) counterexamples.push_back(to_json(saved));
  Json rules = Json::array();
  for (const auto& [machine, fired] : rules_fired(report)) {
    rules.push_back({{"machine", machine->name},
                     {"fired", names_of(fired)},
                     {"never_fired", names_of(machine->rules & ~fired)}});
  }
  const auto [used, unused] = vocabulary_of(report);
  Json json = to_json(report.tally());
  json.update({{"checks", checks},
               {"vocabulary", {{"used", used}, {"never_used", unused}}},
               {"counterexamples", counterexamples},
               {"rules", rules},
               {"seed", report.seed},
               {"stats", {{"elapsed_ms", 1000 * report.seconds}}}});
  json.update(to_json(report.notes));
  print_json(out, json);
}

CheckReport as_checks(const FuzzReport& report) {
  CheckedFile generated{fmt::format("seed {}", report.seed)};
  for (const Tested& one : report.tested) {
    const std::string& name = one.property->name;
    const auto is_its = [&](const SavedCase& saved) {
      return saved.counterexample.property->name == name;
    };
    if (std::ranges::none_of(report.cases, is_its))
      generated.checks.push_back({name, "", {verdict_on(one), one.tally.text()}});
    for (const SavedCase& saved : report.cases) {
      const properties::Counterexample& found = saved.counterexample;
      if (found.property->name != name) continue;
      generated.checks.push_back(
          {name, fmt::format("{}, case {}", found.allocator.name(), found.case_number),
           oracle::Verdict::fail(found.detail, found.traces, found.symptom), case_file_text(found),
           saved.replay()});
    }
  }
  return {{generated}, {}};
}

}  // namespace aam::reports
