// Running someone else's program, which may crash, hang or print without end.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace aam::outside {

// A command such as `guile -q {}`. It is split into words as a shell would, by blanks, quotes and
// backslashes, but no shell ever sees it: a file name is one word, whatever is in it.
class CommandTemplate {
 public:
  // Throws std::invalid_argument if it is empty, has an open quote, or has a shell's operators.
  explicit CommandTemplate(std::string_view text);

  // With the file in place of each {}, or as the last word if there is none.
  std::vector<std::string> words_for(const std::string& file) const;
  // For a tool that is given no file.
  std::vector<std::string> words() const {
    std::vector<std::string> all = words_;
    std::erase(all, "{}");
    return all;
  }

 private:
  std::vector<std::string> words_;
};

struct ProcessLimits {
  double seconds = 10;  // none when zero; time for which the caller is suspended does not count
  std::size_t output_bytes = std::size_t{64} << 20U;  // of standard output and error together
};

struct Finished {
  enum class Ending : std::uint8_t { kExited, kSignalled, kTimedOut, kFlooded };

  Ending ending = Ending::kExited;
  int code = 0;  // the exit status, or the signal
  std::string out = {};
  std::string err = {};
  double seconds = 0;
  // Linux counts from before the exec, so this is never below the caller's own peak.
  std::uint64_t peak_memory_kb = 0;

  bool succeeded() const { return ending == Ending::kExited && code == 0; }
};

struct CannotRun : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

// Runs the command in a process group of its own, with `input` as its standard input. Nothing in
// that group outlives the call, even if the caller is killed. Safe to call from several threads.
// Throws CannotRun if there is no such command, and otherwise std::system_error.
Finished run_process(const std::vector<std::string>& words, std::string_view input = {},
                     const ProcessLimits& limits = {});

// A command that stays alive, and answers what comes down the pipe that is its standard input.
class Server {
 public:
  explicit Server(const std::vector<std::string>& words);
  ~Server();

  // Sends the text, of any length, and collects what is printed until `is_answer` holds of all of
  // that. Unless it comes to hold, the server is no longer alive, and the result says how it ended.
  Finished exchange(std::string_view text, const ProcessLimits& limits,
                    const std::function<bool(std::string_view)>& is_answer);
  // Sends one line. The answer is what is printed up to the line "aam-status N", where N stands for
  // an exit status.
  Finished ask(const std::string& line, const ProcessLimits& limits);
  bool is_alive() const { return running_ != nullptr; }

 private:
  struct Running;
  std::unique_ptr<Running> running_;
};

}  // namespace aam::outside
