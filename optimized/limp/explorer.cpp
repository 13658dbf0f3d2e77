// The ways to run, over the engine.
#include <absl/container/flat_hash_set.h>

#include <deque>

#include "aam/optimized/limp/engine.hpp"
#include "aam/reference/shared/base/error.hpp"

namespace aam::limp::fast {
namespace {

class Explorer {
 public:
  Explorer(Engine& engine, RecursionBudget& meter, Exploration& found)
      : engine_(engine), meter_(meter), found_(found) {}

  void one_run(Point point) {
    for (const auto* moves = &step(point); !moves->empty(); moves = &step(point))
      engine_.advance(point, moves->front());
  }

  // A state's last successor takes over its store, so a deterministic run copies nothing.
  void all_runs(std::vector<Point> frontier) {
    for (std::vector<Point> next; !frontier.empty(); frontier.swap(next), next.clear()) {
      for (Point& point : frontier) {
        const std::vector<Move>& moves = step(point);
        for (std::size_t i = 0; i + 1 < moves.size(); ++i)
          engine_.advance(next.emplace_back(point), moves[i]);
        if (!moves.empty()) engine_.advance(next.emplace_back(std::move(point)), moves.back());
      }
      if (next.size() < 2) continue;
      const absl::flat_hash_set<Point> distinct(next.begin(), next.end());
      next.assign(distinct.begin(), distinct.end());
      std::ranges::sort(next, {},
                        [](const Point& p) { return std::tie(p.term, p.time, p.cells.entries); });
    }
  }

  void states(const std::vector<Point>& first, bool is_grounded) {
    absl::node_hash_map<Point, std::size_t> numbers;
    std::vector<const Point*> seen;
    const auto visit = [&](Point point) {
      const auto [entry, is_new] = numbers.try_emplace(std::move(point), seen.size());
      if (is_new) {
        meter_.budget.add_state();
        seen.push_back(&entry->first);
        if (is_grounded) found_.nodes.push_back(engine_.heap.to_state(entry->first));
      }
      return entry->second;
    };
    std::ranges::for_each(first, visit);
    for (std::size_t from = 0; from < seen.size(); ++from) {
      for (const Move& move : step(*seen[from])) {
        const std::size_t to = visit(after(*seen[from], move));
        if (is_grounded) found_.edges.insert({from, move.rule, to});
      }
    }
  }

  // A step is not monotone in the store, so this keeps to the rounds of §6.10.
  void collecting(const std::vector<Point>& first, std::uint64_t max_effort) {
    std::uint64_t copied = 0;
    for (const Point& point : first) collect(point);
    std::map<std::size_t, bool> is_final;
    while (!changed_.empty()) {
      std::vector<std::tuple<std::size_t, std::uint32_t, Point>> round;
      for (const std::size_t from : std::exchange(changed_, {})) {
        const std::vector<Move>& moves = engine_.step(anchors_[from]);
        is_final[from] = moves.empty();
        copied += moves.size() * anchors_[from].cells.entries.size();
        if (copied + meter_.all_work() > max_effort)
          throw LimitReached(std::string(kTooMuchEffort));
        for (const Move& move : moves)
          round.emplace_back(from, move.rule, after(anchors_[from], move));
      }
      for (const auto& [from, rule, next] : round) {
        found_.fired.insert(rule);
        found_.edges.insert({from, rule, collect(next)});
      }
    }
    for (const auto& [anchor, stops] : is_final) {
      if (stops) add_final(anchors_[anchor]);
    }
    for (const Point& anchor : anchors_) found_.nodes.push_back(engine_.heap.to_state(anchor));
  }

 private:
  Point after(Point point, const Move& move) {
    engine_.advance(point, move);
    return point;
  }

  void add_final(Point point) {
    engine_.collect(point);
    found_.finals.insert(engine_.heap.to_state(point));
  }

  const std::vector<Move>& step(const Point& point) {
    const std::vector<Move>& moves = engine_.step(point);
    if (moves.empty()) add_final(point);
    for (const Move& move : moves) found_.fired.insert(move.rule);
    return moves;
  }

  std::size_t collect(const Point& point) {
    const auto [entry, is_new] =
        anchor_numbers_.try_emplace(std::pair(point.term, point.time), anchors_.size());
    if (is_new) {
      meter_.budget.add_state();
      anchors_.push_back({point.term, point.time});
      changed_.insert(entry->second);
    }
    Cells& known = anchors_[entry->second].cells;
    for (Entry cell : point.cells.entries) {
      if (const Entry* old = known.find(cell.address)) {
        cell = {cell.address, engine_.heap.join(old->contents, cell.contents),
                old->is_used || cell.is_used};
        if (cell == *old) continue;
      }
      known.set(cell);
      changed_.insert(entry->second);
    }
    return entry->second;
  }

  Engine& engine_;
  RecursionBudget& meter_;
  Exploration& found_;
  std::deque<Point> anchors_;
  absl::flat_hash_map<std::pair<Id, Id>, std::size_t> anchor_numbers_;
  std::set<std::size_t> changed_;
};

}  // namespace

std::set<Successor> step(const Spec& spec, const Mode& mode, RecursionBudget& meter,
                         const State& state) {
  Engine engine(spec, mode, meter);
  const Point point = engine.inject({"", state, true}).at(0);
  std::set<Successor> all;
  for (const Move& move : engine.step(point)) {
    Point next = point;
    engine.advance(next, move);
    all.insert({move.rule, engine.heap.to_state(next)});
  }
  return all;
}

Exploration explore(const Spec& spec, const Mode& mode, Way way, const Example& example) {
  if (way >= Way::kGlobal)
    return explore_globally(spec, mode, example.state.term, way == Way::kGlobalGraph);
  return explore_within_limits(mode, [&](Exploration& found, RecursionBudget& meter) {
    Engine engine(spec, mode, meter);
    Explorer explorer(engine, meter, found);
    const std::vector<Point> first = engine.inject(example);
    if (first.empty()) return;
    switch (way) {
      case Way::kOneRun: return explorer.one_run(first[0]);
      case Way::kAllRuns: return explorer.all_runs(first);
      case Way::kCollecting: return explorer.collecting(first, mode.max_effort);
      default: return explorer.states(first, way == Way::kGraph);
    }
  });
}

}  // namespace aam::limp::fast
