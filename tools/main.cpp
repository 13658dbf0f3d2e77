#include <unistd.h>

#include <csignal>
#include <cstdlib>
#include <iostream>

#include "aam/tools/cli/command_line.hpp"
#include "aam/tools/cli/heap_tuning.hpp"
#include "aam/tools/reports/colour.hpp"

int main(int argc, char** argv) {
  const std::string_view command = argc > 1 ? argv[1] : "";
  aam::cli::tune_heap(/*has_one_worker=*/command == "analyze" || command == "run" ||
                      command == "bench" || command == "limp" || command == "contracts");
  std::ios::sync_with_stdio(false);
  // A file that grows past its limit is then an error like a full disk, and not the end of us.
  std::signal(SIGXFSZ, SIG_IGN);
  const auto setting = [](const char* name) {
    const char* value = std::getenv(name);
    return std::string_view(value != nullptr ? value : "");
  };
  const bool is_terminal = isatty(STDOUT_FILENO) != 0;
  const bool takes_escapes = setting("TERM") != "dumb";
  aam::reports::use_colour(std::cout, is_terminal && takes_escapes && setting("NO_COLOR").empty());
  return aam::cli::run_command_line(
      {argv + 1, argv + argc},
      {std::cin, std::cout, std::cerr, is_terminal, takes_escapes && isatty(STDERR_FILENO) != 0});
}
