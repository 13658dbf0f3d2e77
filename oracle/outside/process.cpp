#include "aam/oracle/outside/process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <stdexcept>
#include <system_error>
#include <thread>
#include <utility>

#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::outside {
namespace {

[[noreturn]] void cannot(const std::string& what, int error = errno) {
  throw std::system_error(error, std::generic_category(), "cannot " + what);
}

class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {
    if (number < 0) cannot("open a file for a child process");
  }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() { close(); }

  int get() const { return number_; }
  void close() {
    if (number_ >= 0) ::close(std::exchange(number_, -1));
  }
  void write(std::string_view text) const {
    while (!text.empty()) {
      const ssize_t count = ::write(number_, text.data(), text.size());
      if (count < 0 && errno != EINTR) cannot("write to a child process");
      text.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
    }
  }

 private:
  int number_;
};

struct Pipe {
  Descriptor from;
  Descriptor to;
};

Pipe open_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) cannot("make a pipe");
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

// A child, and the process group that it leads.
class Group {
 public:
  Group(std::vector<std::string> words, const std::array<int, 3>& streams) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (std::size_t i = 0; i < streams.size(); ++i)
      posix_spawn_file_actions_adddup2(&actions, streams[i], static_cast<int>(i));
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t all;
    sigfillset(&all);
    posix_spawnattr_setsigdefault(&attributes, &all);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF);
    std::vector<char*> pointers;
    for (std::string& word : words) pointers.push_back(word.data());
    pointers.push_back(nullptr);
    const int error =
        posix_spawnp(&id_, words.at(0).c_str(), &actions, &attributes, pointers.data(), environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    if (error == ENOENT || error == EACCES || error == ENOEXEC || error == ENOTDIR) {
      throw CannotRun(
          fmt::format("cannot run {}: {}", words[0], std::generic_category().message(error)));
    }
    if (error != 0) cannot("run " + words[0], error);
  }
  Group(const Group&) = delete;
  Group& operator=(const Group&) = delete;
  ~Group() { reap(); }

  pid_t id() const { return id_; }

  // Until the leader is reaped its id can be no one else's, so this is safe to repeat.
  void end() const {
    kill(-id_, SIGKILL);
    kill(id_, SIGKILL);
  }
  void await_leader() const {
    siginfo_t ignored;
    while (waitid(P_PID, static_cast<id_t>(id_), &ignored, WEXITED | WNOWAIT) != 0 &&
           errno == EINTR) {
    }
  }
  // The leader's wait status, and what it used.
  std::pair<int, rusage> reap() {
    std::pair<int, rusage> result{};
    if (id_ == 0) return result;
    end();
    while (wait4(id_, &result.first, 0, &result.second) < 0 && errno == EINTR) {
    }
    id_ = 0;
    return result;
  }

 private:
  pid_t id_ = 0;
};

// Ends a group if this process dies, even by SIGKILL, which closes the pipe that the guard waits
// on.
class Guard {
 public:
  void watch(const Group& group) const { orders_.to.write(fmt::format("{}\n", group.id())); }
  void dismiss() { shell_.reap(); }

 private:
  Pipe orders_ = open_pipe();
  Descriptor nowhere_{open("/dev/null", O_WRONLY | O_CLOEXEC)};
  Group shell_{{"/bin/sh", "-c", "read -r group && { read -r _; kill -s KILL -- \"-$group\"; }"},
               {orders_.from.get(), nowhere_.get(), nowhere_.get()}};
};

void read_some(pollfd& stream, std::string& text) {
  if (stream.revents == 0) return;
  std::array<char, 1U << 16U> buffer;
  const ssize_t count = read(stream.fd, buffer.data(), buffer.size());
  if (count > 0) text.append(buffer.data(), static_cast<std::size_t>(count));
  if (count == 0 || (count < 0 && errno != EINTR)) stream.fd = -1;
}

}  // namespace

Finished run_process(const std::vector<std::string>& words, std::string_view input,
                     const ProcessLimits& limits) {
  // A file, unlike a pipe, takes it all whether or not the child reads.
  const Descriptor in(memfd_create("input", MFD_CLOEXEC));
  in.write(input);
  lseek(in.get(), 0, SEEK_SET);
  Pipe out = open_pipe();
  Pipe err = open_pipe();
  Pipe exited = open_pipe();
  Guard guard;

  const Stopwatch stopwatch;
  Group child(words, {in.get(), out.to.get(), err.to.get()});
  guard.watch(child);
  out.to.close();
  err.to.close();

  // The end of the output proves nothing: the child may close it early, or leave it to others.
  Finished finished;
  std::jthread waiter([&](const std::stop_token& stop) {
    const std::stop_callback on_stop(stop, [&] { child.end(); });
    child.await_leader();
    finished.seconds = stopwatch.seconds();
    child.end();
    exited.to.close();
  });
  std::array<pollfd, 3> streams = {
      {{out.from.get(), POLLIN, 0}, {err.from.get(), POLLIN, 0}, {exited.from.get(), POLLIN, 0}}};
  while (finished.ending == Finished::Ending::kExited) {
    const bool has_exited = streams[2].fd < 0;
    const double wait =
        limits.seconds > 0 ? std::clamp(limits.seconds - stopwatch.seconds(), 0.0, 60.0) : 60;
    const int ready =
        poll(streams.data(), streams.size(), has_exited ? 0 : static_cast<int>(1000 * wait) + 1);
    if (ready < 0 && errno == EINTR) continue;
    if (ready < 0) cannot("wait for " + words[0]);
    if (ready == 0 && has_exited) break;
    read_some(streams[0], finished.out);
    read_some(streams[1], finished.err);
    if (streams[2].revents != 0) streams[2].fd = -1;
    if (finished.out.size() + finished.err.size() > limits.output_bytes) {
      finished.ending = Finished::Ending::kFlooded;
    } else if (wait == 0 && streams[2].fd >= 0) {
      finished.ending = Finished::Ending::kTimedOut;
    }
  }
  waiter.request_stop();
  waiter.join();
  guard.dismiss();

  const auto [status, usage] = child.reap();
  if (finished.ending == Finished::Ending::kExited && WIFSIGNALED(status))
    finished.ending = Finished::Ending::kSignalled;
  finished.code = WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status);
  finished.peak_memory_kb = static_cast<std::uint64_t>(usage.ru_maxrss);
  return finished;
}

}  // namespace aam::outside
