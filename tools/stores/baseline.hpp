// The file of --baseline: the facts of an earlier analysis of each program.
#pragma once

#include <map>
#include <string>

#include "aam/oracle/outside/claims.hpp"
#include "aam/oracle/outside/realign.hpp"

namespace aam::cli {

struct BaselineEntry {
  std::string analysis;  // such as "worklist under 0cfa"
  outside::Texts texts;  // so that facts can follow their code when it moves
  outside::Claims claims;
};
// By the path from the baseline's own folder.
using BaselineEntries = std::map<std::string, BaselineEntry>;

// Throws InputError.
BaselineEntries read_baseline(const Source& source);
std::string baseline_text(const BaselineEntries& entries);

}  // namespace aam::cli
