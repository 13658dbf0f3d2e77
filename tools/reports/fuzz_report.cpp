#include "aam/tools/reports/fuzz_report.hpp"

#include <fmt/format.h>

namespace aam::reports {
namespace {

using enum oracle::Verdict::Kind;
using properties::Tested;

std::string shell_word(std::string_view text) {
  const auto is_plain = [](unsigned char c) {
    return std::isalnum(c) != 0 ||
           std::string_view("_-./:").find(static_cast<char>(c)) != std::string::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, is_plain)) return std::string(text);
  std::string quoted = "'";
  for (const char c : text) quoted += c == '\'' ? "'\\''" : std::string(1, c);
  return quoted + "'";
}

double per_case(const Tested& tested, std::uint64_t sum) {
  return tested.tally.total() == 0
             ? 0
             : static_cast<double>(sum) / static_cast<double>(tested.tally.total());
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
      fired.emplace_back(&machine, all.fired[&machine]);
  }
  return fired;
}

}  // namespace

std::string SavedCase::replay() const {
  const std::string check =
      fmt::format("aam check --property {} --alloc {}", shell_word(counterexample.property->name),
                  counterexample.allocator.name());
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
  const auto& [property, allocator, program, detail, nodes] = saved.counterexample;
  out << fmt::format("FAIL {} [{}], shrunk to {} nodes\n{}\n\n{}\nReplay: {}\n\n", property->name,
                     allocator.name(), nodes, detail, case_file_text(saved.counterexample),
                     saved.replay());
  out.flush();
}

Json to_json(const SavedCase& saved) {
  const auto& [property, allocator, program, detail, nodes] = saved.counterexample;
  Json json = {{"property", property->name}, {"allocator", allocator.name()},
               {"program", program},         {"nodes", nodes},
               {"detail", detail},           {"replay", saved.replay()}};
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
                       per_case(one, one.exercised.steps), one.counterexample ? "  FAIL" : "");
  }
  out << "\nMerged is the share of cases in which an address held two values.\n";
  for (const Tested& one : report.tested) {
    if (one.exercised.answers > 0)
      out << fmt::format("{}: {} of {} answers were exact.\n", one.property->name,
                         one.exercised.exact_answers, one.exercised.answers);
  }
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
  const oracle::Tally all = report.tally();
  if (rule_count > 0) out << fmt::format("{} of {} rules fired. ", fired_count, rule_count);
  out << fmt::format("Seed {}, {:.1f} s, {:.0f} cases a second.\n{}\n", report.seed, report.seconds,
                     static_cast<double>(all.total()) / report.seconds, all.text());
}

void print_fuzz_json(std::ostream& out, const FuzzReport& report) {
  Json checks = Json::array();
  for (const Tested& one : report.tested) {
    const auto undecided = one.tally[kPass] > 0 ? kPass : kInconclusive;
    checks.push_back(
        {{"property", one.property->name},
         {"file", ""},
         {"verdict", name_of(one.counterexample ? kFail : undecided)},
         {"detail", one.counterexample ? one.counterexample->detail : one.tally.text()},
         {"cases", one.tally.total()},
         {"inconclusive", one.tally[kInconclusive]},
         {"merged", one.merged_cases},
         {"mean_nodes", per_case(one, one.nodes)},
         {"max_nodes", one.most_nodes},
         {"mean_steps", per_case(one, one.exercised.steps)}});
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
  Json json = to_json(report.tally());
  json.update({{"checks", checks},
               {"counterexamples", counterexamples},
               {"rules", rules},
               {"seed", report.seed},
               {"stats", {{"elapsed_ms", 1000 * report.seconds}}}});
  print_json(out, json);
}

}  // namespace aam::reports
