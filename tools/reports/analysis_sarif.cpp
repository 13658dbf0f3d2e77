// Possible errors and dead code in SARIF 2.1.0, which code-scanning services and editors read.
#include <fmt/core.h>

#include <cctype>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/explain/source_facts.hpp"
#include "aam/reference/shared/base/plural.hpp"
#include "aam/tools/reports/analysis_report.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::reports {
namespace {

// GitHub refuses a file with more.
constexpr std::size_t kMostResults = 25'000;
constexpr std::size_t kMostStepsInAResult = 10'000;

std::string uri_of(std::string_view path) {
  std::string uri = path.starts_with('/') ? "file://" : "";
  for (const char c : path) {
    const auto byte = static_cast<unsigned char>(c);
    const bool is_plain =
        std::isalnum(byte) != 0 || std::string_view("-._~/").find(c) != std::string::npos;
    uri += is_plain ? std::string(1, c) : fmt::format("%{:02X}", byte);
  }
  return uri;
}

// Braces would be placeholders, and brackets links (§3.11.5, §3.11.6). Backslashes before a bracket
// are doubled, or one of them would undo its escape.
Json sarif_message(std::string_view text) {
  std::string literal;
  std::size_t backslashes = 0;
  for (const char c : text) {
    if (c == '{' || c == '}') literal += c;
    if (c == '[' || c == ']') literal.append(backslashes + 1, '\\');
    literal += c;
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return {{"text", literal}};
}

Json sarif_location(const Program& program, Position at) {
  const Json file = {{"uri", uri_of((at.file != nullptr ? *at.file : program.source()).name)}};
  const Json region = {{"startLine", at.line}, {"startColumn", at.column}};
  return {{"physicalLocation", {{"artifactLocation", file}, {"region", region}}}};
}

// A path of more than `most` steps loses its middle.
Json code_flow(const Program& program, oracle::Reason reason, std::size_t most) {
  std::string title = oracle::describe(program, reason.value);
  if (reason.steps.size() > most) {
    const std::size_t cut = reason.steps.size() - most;
    const auto first = reason.steps.begin() + static_cast<std::ptrdiff_t>(most / 2);
    reason.steps.erase(first, first + static_cast<std::ptrdiff_t>(cut));
    title += fmt::format(" ({} left out, from the middle of its path)", counted(cut, "step"));
  }
  Json steps = Json::array();
  for (const auto& step : reason.steps) {
    Json location = sarif_location(program, step.position);
    location["message"] = sarif_message(step.how);
    steps.push_back(
        {{"location", location}, {"importance", step.is_merged ? "essential" : "important"}});
  }
  return {{"message", sarif_message(title)},
          {"threadFlows", Json::array({{{"locations", steps}}})}};
}

void add_evidence(const Analysis& analysis, const oracle::SourceFacts::Error& error, Json& result) {
  constexpr std::size_t kMostFlows = 4;
  constexpr double kPriorities[] = {100, 75, 25};
  const oracle::Rank rank = analysis.ranking.of(error);
  result["rank"] = kPriorities[static_cast<std::size_t>(rank)];
  result["properties"] = {{"rank", name_of(rank)}};
  if (analysis.explainer == nullptr || analysis.explainer->is_tired()) return;
  const auto reasons = analysis.explainer->of_error(error.position, error.kind, kMostFlows);
  for (const oracle::Reason& reason : reasons)
    result["codeFlows"].push_back(
        code_flow(analysis.program, reason, kMostStepsInAResult / reasons.size()));
}

}  // namespace

std::string analysis_sarif(const Analysis& analysis) {
  const oracle::SourceFacts findings(analysis.program, analysis.run.facts);

  std::map<std::string_view, std::string> used;
  Json results = Json::array();
  const auto add = [&](std::string_view rule, const char* level, Position at,
                       std::string_view text) {
    results.push_back({{"ruleId", rule},
                       {"level", level},
                       {"message", sarif_message(text)},
                       {"locations", Json::array({sarif_location(analysis.program, at)})}});
  };
  std::size_t errors_left_out = 0;
  std::size_t notes_left_out = 0;
  const auto has_room = [&](std::size_t& left_out) {
    left_out += results.size() == kMostResults ? 1 : 0;
    return left_out == 0;
  };
  for (const auto& error : analysis.ranking.sorted(findings.errors)) {
    if (!has_room(errors_left_out)) continue;
    const std::string_view kind = kind_name(error.kind);
    used[kind] = fmt::format("An error of the kind {} may occur.", kind);
    add(kind, "warning", error.position, error.message);
    add_evidence(analysis, error, results.back());
  }
  for (const Position position : analysis.run.limit ? std::set<Position>() : findings.unreachable) {
    if (!has_room(notes_left_out)) continue;
    used["unreachable"] = "No run reaches the expression.";
    add("unreachable", "note", position, "this is never reached");
  }

  Json rules = Json::array();
  for (const auto& [id, meaning] : used)
    rules.push_back({{"id", id}, {"shortDescription", sarif_message(meaning)}});
  Json invocation = {{"executionSuccessful", !analysis.run.limit}};
  const auto notify = [&](const char* level, std::string_view text) {
    invocation["toolExecutionNotifications"].push_back(
        {{"level", level}, {"message", sarif_message(text)}});
  };
  if (analysis.run.limit) notify("error", *analysis.run.limit);
  if (errors_left_out + notes_left_out > 0) {
    notify("warning", fmt::format("This file has the {} results of the highest rank. It left out "
                                  "{} and {}; --json has them all.",
                                  kMostResults, counted(errors_left_out, "possible error"),
                                  counted(notes_left_out, "unreachable expression")));
  }
  const Json run = {
      {"tool", {{"driver", {{"name", "aam"}, {"version", AAM_VERSION}, {"rules", rules}}}}},
      {"invocations", Json::array({invocation})},
      {"columnKind", "unicodeCodePoints"},
      {"results", results},
      {"properties", {{"machine", analysis.machine}, {"allocator", analysis.allocator}}}};
  return dump({{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"},
               {"version", "2.1.0"},
               {"runs", Json::array({run})}}) +
         '\n';
}

}  // namespace aam::reports
