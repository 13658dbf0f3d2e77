// What is said apart from the failures: what a tool lacks, and how its accepted findings stand.
#pragma once

#include <ostream>

#include "aam/properties/outside/probe.hpp"
#include "aam/tools/reports/json.hpp"

namespace aam::reports {

struct ToolNotes {
  std::optional<properties::Probed> probed = {};
  std::optional<std::uint64_t> known = {};  // failures that --known accepts
  std::vector<std::string> fixed = {};      // its files that no longer fail
};

void print_notes(std::ostream& out, const ToolNotes& notes);
// The fields to add to a report.
Json to_json(const ToolNotes& notes);

}  // namespace aam::reports
