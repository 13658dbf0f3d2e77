// The findings of a campaign, grouped, saved and shown as they come. For fuzz, merge and shrink.
#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "aam/tools/cli/campaign_file.hpp"
#include "aam/tools/cli/commands.hpp"
#include "aam/tools/reports/fuzz_report.hpp"

namespace aam::cli {

class CaseBook {
 public:
  // With no folder, nothing is saved. `options` go into replay commands.
  CaseBook(std::optional<std::filesystem::path> folder, std::string options, const Console& console)
      : folder_(std::move(folder)), options_(std::move(options)), console_(console) {}

  // Null if it joins a group that there already was.
  const reports::SavedCase* add(const properties::Counterexample& finding);
  // The same, and prints a case that is new unless the output is JSON.
  void announce(const properties::Counterexample& finding, const Arguments& arguments);
  // Each finding, in the order in which one run would have made them.
  void announce_all(std::span<const properties::Tested> tested, const Arguments& arguments);

  std::span<const reports::SavedCase> cases() const { return cases_; }
  // For cases that a full disk turned away.
  void save_again();

 private:
  void save(reports::SavedCase& saved) const;

  std::optional<std::filesystem::path> folder_;
  std::string options_;
  const Console& console_;
  std::vector<reports::SavedCase> cases_;
  std::map<std::string, std::size_t> groups_;
};

// Prints the report in each form that was asked for. `console` is where - leads.
Exit report_campaign(const reports::FuzzReport& report, const Arguments& arguments,
                     const Console& console);

}  // namespace aam::cli
