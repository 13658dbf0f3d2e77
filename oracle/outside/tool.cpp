#include "aam/oracle/outside/tool.hpp"

#include <fmt/core.h>

#include <cstring>
#include <filesystem>
#include <fstream>

#include "aam/oracle/explain/describe.hpp"

namespace aam::outside {
namespace {

// A folder, since a tool may leave files of its own beside the program.
class Scratch {
 public:
  Scratch() : folder(std::filesystem::temp_directory_path() / "aam-XXXXXX") {
    if (mkdtemp(folder.data()) == nullptr)
      throw std::system_error(errno, std::generic_category(), "cannot make " + folder);
  }
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch() {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  }

  std::string folder;
};

std::string without(std::string_view text, std::string_view part) {
  std::string rest;
  for (std::size_t at = 0; (at = text.find(part)) != std::string::npos;
       text.remove_prefix(at + part.size()))
    rest += text.substr(0, at);
  return rest.append(text);
}

}  // namespace

std::string last_words(std::string_view err) {
  constexpr std::size_t kMost = 200;
  err = err.substr(0, err.find_last_not_of(" \t\r\n") + 1);
  if (err.empty()) return "";
  err.remove_prefix(err.rfind('\n') + 1);
  return ", saying: " + oracle::printable(err, kMost);
}

Finished Tool::run(std::string_view program, std::string_view input) const {
  const Scratch scratch;
  const std::string path = scratch.folder + "/program.scm";
  if (!(std::ofstream(path, std::ios::binary) << program << std::flush))
    throw std::system_error(errno, std::generic_category(), "cannot write " + path);
  Finished finished = run_process(command.words_for(path), input, limits);
  for (std::string* text : {&finished.out, &finished.err})
    *text = without(*text, scratch.folder + '/');
  return finished;
}

std::optional<oracle::Verdict> Tool::misbehaviour(const Finished& finished) const {
  const auto fail = [&](const char* symptom, const std::string& what) {
    return oracle::Verdict::fail(name + ' ' + what, {}, symptom);
  };
  switch (finished.ending) {
    case Finished::Ending::kSignalled:
      return fail(kCrash, fmt::format("crashed with signal {} ({}){}", finished.code,
                                      strsignal(finished.code), last_words(finished.err)));
    case Finished::Ending::kTimedOut:
      return fail(kHang, fmt::format("hung: it timed out after {} s (--timeout)", limits.seconds));
    case Finished::Ending::kFlooded:
      return fail(kFlood,
                  fmt::format("flooded its output with over {} MB", limits.output_bytes >> 20U));
    case Finished::Ending::kExited: break;
  }
  if (finished.code == 0) return std::nullopt;
  return fail(kErrorExit,
              fmt::format("exited with status {}{}", finished.code, last_words(finished.err)));
}

}  // namespace aam::outside
