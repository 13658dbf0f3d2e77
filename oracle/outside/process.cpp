#include "aam/oracle/outside/process.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <thread>

#include "aam/oracle/outside/child.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::outside {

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
