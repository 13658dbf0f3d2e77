// A tool that stays alive.
#include <sys/socket.h>

#include <charconv>

#include "aam/oracle/outside/child.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::outside {

struct Server::Running {
  // Unlike a pipe, a socket can be written to after its reader has died, with no signal.
  static Pipe open_socket() {
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
      cannot("make a socket");
    return {Descriptor(ends[0]), Descriptor(ends[1])};
  }

  explicit Running(const std::vector<std::string>& words)
      : child(words, {in.from.get(), out.to.get(), err.to.get()}) {
    guard.watch(child);
    in.from.close();
    out.to.close();
    err.to.close();
  }

  Pipe in = open_socket();
  Pipe out = open_pipe();
  Pipe err = open_pipe();
  Guard guard;
  Group child;
};

Server::Server(const std::vector<std::string>& words)
    : running_(std::make_unique<Running>(words)) {}
Server::~Server() = default;

Finished Server::ask(const std::string& line, const ProcessLimits& limits) {
  constexpr std::string_view kStatus = "aam-status ";
  const Stopwatch stopwatch;
  send(running_->in.to.get(), (line + '\n').c_str(), line.size() + 1, MSG_NOSIGNAL);
  Finished finished;
  std::array<pollfd, 2> streams = {
      {{running_->out.from.get(), POLLIN, 0}, {running_->err.from.get(), POLLIN, 0}}};
  while (streams[0].fd >= 0 && finished.ending == Finished::Ending::kExited) {
    if (poll(streams.data(), streams.size(), 50) > 0) {
      read_some(streams[0], finished.out);
      read_some(streams[1], finished.err);
    }
    finished.seconds = stopwatch.seconds();
    const std::string& out = finished.out;
    const std::size_t status =
        out.find(kStatus, out.size() - std::min(out.size(), kStatus.size() + 5));
    if (status != std::string::npos && out.ends_with('\n')) {
      std::from_chars(&out[status + kStatus.size()], &out.back(), finished.code);
      finished.out.resize(status);
      return finished;
    }
    if (out.size() + finished.err.size() > limits.output_bytes)
      finished.ending = Finished::Ending::kFlooded;
    if (limits.seconds > 0 && finished.seconds > limits.seconds)
      finished.ending = Finished::Ending::kTimedOut;
  }
  running_->guard.dismiss();
  const int status = running_->child.reap().first;
  running_.reset();
  if (finished.ending == Finished::Ending::kExited && WIFSIGNALED(status))
    finished.ending = Finished::Ending::kSignalled;
  finished.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
  return finished;
}

}  // namespace aam::outside
