#include "aam/optimized/contracts/verifier.hpp"

#include <absl/container/node_hash_set.h>

#include <fmt/format.h>
#include <map>
#include <ranges>
#include <set>

#include "aam/optimized/contracts/monitored_run.hpp"
#include "aam/optimized/contracts/path_recorder.hpp"
#include "aam/optimized/limp/engine.hpp"
#include "aam/reference/shared/contracts/temporal_term.hpp"
#include "aam/reference/shared/limp/integers.hpp"

namespace aam::contracts {
namespace {

using limp::fast::Engine;
using limp::fast::Point;

constexpr std::uint64_t kUsualStates = 1'000'000;
constexpr std::uint64_t kShortStep = 50'000;
constexpr std::size_t kSmallStore = 100;
constexpr std::uint64_t kConfirmingSteps = 1'000'000;
constexpr std::size_t kMostErrorsTried = 16;

// Breadth first, so each path is a shortest one.
class Search {
 public:
  Search(Engine& engine, Point first) : engine_(engine) {
    visits_.push_back({&*seen_.insert(std::move(first)).first, 0, 0});
  }

  std::optional<Path> blame;
  std::map<Error, std::vector<bool>> errors;  // with the flips that lead to each
  std::set<std::size_t> exercised;

  void explore(Budget& budget) {
    Path scratch;
    PathRecorder recorder(engine_.heap, scratch);
    for (std::uint32_t at = 0; at < visits_.size(); ++at) {
      const Point& point = *visits_[at].point;
      if (recorder.is_blame(point.term)) {
        blame = path_to(at);
        return;
      }
      budget.add_state();
      recorder.add_watchers(point, exercised);
      const std::vector<limp::fast::Move>& moves = engine_.step(point);
      if (moves.empty()) {
        recorder.record(point);
        if (const auto error = std::exchange(scratch.error, {}); error && !errors.contains(*error))
          errors.emplace(*error, path_to(at).flips);
      }
      for (const limp::fast::Move& move : moves) {
        Point next = point;
        engine_.advance(next, move);
        const auto [place, is_new] = seen_.insert(std::move(next));
        if (is_new) visits_.push_back({&*place, at, move.rule});
      }
    }
  }

 private:
  struct Visit {
    const Point* point;
    std::uint32_t from;
    std::uint32_t rule;
  };

  Path path_to(std::uint32_t at) const {
    std::vector<Visit> backwards;
    for (; at != 0; at = visits_[at].from) backwards.push_back(visits_[at]);
    Path path;
    PathRecorder recorder(engine_.heap, path);
    recorder.prints = false;
    for (const Visit& visit : std::views::reverse(backwards)) {
      const std::string& rule = machine_spec().rules[visit.rule].name;
      if (rule == "heads" || rule == "tails") path.flips.push_back(rule == "heads");
      recorder.record(*visit.point);
    }
    return path;
  }

  Engine& engine_;
  absl::node_hash_set<Point> seen_;
  std::vector<Visit> visits_;
};

// Runs the program with the choices that an abstract path made.
Path replay(const ContractProgram& program, Limits limits, const std::vector<bool>& flips) {
  limits.fuel = std::min(limits.fuel, kConfirmingSteps);
  return run_monitored(program, limits, flips);
}

void refuse_what_is_not_modelled(const ContractProgram& program, const limp::fast::TermHeap& heap,
                                 const std::map<Error, std::vector<bool>>& errors) {
  for (const auto& [error, flips] : errors) {
    if (error.kind != "unsupported") continue;
    const auto what = program.beyond_machine.find(error.site);
    throw LimitReached(fmt::format("the verifier does not know {}, at {}",
                                   what != program.beyond_machine.end()
                                       ? what->second
                                       : "apply with a long list, or one of unknown length",
                                   to_string(program.positions[error.site])));
  }
  // A monitor remembers what a pair held, and the machine only which pair it was.
  const limp::fast::Id count = program.changes_pairs ? static_cast<limp::fast::Id>(heap.size()) : 0;
  for (limp::fast::Id term = 0; term < count; ++term) {
    if (head_of(heap, term) == "datum" && head_of(heap, heap.part(term, 0)) == "pair")
      throw LimitReached(
          "the verifier does not know a contract that binds a pair, in a program that changes "
          "pairs");
  }
}

// A program that dies early is blamed for nothing, so that is worth knowing.
std::optional<Path> failing_run(const ContractProgram& program, const Limits& limits,
                                const std::map<Error, std::vector<bool>>& errors) {
  std::set<std::vector<bool>> tried;
  for (const auto& [error, flips] : errors) {
    if (error.kind == kDeliberateError || tried.size() == kMostErrorsTried ||
        !tried.insert(flips).second)
      continue;
    Path real = replay(program, limits, flips);
    if (real.error && real.error->kind != kDeliberateError) return real;
  }
  return std::nullopt;
}

}  // namespace

Path run(const ContractProgram& program, const Limits& limits, const std::function<bool()>& flip,
         bool collects_eagerly) {
  Path path;
  const limp::Mode mode{.limits = limits};
  const limp::Exploration ended =
      explore_within_limits(mode, [&](auto&, limp::RecursionBudget& meter) {
        Engine engine(machine_spec(), mode, meter);
        PathRecorder recorder(engine.heap, path);
        Point point = engine.inject({"", {program.term}}).at(0);
        for (std::size_t live = 0;;) {
          recorder.record(point);
          const std::vector<limp::fast::Move>& moves = engine.step(point);
          if (moves.empty()) return;
          if (moves.size() > 1) path.flips.push_back(flip());
          engine.advance(point, moves.size() > 1 && !path.flips.back() ? moves[1] : moves[0]);
          const std::size_t size = point.cells.entries.size();
          if (size > 2 * live + kSmallStore || (collects_eagerly && size < kSmallStore)) {
            engine.collect(point);
            live = point.cells.entries.size();
          }
        }
      });
  path.limit = ended.limit;
  path.steps = ended.steps;
  return path;
}

Path run_with_flips(const ContractProgram& program, const Limits& limits,
                    const std::vector<bool>& flips, bool collects_eagerly) {
  std::size_t used = 0;
  return run(
      program, limits, [&] { return used < flips.size() && flips[used++]; }, collects_eagerly);
}

Verification verify(const ContractProgram& program, const Allocator& allocator,
                    const Limits& limits, bool scales_integers) {
  limp::Mode mode{.allocator = allocator, .gc = true, .limits = limits};
  if (scales_integers)
    mode = with_scaled_integers(
        mode, machine_spec(),
        {limp::Term::choice({program.integers.begin(), program.integers.end()})});
  if (limits.max_states == kUnlimited) mode.limits.max_states = kUsualStates;
  // One step can have exponentially many ways to go, so little fuel must also mean short steps.
  mode.max_work = std::min(mode.max_work, std::max(limits.fuel, kShortStep));
  Verification found{allocator};
  std::map<Error, std::vector<bool>> errors;
  const limp::Exploration ended =
      explore_within_limits(mode, [&](auto&, limp::RecursionBudget& meter) {
        Engine engine(machine_spec(), mode, meter);
        Search search(engine, engine.inject({"", {program.term}}).at(0));
        search.explore(meter.budget);
        found.path = std::move(search.blame);
        errors = std::move(search.errors);
        for (const std::size_t site : search.exercised)
          found.exercised.insert(program.positions[site]);
        if (!found.path) refuse_what_is_not_modelled(program, engine.heap, errors);
      });
  found.states = ended.steps;
  found.limit = ended.limit;
  if (found.path) {
    Path real = replay(program, limits, found.path->flips);
    found.is_confirmed = real.blame.has_value();
    found.is_refuted = !real.blame && !real.limit;
    if (real.blame) found.path = std::move(real);
  } else if (!found.limit) {
    for (const auto& entry : errors) found.errors.push_back(entry.first);
    found.failing_run = failing_run(program, limits, errors);
  }
  return found;
}

Verification verify_with_joined_stores(const ContractProgram& program, const Allocator& allocator,
                                       const Limits& limits) {
  constexpr std::uint64_t kEffort = 100'000'000;
  const limp::Mode mode{
      .allocator = allocator, .gc = true, .limits = limits, .max_effort = kEffort};
  const limp::Exploration all =
      limp::fast::explore(machine_spec(), mode, limp::Way::kCollecting, {"", {program.term}});
  Verification found{.allocator = allocator, .states = all.nodes.size(), .limit = all.limit};
  if (all.limit) return found;
  found.limit = limp::explore_within_limits({}, [&](auto&, limp::RecursionBudget& /*meter*/) {
                  limp::fast::TermHeap heap;
                  Path scratch;
                  PathRecorder recorder(heap, scratch);
                  std::map<Error, std::vector<bool>> errors;
                  std::set<std::size_t> sites;
                  for (const limp::State& state : all.nodes) {
                    const Point point = heap.from(state);
                    if (recorder.is_blame(point.term))
                      throw LimitReached("with joined stores, blame is possible");
                    recorder.add_watchers(point, sites);
                    if (recorder.head_of(point.term) != "wrong") continue;
                    recorder.record(point);
                    errors[scratch.error.value()];
                  }
                  refuse_what_is_not_modelled(program, heap, errors);
                  for (const auto& entry : errors) found.errors.push_back(entry.first);
                  for (const std::size_t site : sites)
                    found.exercised.insert(program.positions[site]);
                }).limit;
  return found;
}

Verification verify(const ContractProgram& program, const Limits& limits) {
  const Stopwatch clock;
  std::optional<Verification> alarm;
  Verification last;
  std::vector<unsigned> depths = {0, 1, 2};
  for (const std::uint64_t states : {std::min(limits.max_states, kShortTry), limits.max_states}) {
    const auto allowed = [&] {
      Limits left = time_left(limits, clock);
      left.max_states = states;
      return left;
    };
    for (const unsigned depth : std::exchange(depths, {})) {
      const Allocator allocator = Allocator::kcfa(depth);
      last = verify(program, allocator, allowed());
      if (last.is_verified() || last.is_confirmed) return last;
      if (states <= kShortTry) {
        Verification other = last.path
                                 ? verify(program, allocator, allowed(), /*scales_integers=*/true)
                                 : verify_with_joined_stores(program, allocator, allowed());
        if (other.is_verified() || other.is_confirmed) return other;
      }
      if (!last.limit) alarm = last;
      const bool was_cut_short = last.limit && last.states >= states && states < limits.max_states;
      if (was_cut_short) depths.push_back(depth);
    }
  }
  return alarm.value_or(last);
}

Limits time_left(Limits limits, const Stopwatch& clock) {
  if (limits.timeout_seconds > 0)
    limits.timeout_seconds = std::max(limits.timeout_seconds - clock.milliseconds() / 1000, 0.001);
  return limits;
}

}  // namespace aam::contracts
