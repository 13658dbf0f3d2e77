#include "aam/optimized/contracts/verifier.hpp"

#include <absl/container/node_hash_set.h>

#include <ranges>

#include "aam/optimized/contracts/path_recorder.hpp"
#include "aam/optimized/limp/engine.hpp"

namespace aam::contracts {
namespace {

using limp::fast::Engine;
using limp::fast::Point;

constexpr std::uint64_t kUsualStates = 1'000'000;
constexpr std::uint64_t kShortStep = 50'000;
constexpr std::size_t kSmallStore = 100;
constexpr std::uint64_t kConfirmingSteps = 1'000'000;

// Breadth first, so the path is a shortest one.
std::optional<Path> path_to_blame(Engine& engine, limp::Meter& meter, Point first) {
  struct Visit {
    const Point* point;
    std::uint32_t from;
    std::uint32_t rule;
  };
  Path path;
  PathRecorder recorder(engine.heap, path);
  recorder.prints = false;
  absl::node_hash_set<Point> seen;
  std::vector<Visit> visits = {{&*seen.insert(std::move(first)).first, 0, 0}};
  std::uint32_t at = 0;
  for (; at < visits.size() && !recorder.is_blame(visits[at].point->term); ++at) {
    meter.budget.add_state();
    for (const limp::fast::Move& move : engine.step(*visits[at].point)) {
      Point next = *visits[at].point;
      engine.advance(next, move);
      const auto [place, is_new] = seen.insert(std::move(next));
      if (is_new) visits.push_back({&*place, at, move.rule});
    }
  }
  if (at == visits.size()) return std::nullopt;
  std::vector<Visit> backwards;
  for (; at != 0; at = visits[at].from) backwards.push_back(visits[at]);
  for (const Visit& visit : std::views::reverse(backwards)) {
    const std::string& rule = machine_spec().rules[visit.rule].name;
    if (rule == "heads" || rule == "tails") path.flips.push_back(rule == "heads");
    recorder.record(*visit.point);
  }
  return path;
}

// Runs the program with the choices that the abstract path made.
void confirm(const ContractProgram& program, Limits limits, Verification& found) {
  limits.fuel = std::min(limits.fuel, kConfirmingSteps);
  const std::vector<bool>& flips = found.path->flips;
  std::size_t used = 0;
  Path real = run(program, limits, [&] { return used < flips.size() && flips[used++]; });
  found.is_confirmed = real.blame.has_value();
  if (real.blame) found.path = std::move(real);
}

}  // namespace

Path run(const ContractProgram& program, const Limits& limits, const std::function<bool()>& flip,
         bool collects_eagerly) {
  Path path;
  const limp::Mode mode{.limits = limits};
  const limp::Exploration ended = explore_within_limits(mode, [&](auto&, limp::Meter& meter) {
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

Verification verify(const ContractProgram& program, const Allocator& allocator,
                    const Limits& limits) {
  limp::Mode mode{.allocator = allocator, .gc = true, .limits = limits};
  if (limits.max_states == kUnlimited) mode.limits.max_states = kUsualStates;
  // One step can have exponentially many ways to go, so little fuel must also mean short steps.
  mode.max_work = std::min(mode.max_work, std::max(limits.fuel, kShortStep));
  Verification found{allocator};
  const limp::Exploration ended = explore_within_limits(mode, [&](auto&, limp::Meter& meter) {
    Engine engine(machine_spec(), mode, meter);
    found.path = path_to_blame(engine, meter, engine.inject({"", {program.term}}).at(0));
  });
  found.states = ended.steps;
  found.limit = ended.limit;
  if (found.path) confirm(program, limits, found);
  return found;
}

Verification verify(const ContractProgram& program, const Limits& limits) {
  // A coarse allocator can have far more states than a fine one, so each first gets a short try.
  constexpr std::uint64_t kShortTry = 20'000;
  std::optional<Verification> alarm;
  Verification last;
  std::vector<unsigned> depths = {0, 1, 2};
  for (const std::uint64_t states : {std::min(limits.max_states, kShortTry), limits.max_states}) {
    Limits allowed = limits;
    allowed.max_states = states;
    for (const unsigned depth : std::exchange(depths, {})) {
      last = verify(program, Allocator::kcfa(depth), allowed);
      if (last.is_verified() || last.is_confirmed) return last;
      if (last.limit) {
        depths.push_back(depth);
      } else {
        alarm = last;
      }
    }
  }
  return alarm.value_or(last);
}

}  // namespace aam::contracts
