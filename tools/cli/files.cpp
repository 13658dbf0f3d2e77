#include "aam/tools/cli/files.hpp"

#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <fstream>
#include <memory>

#include "aam/reference/syntax/source.hpp"
#include "aam/reference/syntax/unicode.hpp"

namespace aam::cli {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void system_failure(int error, const std::string& what) {
  throw std::system_error(error, std::generic_category(), what);
}

struct Close {
  void operator()(std::FILE* file) const { std::fclose(file); }
};

}  // namespace

bool is_program(const fs::path& path) {
  const std::string extension = to_lower(path.extension().string());
  return extension == ".scm" || extension == ".sch" || extension == ".ss";
}

bool is_spec(const fs::path& path) { return to_lower(path.extension().string()) == ".limp"; }

std::vector<std::string> programs_under(const std::vector<std::string>& paths) {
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
      if ((is_program(entry->path()) || is_spec(entry->path())) && !is_hidden &&
          !entry->is_directory(ignored) && !entry->is_other(ignored))
        files.push_back(entry->path().string());
    }
    if (error) throw InputError({path, ""}, {}, "cannot search the folder: " + error.message());
    std::sort(files.begin() + first, files.end());
  }
  return files;
}

void write_atomically(const fs::path& path, std::string_view text) {
  if (path.has_parent_path()) fs::create_directories(path.parent_path());
  const fs::path partial = path.string() + "." + std::to_string(getpid()) + ".part";
  std::ofstream file(partial, std::ios::binary);
  file << text;
  file.close();
  if (file) return fs::rename(partial, path);
  const int error = errno;
  std::error_code ignored;
  fs::remove(partial, ignored);
  system_failure(error, "cannot write " + path.string());
}

std::string draw_as_svg(const std::string& dot) {
  const std::unique_ptr<std::FILE, Close> input(std::tmpfile());
  const std::unique_ptr<std::FILE, Close> output(std::tmpfile());
  if (!input || !output || std::fputs(dot.c_str(), input.get()) < 0 ||
      std::fseek(input.get(), 0, SEEK_SET) != 0) {
    system_failure(errno, "cannot write a temporary file");
  }
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(input.get()), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(output.get()), STDOUT_FILENO);
  std::string command = "dot";
  std::string format = "-Tsvg";
  const std::array<char*, 3> words = {command.data(), format.data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, words[0], &actions, nullptr, words.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) system_failure(error, "SVG needs the dot command of Graphviz (package graphviz)");
  int status = 0;
  if (waitpid(child, &status, 0) != child || status != 0)
    system_failure(EIO, "dot could not draw the graph");

  std::string svg;
  std::rewind(output.get());
  for (int byte = std::fgetc(output.get()); byte != EOF; byte = std::fgetc(output.get()))
    svg += static_cast<char>(byte);
  return svg;
}

}  // namespace aam::cli
