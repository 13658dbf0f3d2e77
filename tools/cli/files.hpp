// Finding programs, and writing results.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace aam::cli {

// Folders are searched, in the order of their names. Anything else is taken to be a program.
std::vector<std::string> programs_under(const std::vector<std::string>& paths);

// The file is whole or not there, whatever happens. Throws std::system_error.
void write_atomically(const std::filesystem::path& path, std::string_view text);

// Has Graphviz's `dot` draw a graph. Throws std::system_error.
std::string draw_as_svg(const std::string& dot);

}  // namespace aam::cli
