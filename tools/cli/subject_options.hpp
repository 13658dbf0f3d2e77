// From --interpreter, --analyzer, --supports and --without to what they stand for.
#pragma once

#include <string>

#include "aam/properties/outside/subjects.hpp"
#include "aam/tools/cli/commands.hpp"

namespace aam::cli {

// Throws std::invalid_argument.
properties::OutsideSubjects outside_subjects(const Arguments& arguments);

// Those options and the limits, as a shell would need them to come to the same verdict.
std::string replay_options(const Arguments& arguments);

}  // namespace aam::cli
