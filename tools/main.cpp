#include <unistd.h>

#include <iostream>

#include "aam/tools/cli/command_line.hpp"

int main(int argc, char** argv) {
  std::ios::sync_with_stdio(false);
  return aam::cli::run_command_line({argv + 1, argv + argc},
                                    {std::cin, std::cout, std::cerr, isatty(STDOUT_FILENO) != 0});
}
