// Finding programs, and writing results.
#pragma once

#include <filesystem>
#include <optional>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

namespace aam::cli {

// By the extension.
bool is_program(const std::filesystem::path& path);
bool is_spec(const std::filesystem::path& path);

// Folders are searched, in the order of their names. Any other path is kept as it is.
std::vector<std::string> files_under(const std::vector<std::string>& paths,
                                     bool (*is_wanted)(const std::filesystem::path&));
// Programs and specifications.
std::vector<std::string> programs_under(const std::vector<std::string>& paths);

// The one with the same name and that extension, if there is one.
std::optional<std::string> file_beside(const std::filesystem::path& path, const char* extension);

// The file is whole or not there, whatever happens. Throws std::system_error.
void write_atomically(const std::filesystem::path& path, std::string_view text);
// The same, but says why on `err` and returns false.
bool try_to_write(const std::filesystem::path& path, std::string_view text, std::ostream& err);

}  // namespace aam::cli
