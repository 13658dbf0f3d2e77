// What is said apart from the failures: what a tool lacks, how its accepted findings stand, and
// remarks on it.
#pragma once

#include <ostream>

#include "aam/oracle/domains/remarks.hpp"
#include "aam/properties/outside/probe.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::reports {

struct ToolNotes {
  std::optional<properties::Probed> probed = {};
  std::optional<std::uint64_t> known = {};  // failures that --known accepts
  std::vector<std::string> fixed = {};      // its files that no longer fail
  std::vector<domains::Remark> remarks = {};
};

void print_notes(std::ostream& out, const ToolNotes& notes);
// The fields to add to a report.
Json to_json(const ToolNotes& notes);

}  // namespace aam::reports
