#include "aam/optimized/contracts/decision.hpp"

#include <deque>

#include "aam/optimized/contracts/monitored_run.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::contracts {
namespace {

constexpr std::uint64_t kCallsInASearch = 50'000'000;
constexpr std::uint64_t kCallsForAnEvent = 20;
constexpr std::uint64_t kFewRuns = 1'024;
constexpr std::uint64_t kMostRuns = 32'768;
constexpr std::uint64_t kRandomRuns = 1'000;

// Each search has its own budget, and is true if it has settled the matter.
class RunSearch {
 public:
  RunSearch(const ContractProgram& program, const Limits& limits)
      : program_(program), limits_(limits) {}

  Verification found{Allocator::fresh()};
  Stopwatch clock;

  // Breadth first, so a run that is blamed has as few flips as any.
  bool all(std::uint64_t most_runs) {
    found.states = 0;
    const std::uint64_t earlier = std::exchange(found.runs, 0);
    begin();
    bool is_whole = !program_.reads_input;
    std::deque<std::vector<bool>> pending(1);
    for (; !pending.empty() && found.states < most_runs && can_go_on(); pending.pop_front()) {
      const std::vector<bool> flips = pending.front();
      std::size_t asked = 0;
      const Path path = run(calls_left_, [&](std::size_t /*site*/) {
        return asked++ < flips.size() ? std::optional(flips[asked - 1]) : std::nullopt;
      });
      ++found.states;
      if (found.is_confirmed) return true;
      is_whole &= !path.limit || asked > flips.size();
      if (asked <= flips.size()) continue;
      for (const bool next : {true, false}) pending.emplace_back(flips).push_back(next);
    }
    if (is_whole && pending.empty()) return true;
    found.runs = std::max(found.runs, earlier);
    return false;
  }

  // Each (flip) has a bias of its own in each run, so that some loops go on for long. A run begins
  // with the guide, in which one stretch may be repeated.
  bool at_random(const std::vector<bool>& guide) {
    constexpr std::uint64_t kHeadsInAThousand[] = {500, 500, 500, 900, 100, 990, 10, 999, 1};
    begin();
    const std::uint64_t calls_in_a_run = calls_left_ / 16;
    for (std::uint64_t number = 0; number < kRandomRuns && !found.is_confirmed && can_go_on();
         ++number) {
      std::uint64_t drawn = mix(number, guide.size());
      const auto draw = [&](std::uint64_t bound) { return (drawn = mix(drawn, number)) % bound; };
      std::vector<bool> flips = guide;
      if (!guide.empty()) {
        const std::size_t from = draw(guide.size());
        const auto first = guide.begin() + static_cast<std::ptrdiff_t>(from);
        const auto last =
            first + 1 +
            static_cast<std::ptrdiff_t>(draw(std::min<std::size_t>(guide.size() - from, 4)));
        for (std::uint64_t times = draw(std::uint64_t{2} << draw(8)); times > 0; --times)
          flips.insert(flips.begin() + static_cast<std::ptrdiff_t>(from), first, last);
      }
      const std::size_t most = flips.size() + (std::size_t{32} << draw(8));
      std::size_t asked = 0;
      run(calls_in_a_run, [&](std::size_t site) -> std::optional<bool> {
        if (asked++ < flips.size()) return flips[asked - 1];
        if (asked > most) return std::nullopt;
        return draw(1000) < kHeadsInAThousand[mix(number, site) % std::size(kHeadsInAThousand)];
      });
    }
    return found.is_confirmed;
  }

 private:
  void begin() { calls_left_ = std::min({kCallsInASearch, limits_.fuel, limits_.max_states}); }

  bool can_go_on() const {
    return calls_left_ > 0 &&
           (limits_.timeout_seconds == 0 || clock.milliseconds() < 1000 * limits_.timeout_seconds);
  }

  Path run(std::uint64_t calls, const Flipper& flip) {
    Limits limits = time_left(limits_, clock);
    limits.fuel = std::min(calls, calls_left_);
    Host host;
    host.output = [](std::string_view /*text*/) {};
    Path path = run_monitored(program_, limits, flip, host);
    calls_left_ -= std::min(calls_left_, 1 + path.steps + kCallsForAnEvent * path.events.size());
    found.runs += path.limit ? 0U : 1U;
    found.exercised.insert(path.exercised.begin(), path.exercised.end());
    if (path.error && std::ranges::count(found.errors, path.error->site, &Error::site) == 0)
      found.errors.push_back(*path.error);
    if (path.error && path.error->kind != kDeliberateError && !found.failing_run)
      found.failing_run = path;
    if (path.blame) {
      found.path = path;
      found.is_confirmed = true;
    }
    return path;
  }

  const ContractProgram& program_;
  const Limits& limits_;

  std::uint64_t calls_left_ = 0;
};

Verification settled(Verification found) {
  if (!found.path) return found;
  found.errors.clear();
  found.failing_run.reset();
  return found;
}

}  // namespace

Verification decide(const ContractProgram& program, const std::optional<Allocator>& allocator,
                    const Limits& limits) {
  RunSearch search(program, limits);
  const auto by_runs = [&] { return search.all(kFewRuns) || search.at_random({}); };
  if (!allocator && by_runs()) return settled(search.found);
  // The long search of runs goes between a short search of states and a long one.
  Limits brief = time_left(limits, search.clock);
  brief.max_states = std::min(limits.max_states, kShortTry);
  Verification found = allocator ? verify(program, *allocator, limits) : verify(program, brief);
  if (found.is_verified() || found.is_confirmed) {
    if (found.is_verified() && !found.failing_run) found.failing_run = search.found.failing_run;
    return found;
  }
  if ((allocator && by_runs()) || (found.path && search.at_random(found.path->flips)) ||
      search.all(kMostRuns))
    return settled(search.found);
  if (!allocator && limits.max_states > kShortTry && found.limit && found.states >= kShortTry)
    found = verify(program, time_left(limits, search.clock));
  found.runs = search.found.runs;
  return found;
}

}  // namespace aam::contracts
