#include <poll.h>
#include <unistd.h>

#include <chrono>

#include <iostream>

#include "aam/tools/commands/commands.hpp"

#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"

namespace aam::cli {
namespace {

// A pipe or a terminal may stay silent past the deadline.
void await_input(const Console& console) {
  constexpr int kMillisecondsBetweenChecks = 50;
  if (&console.in != &std::cin || console.in.rdbuf()->in_avail() != 0) return;
  console.out.flush();
  for (pollfd input{STDIN_FILENO, POLLIN, 0}; poll(&input, 1, kMillisecondsBetweenChecks) == 0;)
    Deadline::check();
}

// Takes whole lines, and a good deal of whatever has arrived, since a datum is read again for each
// arrival.
bool read_more(const Console& console, std::string& text) {
  const std::size_t before = text.size();
  std::streambuf& in = *console.in.rdbuf();
  while (console.in.good()) {
    await_input(console);
    LengthyWork::spend(1);
    const int byte = in.sbumpc();
    if (byte == EOF) {
      console.in.setstate(std::ios::eofbit);
      break;
    }
    text += static_cast<char>(byte);
    if (byte == '\n' && (in.in_avail() <= 0 || text.size() > 2 * before + 4096)) break;
  }
  return text.size() > before;
}

}  // namespace

void show_the_system(Host& host, const ProgramOptions& arguments, const Console& console) {
  if (!arguments.input_file)
    host.more_input = [&console](std::string& text) { return read_more(console, text); };
  host.error_output = [&console](std::string_view text) { console.err << text; };
  host.clock = [] {
    return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch())
        .count();
  };
  host.command_line = {arguments.paths[0]};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (const std::size_t sign = text.find('='); sign != std::string::npos)
      host.environment.emplace(text.substr(0, sign), text.substr(sign + 1));
  }
}

}  // namespace aam::cli
