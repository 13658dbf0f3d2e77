// aam merge.
#include <fmt/format.h>

#include <algorithm>

#include "aam/tools/commands/campaign_output.hpp"
#include "aam/tools/stores/campaign_file.hpp"
#include "aam/tools/stores/files.hpp"

namespace aam::cli {
namespace {

struct MergeOptions : VerdictOptions {
  std::vector<std::string> paths;
  std::optional<std::string> out;

  void declare(const OptionList& add) {
    add.option("PATH", "", paths, "Campaign files, and folders to search for them").required();
    add.option("--out", "DIR", out, "Store the whole, and its cases, here");
    add_json(add);
    add_verdicts(add);
  }
};

using Parts = std::map<std::uint64_t, StoredCampaign>;

std::uint64_t cases_in(const StoredCampaign& campaign) {
  std::uint64_t total = 0;
  for (const properties::Tested& tested : campaign.tested) total += tested.tally.total();
  return total;
}

// A property that has failed may have been stopped there, by --fail-fast.
bool falls_short(const StoredCampaign& part) {
  return std::ranges::any_of(part.tested, [&](const properties::Tested& tested) {
    return tested.findings.empty() && tested.tally.total() < part.shard.share_of(part.cases);
  });
}

// A shard that is given twice counts once, as far as it got.
Parts read_parts(const std::vector<std::string>& paths) {
  const std::vector<std::string> files = files_under(paths, is_campaign_file);
  if (files.empty())
    throw std::invalid_argument("there is no campaign there; aam fuzz --out DIR stores one");
  Parts parts;
  for (const std::string& file : files) {
    StoredCampaign part = read_campaign(load_source(file));
    const StoredCampaign& first = parts.empty() ? part : parts.begin()->second;
    const auto property = &properties::Tested::property;
    if (part.id != first.id ||
        !std::ranges::equal(part.tested, first.tested, {}, property, property)) {
      throw std::invalid_argument(fmt::format(
          "{} and {} are of different campaigns: the seed, properties, inputs or options differ",
          files[0], file));
    }
    if (part.shard.count != first.shard.count) {
      throw std::invalid_argument(
          fmt::format("{} is one of {} shards and {} one of {}, so they would overlap", files[0],
                      first.shard.count, file, part.shard.count));
    }
    StoredCampaign& kept = parts[part.shard.number];
    if (cases_in(part) >= cases_in(kept)) kept = std::move(part);
  }
  return parts;
}

StoredCampaign joined(const Parts& parts) {
  StoredCampaign whole = parts.begin()->second;
  whole.shard = {};
  for (auto part = std::next(parts.begin()); part != parts.end(); ++part) {
    whole.cases = std::min(whole.cases, part->second.cases);
    for (std::size_t i = 0; i < whole.tested.size(); ++i)
      whole.tested[i].add(part->second.tested[i]);
  }
  return whole;
}

// Whether together they ran the first so many cases, which is what one run could go on from.
bool leaves_no_gap(const Parts& parts, const StoredCampaign& whole) {
  for (const auto& [number, part] : parts) {
    for (std::size_t i = 0; i < whole.tested.size(); ++i) {
      if (part.tested[i].tally.total() != part.shard.share_of(whole.tested[i].tally.total()))
        return false;
    }
  }
  return true;
}

Exit merge_command(const MergeOptions& arguments, const Console& console) {
  const Parts parts = read_parts(arguments.paths);
  const StoredCampaign whole = joined(parts);
  const std::uint64_t count = parts.begin()->second.shard.count;
  std::vector<std::uint64_t> missing;
  for (std::uint64_t number = 1; number <= count && missing.size() < 20; ++number) {
    if (!parts.contains(number)) missing.push_back(number);
  }
  bool is_whole = missing.empty();
  if (!is_whole)
    console.err << fmt::format("aam: warning: {} of the {} shards {} missing: {}\n",
                               count - parts.size(), count,
                               count - parts.size() == 1 ? "is" : "are", fmt::join(missing, ", "));

  const auto is_uneven = [&](const auto& part) { return part.second.cases != whole.cases; };
  if (std::ranges::any_of(parts, is_uneven))
    console.err << "aam: warning: the shards were not all given the same --cases\n";
  for (const auto& [number, part] : parts) {
    if (!falls_short(part)) continue;
    console.err << fmt::format("aam: warning: shard {} has not reached --cases\n", number);
    is_whole = false;
  }

  const auto store = [&](const StoredCampaign& campaign) {
    const auto path = std::filesystem::path(*arguments.out) / campaign_file_name(campaign);
    // It may have been resumed there since an earlier merge.
    if (std::error_code error;
        exists(path, error) && cases_in(read_campaign(load_source(path))) > cases_in(campaign)) {
      console.err << "aam: warning: " << path.string() << " has gone further, and is kept\n";
    } else {
      is_whole &= try_to_write(path, campaign_text(campaign), console.err);
    }
  };
  if (arguments.out && is_whole && leaves_no_gap(parts, whole)) {
    store(whole);
  } else if (arguments.out) {
    for (const auto& part : parts) store(part.second);
  }
  SavedCases saved(arguments.out, whole.options, console.err);
  announce_all(whole.tested, saved, arguments, console);
  const Exit code = report_campaign({.tested = whole.tested,
                                     .cases = saved.cases(),
                                     .seed = whole.seed,
                                     .left_out = whole.left_out},
                                    arguments, console);
  return code == Exit::kDone && !is_whole ? Exit::kLimit : code;
}

}  // namespace

Subcommand merge_subcommand() {
  return {"merge", merge_command, "Join the shards of a campaign into one report", R"(
  aam merge part-1 part-2 --out whole --html whole.html)"};
}

}  // namespace aam::cli
