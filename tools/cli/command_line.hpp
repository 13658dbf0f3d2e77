// The `aam` command, as a function.
#pragma once

#include <istream>
#include <ostream>
#include <string>
#include <vector>

#include "aam/tools/commands/console.hpp"

namespace aam::cli {

// Returns the exit code. `arguments` do not include the name of the command.
int run_command_line(const std::vector<std::string>& arguments, const Console& console);

}  // namespace aam::cli
