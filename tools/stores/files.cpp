#include "aam/tools/stores/files.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <iostream>

#include "aam/reference/shared/base/source.hpp"
#include "aam/reference/shared/base/unicode.hpp"

namespace aam::cli {
namespace {

namespace fs = std::filesystem;

// These two give the error, or 0.
int write_to(std::FILE* file, std::string_view text) {
  const bool is_written = text.empty() || std::fwrite(text.data(), text.size(), 1, file) == 1;
  return is_written && std::fflush(file) == 0 ? 0 : errno;
}

int write_whole(const fs::path& path, std::string_view text, bool must_reach_the_disk) {
  std::FILE* file = std::fopen(path.c_str(), "wbe");
  if (file == nullptr) return errno;
  int error = write_to(file, text);
  if (error == 0 && must_reach_the_disk && fsync(fileno(file)) != 0) error = errno;
  return std::fclose(file) != 0 && error == 0 ? errno : error;
}

// As /dev/stdout is, even when that has been sent to a file.
std::FILE* standard_stream_at(const fs::path& path) {
  struct stat named {};
  struct stat open {};
  if (stat(path.c_str(), &named) != 0) return nullptr;
  for (std::FILE* stream : {stdout, stderr}) {
    if (fstat(fileno(stream), &open) == 0 && open.st_dev == named.st_dev &&
        open.st_ino == named.st_ino) {
      std::cout.flush();
      return stream;
    }
  }
  return nullptr;
}

// Where a chain of links ends, whether or not there is a file there.
fs::path followed(fs::path path) {
  std::error_code error;
  for (int links = 0; links < 40 && fs::is_symlink(path, error); ++links)
    path = path.parent_path() / fs::read_symlink(path);
  return path;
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

std::optional<std::string> file_beside(const fs::path& path, const char* extension) {
  const fs::path other = fs::path(path).replace_extension(extension);
  std::error_code error;
  if (path == "-" || other == path || !fs::is_regular_file(other, error)) return std::nullopt;
  return other.string();
}

void write_atomically(const fs::path& path, std::string_view text) {
  std::error_code error;
  const auto fail = [&](int number) {
    throw std::system_error(number, std::generic_category(), "cannot write " + path.string());
  };
  // A device, a pipe or our own output is written to, and a link is followed. None is replaced.
  std::FILE* const stream = standard_stream_at(path);
  if (stream != nullptr || fs::is_other(path, error)) {
    const int number = stream != nullptr ? write_to(stream, text) : write_whole(path, text, false);
    if (number != 0) fail(number);
    return;
  }
  const fs::path target = followed(path);
  if (fs::is_symlink(target, error)) fail(ELOOP);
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

}  // namespace aam::cli
