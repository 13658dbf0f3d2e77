#include "aam/tools/stores/baseline.hpp"

#include "aam/tools/reports/claims_json.hpp"

namespace aam::cli {
namespace {

constexpr std::uint64_t kBaselineFormat = 1;
constexpr const char* kBaselineKind = "aam-baseline";

}  // namespace

BaselineEntries read_baseline(const Source& source) {
  const outside::JsonInput json(source);
  json.expect_format(kBaselineKind, kBaselineFormat);
  BaselineEntries entries;
  for (const outside::JsonInput& entry : json["programs"].items()) {
    outside::Texts texts = {{"", entry["text"].text()}};
    if (const auto parts = entry.find("parts")) {
      for (const outside::JsonInput& part : parts->items())
        texts[part["file"].text()] = part["text"].text();
    }
    entries[entry["file"].text()] = {entry["analysis"].text(), texts, outside::read_claims(entry)};
  }
  return entries;
}

std::string baseline_text(const BaselineEntries& entries) {
  reports::Json programs = reports::Json::array();
  for (const auto& [file, entry] : entries) {
    programs.push_back(
        {{"file", file}, {"analysis", entry.analysis}, {"text", entry.texts.at("")}});
    for (const auto& [name, text] : entry.texts) {
      if (!name.empty()) programs.back()["parts"].push_back({{"file", name}, {"text", text}});
    }
    programs.back().update(reports::to_json(entry.claims));
  }
  return reports::dump_lines(
      {{"format", kBaselineFormat}, {"kind", kBaselineKind}, {"programs", programs}}, 4);
}

}  // namespace aam::cli
