// The check of --baseline, which holds the present analysis of each program to a stored one.
#pragma once

#include <filesystem>
#include <mutex>

#include "aam/oracle/outside/tool.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/commands/subject_options.hpp"
#include "aam/tools/stores/baseline.hpp"

namespace aam::cli {

class BaselineCheck {
 public:
  // Reads the file of --baseline, which need not exist yet if it is to be updated.
  BaselineCheck(const std::string& path, bool is_updated, const SubjectOptions& arguments);

  // No fact is less precise than the stored one.
  const properties::Property& property() const { return property_; }
  // Stores what was checked, and keeps the other entries. False, with a message, if it cannot.
  bool update(std::ostream& err);

 private:
  oracle::Verdict judge(oracle::Subject& subject, const Allocator& allocator);

  std::filesystem::path path_;
  bool is_updated_;
  std::string machine_;
  std::optional<outside::Tool> analyzer_;
  properties::Property property_;
  BaselineEntries stored_;
  std::mutex mutex_;
  BaselineEntries latest_;
};

}  // namespace aam::cli
