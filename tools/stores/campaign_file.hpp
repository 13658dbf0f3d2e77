// How far a campaign has got, and all that it has found: one small file for each shard.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "aam/properties/engine/fuzz.hpp"

namespace aam::cli {

struct StoredCampaign {
  std::string id;       // a digest of what decides its cases, and of `options`
  std::string options;  // for replay commands. They are shown, and never run.
  std::uint64_t seed = 0;
  properties::Shard shard = {};
  std::vector<properties::Tested> tested = {};
  std::uint64_t cases = 0;    // that it is to reach, over all shards; 0 if that is not known
  std::string left_out = {};  // the words that a tool is not to be given, with spaces between
};

// With nothing tested yet.
StoredCampaign stored_as(const properties::Campaign& campaign, const std::string& options,
                         std::span<const std::string> globs);

// Campaigns and their shards have different names, so they can share a folder.
std::string campaign_file_name(const StoredCampaign& campaign);
bool is_campaign_file(const std::filesystem::path& path);

std::string campaign_text(const StoredCampaign& campaign);
// Throws InputError.
StoredCampaign read_campaign(const Source& source);

}  // namespace aam::cli
