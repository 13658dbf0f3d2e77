// The facts of an earlier analysis of each program, to which `aam check` holds the present one.
#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <string>

#include "aam/oracle/outside/claims.hpp"
#include "aam/oracle/outside/tool.hpp"
#include "aam/tools/cli/commands.hpp"

namespace aam::cli {

struct BaselineEntry {
  std::string analysis;  // such as "worklist under 0cfa"
  std::string text;      // so that facts can follow their code when it moves
  outside::Claims claims;
};
// By the path from the baseline's own folder.
using BaselineEntries = std::map<std::string, BaselineEntry>;

// Throws InputError.
BaselineEntries read_baseline(const Source& source);
std::string baseline_text(const BaselineEntries& entries);

class Baseline {
 public:
  // Reads the file of --baseline, which need not exist yet if it is to be updated.
  explicit Baseline(const Arguments& arguments);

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
