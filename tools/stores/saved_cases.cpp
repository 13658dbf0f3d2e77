#include "aam/tools/stores/saved_cases.hpp"

#include <algorithm>

#include "aam/properties/engine/case_file.hpp"
#include "aam/tools/stores/files.hpp"

namespace aam::cli {

const reports::SavedCase* SavedCases::add(const properties::Counterexample& finding) {
  const auto group = std::ranges::find_if(cases_, [&](const reports::SavedCase& saved) {
    return have_one_cause(saved.counterexample, finding);
  });
  if (group != cases_.end()) {
    group->duplicates.push_back(finding.program);
    return nullptr;
  }
  save(cases_.emplace_back(reports::SavedCase{finding, "", options_}));
  return &cases_.back();
}

void SavedCases::save_again() {
  for (reports::SavedCase& saved : cases_) {
    if (saved.path.empty()) save(saved);
  }
}

// A case that cannot be saved is still reported, with a replay command that needs no file.
void SavedCases::save(reports::SavedCase& saved) const {
  if (!folder_) return;
  const std::filesystem::path path = *folder_ / case_file_name(saved.counterexample);
  if (try_to_write(path, case_file_text(saved.counterexample), err_)) saved.path = path.string();
}

}  // namespace aam::cli
