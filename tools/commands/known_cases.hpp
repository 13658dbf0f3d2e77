// --known: saved cases whose findings have been accepted.
#pragma once

#include "aam/properties/engine/case_file.hpp"
#include "aam/tools/commands/commands.hpp"
#include "aam/tools/commands/subject_options.hpp"
#include "aam/tools/reports/tool_notes.hpp"

namespace aam::cli {

// Runs each again. One that passes now is noted as fixed, and accepts nothing. Throws InputError.
std::vector<properties::Counterexample> still_known(const JudgingOptions& arguments,
                                                    const Console& console,
                                                    reports::ToolNotes& notes);

}  // namespace aam::cli
