// §6.3 and §6.10: step, and the ways to run.
#include "aam/reference/limp/abstract.hpp"

namespace aam::limp::abstract {
namespace {

class Runner {
 public:
  Runner(const Spec& spec, const Mode& mode, RecursionBudget& meter, Exploration& found)
      : spec_(spec), mode_(mode), meter_(meter), found_(found) {}

  void one_run(const std::set<State>& first) {
    if (first.empty()) return;
    for (auto next = successors(*first.begin()); !next.empty();)
      next = successors(next.begin()->state);
  }

  void all_runs(std::set<State> frontier) {
    while (!frontier.empty()) {
      for (const State& state : std::exchange(frontier, {})) {
        for (const Successor& next : successors(state)) frontier.insert(next.state);
      }
    }
  }

  // Loop-detecting, and with `is_grounded` the reduction relation too.
  void states(const std::set<State>& first, bool is_grounded) {
    std::map<State, std::size_t> seen;
    std::set<State> frontier;
    const auto visit = [&](const State& state) {
      const auto [entry, is_new] = seen.emplace(state, seen.size());
      if (is_new) {
        meter_.budget.add_state();
        frontier.insert(state);
        if (is_grounded) found_.nodes.push_back(state);
      }
      return entry->second;
    };
    std::ranges::for_each(first, visit);
    while (!frontier.empty()) {
      for (const State& state : std::exchange(frontier, {})) {
        for (const auto& [rule, next] : successors(state)) {
          const std::size_t to = visit(next);
          if (is_grounded) found_.edges.insert({seen.at(state), rule, to});
        }
      }
    }
  }

  // The nodes are the anchors, each with all that has been collected at it.
  void collecting(const std::set<State>& first) {
    std::map<std::pair<Term, Term>, std::size_t> anchors;
    std::set<std::size_t> frontier;
    const auto collect = [&](const State& state) {
      const auto [entry, is_new] =
          anchors.emplace(std::pair(state.term, state.time), anchors.size());
      if (is_new) found_.nodes.push_back(state);
      if (is_new) meter_.budget.add_state();
      Store& known = found_.nodes[entry->second].store;
      const Store old = known;
      for (const auto& [address, cell] : state.store) {
        known[address] = {Term::choice({known[address].contents, cell.contents}),
                          known[address].is_used || cell.is_used};
      }
      if (is_new || known != old) frontier.insert(entry->second);
      return entry->second;
    };
    std::ranges::for_each(first, collect);
    std::map<std::size_t, bool> is_final;
    while (!frontier.empty()) {
      std::map<std::size_t, std::set<Successor>> round;
      for (const std::size_t from : std::exchange(frontier, {}))
        round[from] = step(spec_, mode_, meter_, found_.nodes[from]);
      for (const auto& [from, all] : round) {
        is_final[from] = all.empty();
        for (const auto& [rule, next] : all) {
          found_.fired.insert(rule);
          found_.edges.insert({from, rule, collect(next)});
        }
      }
    }
    for (const auto& [anchor, stops] : is_final) {
      if (stops) found_.finals.insert(abstract::collect(spec_, found_.nodes[anchor]));
    }
  }

 private:
  std::set<Successor> successors(const State& state) {
    std::set<Successor> all = step(spec_, mode_, meter_, state);
    if (all.empty()) found_.finals.insert(abstract::collect(spec_, state));
    for (const Successor& next : all) found_.fired.insert(next.rule);
    return all;
  }

  const Spec& spec_;
  const Mode& mode_;
  RecursionBudget& meter_;
  Exploration& found_;
};

}  // namespace

std::set<State> inject(const Spec& spec, const Mode& mode, RecursionBudget& meter,
                       const Example& example) {
  if (example.is_state) return {example.state};
  if (spec.beyond_analysis) {
    const auto first = concrete::Semantics(spec, meter).inject(example.state.term);
    return first ? std::set{*first} : std::set<State>();
  }
  return Semantics(spec, mode, meter, example.state).fire(spec.start);
}

std::set<Successor> step(const Spec& spec, const Mode& mode, RecursionBudget& meter,
                         const State& state) {
  // Such a machine has only a concrete semantics.
  if (spec.beyond_analysis) return concrete::Semantics(spec, meter).step(state);
  meter.begin_step();
  std::set<Successor> all;
  for (std::uint32_t rule = 0; rule < spec.rules.size(); ++rule) {
    for (const State& next : Semantics(spec, mode, meter, state).fire(spec.rules[rule]))
      all.insert({rule, next});
  }
  return all;
}

Exploration explore(const Spec& spec, const Mode& mode, Way way, const Example& example) {
  return explore_within_limits(mode, [&](Exploration& found, RecursionBudget& meter) {
    Runner runner(spec, mode, meter, found);
    const std::set<State> first = inject(spec, mode, meter, example);
    switch (way) {
      case Way::kOneRun: return runner.one_run(first);
      case Way::kAllRuns: return runner.all_runs(first);
      case Way::kCollecting: return runner.collecting(first);
      default: return runner.states(first, way == Way::kGraph);
    }
  });
}

}  // namespace aam::limp::abstract
