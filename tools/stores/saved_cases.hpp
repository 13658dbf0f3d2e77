// The findings of a campaign, grouped by cause, with one of each group saved as a case file.
#pragma once

#include <filesystem>
#include <ostream>

#include "aam/tools/reports/fuzz_report.hpp"

namespace aam::cli {

class SavedCases {
 public:
  // With no folder, nothing is saved. `options` go into replay commands.
  SavedCases(std::optional<std::filesystem::path> folder, std::string options, std::ostream& err)
      : folder_(std::move(folder)), options_(std::move(options)), err_(err) {}

  // Null if it joins a group that there already was.
  const reports::SavedCase* add(const properties::Counterexample& finding);
  std::span<const reports::SavedCase> cases() const { return cases_; }
  // For cases that a full disk turned away.
  void save_again();

 private:
  void save(reports::SavedCase& saved) const;

  std::optional<std::filesystem::path> folder_;
  std::string options_;
  std::ostream& err_;
  std::vector<reports::SavedCase> cases_;
};

}  // namespace aam::cli
