#include "aam/oracle/outside/tool.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "aam/oracle/explain/describe.hpp"
#include "aam/reference/shared/base/unicode.hpp"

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

// Some tools complain on standard output.
std::string complaints_in(const Finished& finished) {
  constexpr std::size_t kMostBytes = 2000;
  const std::string end =
      finished.out.substr(finished.out.size() - std::min(finished.out.size(), kMostBytes));
  return !finished.err.empty() && to_lower(end).find("error") == std::string::npos
             ? finished.err
             : finished.err + '\n' + end;
}

Finished ask_a_server(const Tool& tool, const std::string& path) {
  std::unique_ptr<Server> server;
  if (const std::scoped_lock lock(tool.servers->mutex); !tool.servers->all.empty()) {
    server = std::move(tool.servers->all.back());
    tool.servers->all.pop_back();
  }
  if (!server) server = std::make_unique<Server>(tool.command.words());
  Finished finished = server->ask(path, tool.limits);
  const std::scoped_lock lock(tool.servers->mutex);
  if (server->is_alive()) tool.servers->all.push_back(std::move(server));
  return finished;
}

}  // namespace

std::string without(std::string_view text, std::string_view part) {
  std::string rest;
  for (std::size_t at = 0; (at = text.find(part)) != std::string::npos;
       text.remove_prefix(at + part.size()))
    rest += text.substr(0, at);
  return rest.append(text);
}

std::string last_words(std::string_view err) {
  constexpr std::size_t kMostBytes = 1U << 16U;
  // A backtrace may come before the cause or after it. Its lines are indented or numbered.
  const auto score = [](std::string_view line) {
    const std::string lower = to_lower(oracle::printable(line));
    const auto has = [&](std::initializer_list<const char*> words) {
      return std::ranges::any_of(
                 words, [&](const char* word) { return lower.find(word) != std::string::npos; })
                 ? 1
                 : 0;
    };
    return 2 * has({"error", "exception", "panic", "fault"}) +
           2 * has({"unbound", "undefined", "not bound", "wrong", "bad ", "invalid", "out of",
                    "must be", "expected", "not a ", "not the correct", "cannot"}) -
           (line.find_first_of(" \t0123456789") == 0 ? 3 : 0) -
           2 * has({"return to", "restart", "end of input"}) -
           3 * has({"backtrace", "traceback", "warning", "call history"});
  };
  std::string best;
  std::string heading;
  int best_score = std::numeric_limits<int>::min();
  for (err.remove_prefix(err.size() - std::min(err.size(), kMostBytes)); !err.empty();) {
    const std::string_view whole = err.substr(0, err.find('\n'));
    err.remove_prefix(std::min(whole.size() + 1, err.size()));
    const std::string_view line = whole.substr(0, whole.find_last_not_of(" \t\r") + 1);
    if (line.empty()) continue;
    // "Error:" alone says nothing, so it goes with the next line.
    const std::string joined = std::exchange(heading, "") + std::string(line);
    if (line.ends_with(':') && score(line) > 0) heading = std::string(line) + ' ';
    if (score(joined) >= best_score) std::tie(best, best_score) = std::pair(joined, score(joined));
  }
  return best.empty() ? "" : ", saying: " + oracle::printable(best);
}

Finished Tool::run(std::string_view program, std::string_view input) const {
  const Scratch scratch;
  const std::string path = scratch.folder + '/' + file_name;
  if (!(std::ofstream(path, std::ios::binary) << program << std::flush))
    throw std::system_error(errno, std::generic_category(), "cannot write " + path);
  if (servers &&
      !(std::ofstream(scratch.folder + "/program.in", std::ios::binary) << input << std::flush))
    throw std::system_error(errno, std::generic_category(), "cannot write in " + scratch.folder);
  Finished finished =
      servers ? ask_a_server(*this, path) : run_process(command.words_for(path), input, limits);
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
  return fail(kErrorExit, fmt::format("exited with status {}{}", finished.code,
                                      last_words(complaints_in(finished))));
}

}  // namespace aam::outside
