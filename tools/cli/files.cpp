#include "aam/tools/cli/files.hpp"

#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "aam/oracle/outside/process.hpp"
#include "aam/reference/syntax/source.hpp"
#include "aam/reference/syntax/unicode.hpp"

namespace aam::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void system_failure(int error, const std::string& what) {
  throw std::system_error(error, std::generic_category(), what);
}

// The error, or 0.
int write_whole(const fs::path& path, std::string_view text, bool must_reach_the_disk) {
  std::FILE* file = std::fopen(path.c_str(), "wbe");
  if (file == nullptr) return errno;
  const bool is_written = (text.empty() || std::fwrite(text.data(), text.size(), 1, file) == 1) &&
                          std::fflush(file) == 0 &&
                          (!must_reach_the_disk || fsync(fileno(file)) == 0);
  const int error = is_written ? 0 : errno;
  return std::fclose(file) != 0 && error == 0 ? errno : error;
}

}  // namespace

bool is_program(const fs::path& path) {
  const std::string extension = to_lower(path.extension().string());
  return extension == ".scm" || extension == ".sch" || extension == ".ss";
}

bool is_spec(const fs::path& path) { return to_lower(path.extension().string()) == ".limp"; }

std::vector<std::string> files_under(const std::vector<std::string>& paths,
                                     bool (*is_wanted)(const fs::path&)) {
  std::vector<std::string> files;
  for (const std::string& path : paths) {
    std::error_code error;
    if (!fs::is_directory(path, error)) {
      files.push_back(path);
      continue;
    }
    const auto first = static_cast<std::ptrdiff_t>(files.size());
    for (fs::recursive_directory_iterator entry(path, error), end; !error && entry != end;
         entry.increment(error)) {
      std::error_code ignored;
      const bool is_hidden = entry->path().filename().string().starts_with('.');
      if (is_wanted(entry->path()) && !is_hidden && !entry->is_directory(ignored) &&
          !entry->is_other(ignored))
        files.push_back(entry->path().string());
    }
    if (error) throw InputError({path, ""}, {}, "cannot search the folder: " + error.message());
    std::sort(files.begin() + first, files.end());
  }
  return files;
}

std::vector<std::string> programs_under(const std::vector<std::string>& paths) {
  return files_under(paths, [](const fs::path& path) { return is_program(path) || is_spec(path); });
}

void write_atomically(const fs::path& path, std::string_view text) {
  std::error_code error;
  const auto fail = [&](int number) { system_failure(number, "cannot write " + path.string()); };
  // A device or a pipe is written to, and a link is followed. Neither is replaced.
  if (fs::is_other(path, error)) {
    if (const int number = write_whole(path, text, false)) fail(number);
    return;
  }
  const fs::path target = fs::exists(path, error) ? fs::canonical(path) : path;
  if (target.has_parent_path() && !fs::create_directories(target.parent_path(), error) && error)
    fail(error.value());
  const fs::path partial = target.string() + "." + std::to_string(getpid()) + ".part";
  int number = write_whole(partial, text, true);
  if (number == 0 && std::rename(partial.c_str(), target.c_str()) != 0) number = errno;
  if (number == 0) return;
  fs::remove(partial, error);
  fail(number);
}

bool try_to_write(const fs::path& path, std::string_view text, std::ostream& err) {
  try {
    write_atomically(path, text);
    return true;
  } catch (const std::system_error& error) {
    err << "aam: error: " << error.what() << '\n';
    return false;
  }
}

std::string draw_as_svg(const std::string& dot) {
  try {
    const auto drawn =
        outside::run_process({"dot", "-Tsvg"}, dot, {.seconds = 0, .output_bytes = SIZE_MAX});
    if (!drawn.succeeded()) system_failure(EIO, "dot could not draw the graph");
    return drawn.out;
  } catch (const std::invalid_argument&) {
    system_failure(ENOENT, "SVG needs the dot command of Graphviz (package graphviz)");
  }
}

}  // namespace aam::cli
