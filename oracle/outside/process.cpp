#include "aam/oracle/outside/process.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <charconv>
#include <thread>

#include "aam/oracle/outside/child.hpp"
#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::outside {

// A running command, whose output and ending are watched.
class WatchedChild {
 public:
  WatchedChild(const std::vector<std::string>& words, const Descriptor& input)
      : group_(words, {input.get(), out_.to.get(), err_.to.get()}) {
    guard_.watch(group_);
    out_.to.close();
    err_.to.close();
    // The end of the output proves nothing: the child may close it early, or leave it to others.
    waiter_ = std::jthread([this](const std::stop_token& stop) {
      const std::stop_callback on_stop(stop, [this] { group_.end(); });
      group_.await_leader();
      lifetime_ = since_start_.seconds();
      group_.end();
      exited_.to.close();
    });
  }

  // Writes `text` to `sink`, and adds to `finished` what is printed. True once `is_answer` holds of
  // that, and false once the child has exited or has passed a limit.
  bool converse(int sink, std::string_view text, const ProcessLimits& limits,
                const std::function<bool(std::string_view)>& is_answer, Finished& finished) {
    for (double spent = 0; finished.ending == Finished::Ending::kExited;) {
      Deadline::check();
      const bool has_exited = streams_[kExit].fd < 0;
      streams_[kIn].fd = text.empty() || has_exited ? -1 : sink;
      const Stopwatch of_turn;
      const int ready = poll(streams_.data(), streams_.size(), has_exited ? 0 : kTurnMilliseconds);
      if (ready < 0 && errno == EINTR) continue;
      if (ready < 0) cannot("wait for a child process");
      if (ready == 0 && has_exited) break;
      if (streams_[kIn].revents != 0) {
        const ssize_t count = ::write(sink, text.data(), text.size());
        text.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
      }
      read_some(streams_[kOut], finished.out);
      read_some(streams_[kErr], finished.err);
      if (streams_[kExit].revents != 0) streams_[kExit].fd = -1;
      if (streams_[kOut].revents != 0 && is_answer && is_answer(finished.out)) return true;
      // A turn that took far longer than it should was spent suspended.
      spent += std::min(of_turn.seconds(), 4e-3 * kTurnMilliseconds);
      if (finished.out.size() + finished.err.size() > limits.output_bytes) {
        finished.ending = Finished::Ending::kFlooded;
      } else if (limits.seconds > 0 && spent > limits.seconds && streams_[kExit].fd >= 0) {
        finished.ending = Finished::Ending::kTimedOut;
      }
    }
    return false;
  }

  // Ends it if need be, and says how it ended.
  void conclude(Finished& finished) {
    waiter_ = {};
    guard_.dismiss();
    const auto [status, usage] = group_.reap();
    if (finished.ending == Finished::Ending::kExited && WIFSIGNALED(status))
      finished.ending = Finished::Ending::kSignalled;
    finished.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
    finished.seconds = lifetime_;
    finished.peak_memory_kb = static_cast<std::uint64_t>(usage.ru_maxrss);
  }

 private:
  static constexpr int kTurnMilliseconds = 25;
  enum : std::uint8_t { kIn, kOut, kErr, kExit };

  Pipe out_ = open_pipe();
  Pipe err_ = open_pipe();
  Pipe exited_ = open_pipe();
  std::array<pollfd, 4> streams_ = {{{-1, POLLOUT, 0},
                                     {out_.from.get(), POLLIN, 0},
                                     {err_.from.get(), POLLIN, 0},
                                     {exited_.from.get(), POLLIN, 0}}};
  Guard guard_;
  Stopwatch since_start_;
  double lifetime_ = 0;
  Group group_;
  std::jthread waiter_;
};

Finished run_process(const std::vector<std::string>& words, std::string_view input,
                     const ProcessLimits& limits) {
  // A file, unlike a pipe, takes it all whether or not the child reads.
  const Descriptor in(memfd_create("input", MFD_CLOEXEC));
  in.write(input);
  lseek(in.get(), 0, SEEK_SET);
  WatchedChild child(words, in);
  Finished finished;
  child.converse(-1, {}, limits, nullptr, finished);
  child.conclude(finished);
  return finished;
}

struct Server::Running {
  explicit Running(const std::vector<std::string>& words) : child(words, in.from) {
    fcntl(in.to.get(), F_SETFL, O_NONBLOCK);
  }

  // Its reading end stays open here too, so that writing to a dead server raises no signal.
  Pipe in = open_pipe();
  WatchedChild child;
};

Server::Server(const std::vector<std::string>& words)
    : running_(std::make_unique<Running>(words)) {}
Server::~Server() = default;

Finished Server::exchange(std::string_view text, const ProcessLimits& limits,
                          const std::function<bool(std::string_view)>& is_answer) {
  const Stopwatch stopwatch;
  Finished finished;
  // If this throws, the server ends, since its answer would be taken for the next one.
  std::unique_ptr<Running> busy = std::move(running_);
  if (busy->child.converse(busy->in.to.get(), text, limits, is_answer, finished)) {
    running_ = std::move(busy);
  } else {
    busy->child.conclude(finished);
  }
  finished.seconds = stopwatch.seconds();
  return finished;
}

Finished Server::ask(const std::string& line, const ProcessLimits& limits) {
  static constexpr std::string_view kStatus = "aam-status ";
  const auto status_in = [](std::string_view out) {
    return out.find(kStatus, out.size() - std::min(out.size(), kStatus.size() + 5));
  };
  Finished finished = exchange(line + '\n', limits, [&](std::string_view out) {
    return out.ends_with('\n') && status_in(out) != std::string::npos;
  });
  if (!is_alive()) return finished;
  const std::size_t status = status_in(finished.out);
  std::from_chars(&finished.out[status + kStatus.size()], &finished.out.back(), finished.code);
  finished.out.resize(status);
  return finished;
}

}  // namespace aam::outside
