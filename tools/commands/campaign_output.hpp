// What fuzz and merge print: each finding as it comes, and then the report.
#pragma once

#include "aam/tools/commands/commands.hpp"
#include "aam/tools/stores/saved_cases.hpp"

namespace aam::cli {

// Adds the finding, and prints its case if that is new and the output is not JSON.
void announce(const properties::Counterexample& finding, SavedCases& saved,
              const VerdictOptions& arguments, const Console& console);
// Each finding, in the order in which one run would have made them.
void announce_all(std::span<const properties::Tested> tested, SavedCases& saved,
                  const VerdictOptions& arguments, const Console& console);

// Prints the report in each form that was asked for. `console` is where - leads.
Exit report_campaign(reports::FuzzReport report, const VerdictOptions& arguments,
                     const Console& console);

}  // namespace aam::cli
