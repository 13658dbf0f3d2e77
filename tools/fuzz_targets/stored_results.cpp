// The files of `aam fuzz --out` and of `aam check --baseline`.
#include <sstream>

#include "aam/oracle/outside/realign.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/tools/commands/campaign_output.hpp"
#include "aam/tools/fuzz_targets/target.hpp"
#include "aam/tools/stores/baseline.hpp"
#include "aam/tools/stores/campaign_file.hpp"

namespace aam::fuzzing {
namespace {

void try_campaign(const Source& source) {
  const cli::StoredCampaign campaign = cli::read_campaign(source);
  const std::string text = campaign_text(campaign);
  require(campaign_text(cli::read_campaign({"again", text})) == text,
          "a campaign that is stored again is the same");
  std::stringstream stream;
  const cli::Console console{stream, stream, stream};
  cli::VerdictOptions arguments;
  arguments.html = arguments.junit = "-";
  cli::SavedCases saved(std::nullopt, campaign.options, console.err);
  announce_all(campaign.tested, saved, arguments, console);
  report_campaign({campaign.tested, saved.cases(), campaign.seed}, arguments, console);
  require(stream.str().find("<script") == std::string::npos, "no stored text becomes markup");
}

void try_baseline(const Source& source) {
  const cli::BaselineEntries entries = cli::read_baseline(source);
  const std::string text = baseline_text(entries);
  require(baseline_text(cli::read_baseline({"again", text})) == text,
          "a baseline that is stored again is the same");
  if (entries.empty()) return;
  cli::BaselineEntry before = entries.begin()->second;
  cli::BaselineEntry after = entries.rbegin()->second;
  with_deep_stack([&] { realign(before.texts, before.claims, after.texts, after.claims); });
}

}  // namespace

void try_input(const Source& source) {
  (source.text.find("aam-baseline") != std::string::npos ? try_baseline : try_campaign)(source);
}

}  // namespace aam::fuzzing
