// From --interpreter, --analyzer, --supports and --without to what they stand for.
#pragma once

#include <string>

#include "aam/properties/outside/subjects.hpp"
#include "aam/tools/commands/commands.hpp"

namespace aam::cli {

// Throws std::invalid_argument.
outside::Tool tool_for(std::string name, const std::string& command, const Arguments& arguments);
properties::OutsideSubjects outside_subjects(const Arguments& arguments);

// Those options and the limits on steps, states and time, as a shell would need them.
std::string replay_options(const Arguments& arguments);

}  // namespace aam::cli
