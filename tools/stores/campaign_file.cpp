#include "aam/tools/stores/campaign_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <boost/algorithm/hex.hpp>

#include "aam/oracle/explain/describe.hpp"
#include "aam/oracle/outside/json_input.hpp"
#include "aam/tools/reports/json.hpp"
#include "aam/tools/stores/campaign_name.hpp"

namespace aam::cli {
namespace {

using outside::JsonInput;
using properties::Counterexample;
using properties::Tested;
using reports::Json;

constexpr std::uint64_t kCampaignFormat = 1;
constexpr const char* kCampaignKind = "aam-campaign";

// The plain counts of a property, by their names in the file.
template <typename Record>
auto counts_of(Record& tested) {
  return std::array{std::pair("nodes", &tested.nodes),
                    std::pair("most_nodes", &tested.most_nodes),
                    std::pair("merged", &tested.merged_cases),
                    std::pair("steps", &tested.exercised.steps),
                    std::pair("answers", &tested.exercised.answers),
                    std::pair("exact_answers", &tested.exercised.exact_answers),
                    std::pair("finer", &tested.precision.finer),
                    std::pair("same", &tested.precision.same),
                    std::pair("coarser", &tested.precision.coarser),
                    std::pair("incomparable", &tested.precision.incomparable)};
}

Json finding_json(const Counterexample& finding) {
  Json rows = Json::array();
  for (const auto& row : finding.traces.rows)
    rows.push_back({{"place", row.place}, {"left", row.left}, {"right", row.right}});
  return {{"case", finding.case_number},
          {"allocator", finding.allocator.name()},
          {"symptom", finding.symptom},
          {"program", finding.program},
          {"nodes", finding.nodes},
          {"detail", finding.detail},
          {"left", finding.traces.left},
          {"right", finding.traces.right},
          {"rows", rows}};
}

Counterexample read_finding(const JsonInput& json, const properties::Property* property) {
  const auto allocator = Allocator::parse(json["allocator"].text());
  if (!allocator) json["allocator"].refuse("is not an allocator");
  Counterexample finding{property,
                         *allocator,
                         json["program"].text(),
                         json["detail"].text(),
                         json["nodes"].number(),
                         json["symptom"].text(),
                         {json["left"].text(), json["right"].text()},
                         json["case"].number()};
  for (const JsonInput& row : json["rows"].items())
    finding.traces.add({row["place"].text(), row["left"].text(), row["right"].text()});
  return finding;
}

Json tested_json(const Tested& tested) {
  Json json = {{"property", tested.property->name}};
  json.update(reports::to_json(tested.tally));
  for (const auto& [name, count] : counts_of(tested)) json[name] = *count;
  json["fired"] = json["findings"] = Json::array();
  for (const Machine& machine : oracle::machines()) {
    const auto fired = tested.exercised.fired.find(&machine);
    if (fired != tested.exercised.fired.end())
      json["fired"].push_back(
          {{"machine", machine.name}, {"rules", fired->second & machine.rules}});
  }
  for (const Counterexample& finding : tested.findings)
    json["findings"].push_back(finding_json(finding));
  if (const oracle::Searched& searched = tested.exercised.searched; searched.inputs > 0) {
    json["searched"] = {{"inputs", searched.inputs},
                        {"met", searched.met},
                        {"cut", searched.cut},
                        {"rules", Json::array()}};
    for (const auto& [name, has_fired] : searched.rules)
      json["searched"]["rules"].push_back({{"name", name}, {"fired", has_fired}});
  }
  if (!tested.words.empty()) json["words"] = fmt::to_string(fmt::join(tested.words, " "));
  if (tested.known > 0) json["known"] = tested.known;
  for (const properties::KeptInput& input : tested.kept)
    json["kept"].push_back(
        {{"case", input.case_number}, {"choices", boost::algorithm::hex(input.choices)}});
  return json;
}

template <typename Entries>
const auto* entry_named(const Entries& entries, const JsonInput& name) {
  const auto found =
      std::ranges::find_if(entries, [&](const auto& one) { return one.name == name.text(); });
  if (found == entries.end())
    name.refuse(fmt::format("is {}, which this aam does not have", oracle::printable(name.text())));
  return &*found;
}

Tested read_tested(const JsonInput& json) {
  using enum oracle::Verdict::Kind;
  constexpr std::uint64_t kMostCases = std::uint64_t{1} << 40U;
  Tested tested{properties::find_property(json["property"].text())};
  if (tested.property == nullptr) entry_named(properties::catalogue(), json["property"]);
  for (const auto& [kind, name] :
       {std::pair(kPass, "passed"), std::pair(kFail, "failed"),
        std::pair(kInconclusive, "inconclusive"), std::pair(kSkipped, "skipped")})
    tested.tally.add(kind, json[name].number(0, kMostCases));
  for (const auto& [name, count] : counts_of(tested)) *count = json[name].number();
  for (const JsonInput& fired : json["fired"].items()) {
    const Machine* machine = entry_named(oracle::machines(), fired["machine"]);
    tested.exercised.fired[machine] = fired["rules"].number() & machine->rules;
  }
  for (const JsonInput& finding : json["findings"].items())
    tested.findings.push_back(read_finding(finding, tested.property));
  if (const auto searched = json.find("searched")) {
    tested.exercised.searched = {(*searched)["inputs"].number(), (*searched)["met"].number(),
                                 (*searched)["cut"].number()};
    for (const JsonInput& rule : (*searched)["rules"].items())
      tested.exercised.searched.rules[rule["name"].text()] = rule["fired"].boolean();
  }
  if (const auto known = json.find("known")) tested.known = known->number(0, tested.tally[kFail]);
  if (const auto words = json.find("words")) {
    const std::string all = ' ' + words->text() + ' ';
    for (const std::string_view word : kind_of(*tested.property).vocabulary()) {
      if (all.find(fmt::format(" {} ", word)) != std::string::npos) tested.words.insert(word);
    }
  }
  if (const auto kept = json.find("kept")) {
    for (const JsonInput& input : kept->items()) {
      try {
        tested.kept.push_back(
            {input["case"].number(), boost::algorithm::unhex(input["choices"].text())});
      } catch (const boost::algorithm::hex_decode_error&) {
        input["choices"].refuse("should be pairs of hexadecimal digits");
      }
    }
  }
  return tested;
}

}  // namespace

StoredCampaign stored_as(const properties::Campaign& campaign, const std::string& options,
                         std::span<const std::string> globs) {
  return {campaign_id(campaign, options, globs),    options, campaign.seed, campaign.shard, {},
          campaign.seconds > 0 ? 0 : campaign.cases};
}

std::string campaign_file_name(const StoredCampaign& campaign) {
  return fmt::format("campaign-{}-{}of{}.json", campaign.id, campaign.shard.number,
                     campaign.shard.count);
}

bool is_campaign_file(const std::filesystem::path& path) {
  return path.filename().string().starts_with("campaign-") && path.extension() == ".json";
}

std::string campaign_text(const StoredCampaign& campaign) {
  Json tested = Json::array();
  for (const Tested& one : campaign.tested) tested.push_back(tested_json(one));
  return reports::dump_lines({{"format", kCampaignFormat},
                              {"kind", kCampaignKind},
                              {"id", campaign.id},
                              {"seed", campaign.seed},
                              {"options", campaign.options},
                              {"shard", campaign.shard.number},
                              {"shards", campaign.shard.count},
                              {"cases", campaign.cases},
                              {"left_out", campaign.left_out},
                              {"tested", tested}},
                             2);
}

StoredCampaign read_campaign(const Source& source) {
  const JsonInput json(source);
  json.expect_format(kCampaignKind, kCampaignFormat);
  StoredCampaign campaign{json["id"].text(), json["options"].text(), json["seed"].number()};
  // It becomes part of a file name.
  if (campaign.id.size() != 12 ||
      campaign.id.find_first_not_of("0123456789abcdef") != std::string::npos)
    json["id"].refuse("should be 12 hexadecimal digits");
  campaign.shard.count = json["shards"].number(1, properties::Shard::kMost);
  campaign.shard.number = json["shard"].number(1, campaign.shard.count);
  if (const auto cases = json.find("cases")) campaign.cases = cases->number();
  if (const auto left_out = json.find("left_out")) campaign.left_out = left_out->text();
  for (const JsonInput& tested : json["tested"].items())
    campaign.tested.push_back(read_tested(tested));
  return campaign;
}

}  // namespace aam::cli
