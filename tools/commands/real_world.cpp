#include <unistd.h>

#include <chrono>

#include "aam/tools/commands/commands.hpp"

namespace aam::cli {
namespace {

// Takes a good deal of whatever has arrived, since a datum is read again for each arrival.
bool read_more(std::istream& in, std::string& text) {
  const std::size_t before = text.size();
  for (std::string line; std::getline(in, line);) {
    if (line.ends_with('\r')) line.pop_back();
    text += in.eof() ? line : line + '\n';
    if (in.rdbuf()->in_avail() <= 0 || text.size() > 2 * before + 4096) break;
  }
  return text.size() > before;
}

}  // namespace

void show_the_system(Host& host, const ProgramOptions& arguments, const Console& console) {
  if (!arguments.input_file)
    host.more_input = [&console](std::string& text) { return read_more(console.in, text); };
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
