// The `aam` command, as a function.
#pragma once

#include <istream>
#include <ostream>
#include <string>
#include <vector>

namespace aam::cli {

struct Console {
  std::istream& in;
  std::ostream& out;
  std::ostream& err;
  bool is_terminal = false;     // a person is watching `out`
  bool shows_progress = false;  // `err` can rewrite a line
};

// Returns the exit code. `arguments` do not include the name of the command.
int run_command_line(const std::vector<std::string>& arguments, const Console& console);

}  // namespace aam::cli
