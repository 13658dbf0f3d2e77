// Possible errors and dead code in SARIF 2.1.0, which code-scanning services and editors read.
#include <fmt/core.h>

#include <cctype>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/explain/source_facts.hpp"
#include "aam/tools/reports/analysis_report.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::reports {
namespace {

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

Json code_flow(const Program& program, const oracle::Reason& reason) {
  Json steps = Json::array();
  for (const auto& step : reason.steps) {
    Json location = sarif_location(program, step.position);
    location["message"] = sarif_message(step.how);
    steps.push_back(
        {{"location", location}, {"importance", step.is_merged ? "essential" : "important"}});
  }
  return {{"message", sarif_message(oracle::describe(program, reason.value))},
          {"threadFlows", Json::array({{{"locations", steps}}})}};
}

void add_evidence(const Analysis& analysis, const oracle::SourceFacts::Error& error, Json& result) {
  constexpr std::size_t kMostFlows = 4;
  constexpr double kPriorities[] = {100, 75, 25};
  const oracle::Rank rank = analysis.ranking.of(error);
  result["rank"] = kPriorities[static_cast<std::size_t>(rank)];
  result["properties"] = {{"rank", name_of(rank)}};
  if (analysis.explainer == nullptr || analysis.explainer->is_tired()) return;
  for (const auto& reason : analysis.explainer->of_error(error.position, error.kind, kMostFlows))
    result["codeFlows"].push_back(code_flow(analysis.program, reason));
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
  for (const auto& error : findings.errors) {
    const std::string_view kind = kind_name(error.kind);
    used[kind] = fmt::format("An error of the kind {} may occur.", kind);
    add(kind, "warning", error.position, error.message);
    add_evidence(analysis, error, results.back());
  }
  for (const Position position : analysis.run.limit ? std::set<Position>() : findings.unreachable) {
    used["unreachable"] = "No run reaches the expression.";
    add("unreachable", "note", position, "this is never reached");
  }

  Json rules = Json::array();
  for (const auto& [id, meaning] : used)
    rules.push_back({{"id", id}, {"shortDescription", sarif_message(meaning)}});
  Json invocation = {{"executionSuccessful", !analysis.run.limit}};
  if (analysis.run.limit) {
    const Json notification = {{"level", "error"}, {"message", sarif_message(*analysis.run.limit)}};
    invocation["toolExecutionNotifications"] = Json::array({notification});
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
