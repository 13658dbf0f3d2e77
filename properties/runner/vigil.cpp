#include "aam/properties/runner/vigil.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <pthread.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <condition_variable>
#include <csignal>
#include <cstring>
#include <mutex>
#include <set>
#include <thread>

#include "aam/oracle/outside/tool.hpp"
#include "aam/reference/shared/base/pulse.hpp"

namespace aam::properties {
namespace {

constexpr int kFatalSignals[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT};
// The lost thread may hold a lock that the report needs.
constexpr unsigned kSecondsToReport = 30;

thread_local std::atomic<int>* own_signal = nullptr;

void on_fatal_signal(int signal) {
  if (own_signal == nullptr) {
    std::signal(signal, SIG_DFL);
    std::raise(signal);
    return;
  }
  *own_signal = signal;
  alarm(kSecondsToReport);
  for (;;) pause();
}

// A thread that has run out of stack needs another on which to take the signal.
class SpareStack {
 public:
  SpareStack() {
    stack_t before{};
    sigaltstack(nullptr, &before);
    if (before.ss_flags != SS_DISABLE) return;
    bytes_.resize(std::size_t{1} << 16U);
    const stack_t spare{bytes_.data(), 0, bytes_.size()};
    sigaltstack(&spare, nullptr);
  }
  SpareStack(const SpareStack&) = delete;
  SpareStack& operator=(const SpareStack&) = delete;
  ~SpareStack() {
    const stack_t none{nullptr, SS_DISABLE, 0};
    if (!bytes_.empty()) sigaltstack(&none, nullptr);
  }

 private:
  std::vector<char> bytes_;
};

}  // namespace

struct Vigil::Watch::Entry {
  // Has the symptom and its detail, if the judge is lost.
  std::optional<Counterexample> fate(double hang_seconds) {
    timespec now{};
    clock_gettime(clock, &now);
    const double seconds = static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
    if (const std::uint64_t beats = pulse; std::exchange(last_beats, beats) != beats)
      last_beat_seconds = seconds;
    if (signal == 0 && seconds - last_beat_seconds <= hang_seconds) return std::nullopt;
    return Counterexample{
        .property = &property,
        .allocator = allocator,
        .program = text,
        .detail = signal != 0 ? fmt::format("the check crashed with signal {} ({})", signal.load(),
                                            strsignal(signal))
                              : fmt::format("the check hung: it ran for {} s and spent no fuel",
                                            hang_seconds),
        .symptom = signal != 0 ? outside::kCrash : outside::kHang};
  }

  const Property& property;
  const Allocator& allocator;
  const std::string& text;
  const std::atomic<std::uint64_t>& pulse = thread_pulse;
  clockid_t clock = {};
  std::atomic<int> signal = 0;
  std::uint64_t last_beats = UINT64_MAX;
  double last_beat_seconds = 0;
};

struct Vigil::State {
  void keep_watch(const std::stop_token& stop, double hang_seconds, const Alarm& sound) {
    constexpr std::chrono::milliseconds kBetweenLooks{50};
    std::condition_variable_any sleep;
    for (std::unique_lock lock(mutex); !stop.stop_requested();) {
      sleep.wait_for(lock, stop, kBetweenLooks, [] { return false; });
      for (Watch::Entry* entry : entries) {
        std::optional<Counterexample> lost = entry->fate(hang_seconds);
        if (!lost) continue;
        // The lock is kept, so that each other judge stops at the end of its case.
        current = nullptr;
        alarm(kSecondsToReport);
        sound(std::move(*lost));
        std::abort();
      }
    }
  }

  static inline std::atomic<State*> current = nullptr;
  std::mutex mutex;
  std::set<Watch::Entry*> entries;
  std::vector<int> signals;  // those that it handles
  std::jthread watcher;
};

Vigil::Vigil(double hang_seconds, Alarm alarm) : state_(std::make_unique<State>()) {
  for (const int signal : kFatalSignals) {
    struct sigaction action {};
    sigaction(signal, nullptr, &action);
    if (action.sa_handler != SIG_DFL) continue;
    action.sa_handler = on_fatal_signal;
    action.sa_flags = SA_ONSTACK;
    sigaction(signal, &action, nullptr);
    state_->signals.push_back(signal);
  }
  state_->watcher =
      std::jthread([this, hang_seconds, sound = std::move(alarm)](const std::stop_token& stop) {
        state_->keep_watch(stop, hang_seconds, sound);
      });
  State::current = state_.get();
}

Vigil::~Vigil() {
  state_->watcher.request_stop();
  state_->watcher.join();
  State::current = nullptr;
  for (const int signal : state_->signals) std::signal(signal, SIG_DFL);
}

Vigil::Watch::Watch(const Property& property, const Allocator& allocator, const std::string& text) {
  State* state = State::current;
  if (state == nullptr || own_signal != nullptr) return;
  static thread_local const SpareStack kSpare;
  entry_ = std::make_unique<Entry>(property, allocator, text);
  pthread_getcpuclockid(pthread_self(), &entry_->clock);
  own_signal = &entry_->signal;
  const std::scoped_lock lock(state->mutex);
  state->entries.insert(entry_.get());
}

Vigil::Watch::~Watch() {
  if (!entry_) return;
  State* state = State::current;
  while (state == nullptr) pause();
  own_signal = nullptr;
  const std::scoped_lock lock(state->mutex);
  state->entries.erase(entry_.get());
}

bool Vigil::crashes(const std::function<void()>& work) {
  const pid_t child = fork();
  if (child == 0) {
    const rlimit no_core{};
    setrlimit(RLIMIT_CORE, &no_core);
    dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
    alarm(1);
    try {
      work();
    } catch (...) {
      _exit(0);
    }
    _exit(0);
  }
  int status = 0;
  return child > 0 && waitpid(child, &status, 0) == child && WIFSIGNALED(status) &&
         std::ranges::count(kFatalSignals, WTERMSIG(status)) > 0;
}

}  // namespace aam::properties
