// Pipes and process groups, for process.cpp.
#pragma once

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
#include <utility>
#include "aam/oracle/outside/process.hpp"

namespace aam::outside {

[[noreturn]] inline void cannot(const std::string& what, int error = errno) {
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

inline Pipe open_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) cannot("make a pipe");
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

// Whoever started this process may have left SIGCHLD ignored. The system would then discard the
// status of each child, and a crash would look like a success.
inline void keep_exit_statuses() {
  struct sigaction action {};
  sigaction(SIGCHLD, nullptr, &action);
  if (action.sa_handler != SIG_IGN && (action.sa_flags & SA_NOCLDWAIT) == 0) return;
  if (action.sa_handler == SIG_IGN) action.sa_handler = SIG_DFL;
  action.sa_flags &= ~SA_NOCLDWAIT;
  sigaction(SIGCHLD, &action, nullptr);
}

// A child, and the process group that it leads.
class Group {
 public:
  Group(std::vector<std::string> words, const std::array<int, 3>& streams) {
    keep_exit_statuses();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (std::size_t i = 0; i < streams.size(); ++i)
      posix_spawn_file_actions_adddup2(&actions, streams[i], static_cast<int>(i));
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    sigset_t all;
    sigfillset(&all);
    posix_spawnattr_setsigdefault(&attributes, &all);
    sigset_t none;
    sigemptyset(&none);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setflags(
        &attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK);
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

inline void read_some(pollfd& stream, std::string& text) {
  if (stream.revents == 0) return;
  std::array<char, 1U << 16U> buffer;
  const ssize_t count = read(stream.fd, buffer.data(), buffer.size());
  if (count > 0) text.append(buffer.data(), static_cast<std::size_t>(count));
  if (count == 0 || (count < 0 && errno != EINTR)) stream.fd = -1;
}

}  // namespace aam::outside
