#include "aam/properties/engine/vigil.hpp"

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
#include "aam/reference/shared/base/deep_stack.hpp"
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

void die_quietly() {
  const rlimit no_core{};
  setrlimit(RLIMIT_CORE, &no_core);
  dup2(open("/dev/null", O_WRONLY | O_CLOEXEC), STDERR_FILENO);
}

std::string crash_detail(int signal) {
  return fmt::format("the check crashed with signal {} ({})", signal, strsignal(signal));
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
        .program = text(),
        .detail = signal != 0 ? crash_detail(signal)
                              : fmt::format("the check hung: it ran for {} s and spent no fuel",
                                            hang_seconds),
        .symptom = signal != 0 ? outside::kCrash : outside::kHang};
  }

  const Property& property;
  const Allocator& allocator;
  std::function<std::string()> text;
  Entry* outer;
  const std::atomic<std::uint64_t>& pulse = thread_pulse;
  clockid_t clock = {};
  std::atomic<int> signal = 0;
  std::uint64_t last_beats = UINT64_MAX;
  double last_beat_seconds = 0;

  static inline thread_local Entry* innermost = nullptr;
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

Vigil::Watch::Watch(const Property& property, const Allocator& allocator,
                    std::function<std::string()> text) {
  State* state = State::current;
  if (state == nullptr) return;
  static thread_local const SpareStack kSpare;
  entry_ = std::make_unique<Entry>(property, allocator, std::move(text), Entry::innermost);
  Entry::innermost = entry_.get();
  pthread_getcpuclockid(pthread_self(), &entry_->clock);
  own_signal = &entry_->signal;
  const std::scoped_lock lock(state->mutex);
  state->entries.erase(entry_->outer);
  state->entries.insert(entry_.get());
}

Vigil::Watch::~Watch() {
  if (!entry_) return;
  State* state = State::current;
  while (state == nullptr) pause();
  Entry* outer = Entry::innermost = entry_->outer;
  own_signal = outer != nullptr ? &outer->signal : nullptr;
  const std::scoped_lock lock(state->mutex);
  state->entries.erase(entry_.get());
  if (outer != nullptr) state->entries.insert(outer);
}

std::optional<oracle::Verdict> Vigil::fate_of(
    const Property& property, const std::function<std::optional<oracle::Verdict>()>& work) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot replay a case");
  const pid_t child = fork();
  if (child == 0) {
    die_quietly();
    const auto tell = [&](const std::string& symptom, const std::string& detail) {
      const std::string text = symptom + '\n' + detail;
      _exit(::write(ends[1], text.data(), text.size()) < 0 ? 1 : 0);
    };
    try {
      const Vigil vigil(kSecondsToHang,
                        [&](const Counterexample& lost) { tell(lost.symptom, lost.detail); });
      with_deep_stack([&] {
        const Allocator any = Allocator::fresh();
        const Watch watch(property, any, [] { return ""; });
        if (const auto verdict = work(); verdict && verdict->failed())
          tell(verdict->symptom, verdict->detail);
      });
    } catch (...) {
      _exit(0);
    }
    _exit(0);
  }
  close(ends[1]);
  std::string told;
  std::array<char, 4096> block{};
  for (ssize_t count = 0; (count = ::read(ends[0], block.data(), block.size())) > 0;)
    told.append(block.data(), static_cast<std::size_t>(count));
  close(ends[0]);
  int status = 0;
  if (child > 0 && waitpid(child, &status, 0) == child && told.empty() && WIFSIGNALED(status))
    return oracle::Verdict::fail(crash_detail(WTERMSIG(status)), {}, outside::kCrash);
  if (told.empty()) return std::nullopt;
  const std::size_t end = told.find('\n');
  return oracle::Verdict::fail(told.substr(end + 1), {}, told.substr(0, end));
}

bool Vigil::crashes(const std::function<void()>& work) {
  const pid_t child = fork();
  if (child == 0) {
    die_quietly();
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
