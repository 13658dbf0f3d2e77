// Whole machines of the metalanguage, judged against each other.
#include <fmt/format.h>

#include "aam/optimized/limp/engine.hpp"
#include "aam/oracle/limp/covering.hpp"
#include "aam/oracle/limp/judges.hpp"
#include "aam/reference/limp/abstract.hpp"
#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/mix.hpp"

namespace aam::limp {
namespace {

using oracle::Verdict;

// Machines need not halt, and may go many ways. These judges follow one way for so many steps.
constexpr std::size_t kLongestRun = 60;

Verdict no_input() { return Verdict::skipped("it is for examples that are inputs"); }

Verdict passed_along(std::size_t steps) {
  return Verdict::pass(steps < kLongestRun ? ""
                                           : fmt::format("for the first {} steps", kLongestRun));
}

// The same one each time, but not always by the first rule.
const Successor& some_of(const std::set<Successor>& all, std::size_t step) {
  return *std::next(all.begin(), static_cast<std::ptrdiff_t>(mix(step) % all.size()));
}

void note_merging(const ExampleCheck& check, const State& state) {
  check.exercised.merged |= std::ranges::any_of(
      state.store, [](const auto& entry) { return entry.second.contents.members().size() > 1; });
}

// With and without collection and splitting. Rules can see that collection has cleared a weak
// reference, so where there are any it keeps to no run that does not collect.
template <typename Decide>
Verdict in_each_mode(const ExampleCheck& check, bool is_against_run, const Decide& decide) {
  Verdict verdict;
  for (const unsigned bits : {0U, 1U, 2U}) {
    Mode mode = check.mode;
    mode.gc = bits == 1;
    mode.splits = bits != 2;
    if (mode.gc && is_against_run && check.spec.has_weak_fields) continue;
    verdict = decide(mode);
    if (!verdict.failed()) continue;
    return Verdict::fail((mode.gc       ? "with --gc, "
                          : mode.splits ? ""
                                        : "with --no-split, ") +
                         verdict.detail);
  }
  return verdict;
}

Verdict same_successors(const ExampleCheck& check, const State& state,
                        const std::set<Successor>& expected, const std::set<Successor>& found) {
  std::vector<Successor> odd;
  std::ranges::set_symmetric_difference(expected, found, std::back_inserter(odd));
  if (odd.empty()) return Verdict::pass();
  return check.fail(fmt::format("from {}, {} step by {} to", show(check.spec, state),
                                expected.contains(odd[0]) ? "it lacks the" : "it adds a",
                                check.spec.rules[odd[0].rule].name),
                    odd[0].state);
}

// Follows a concrete run with every abstract state that has covered it so far, since a state can
// cover another by accident and then have no step to match.
template <typename Step>
Verdict follow(const ExampleCheck& check, const std::set<State>& first, const Step& step) {
  constexpr std::size_t kMostFollowers = 12;
  using Followers = std::set<std::pair<State, Abstraction>>;
  const concrete::Semantics semantics(check.spec, check.meter);
  const std::optional<State> start = semantics.inject(check.example.state.term);
  if (!start) return Verdict::skipped("define-input is stuck on this input");
  State state = without_garbage(*start);
  Followers followers;
  const auto add = [&](const State& abstract, const Abstraction& known) {
    for (const Abstraction& found : coverings(state, abstract, known, check.meter))
      followers.emplace(abstract, found);
  };
  for (const State& abstract : first) add(abstract, {});
  if (followers.empty()) return check.fail("no first state covers", state);
  bool has_dropped = false;
  std::size_t count = 0;
  for (std::set<Successor> next = semantics.step(state); !next.empty() && count < kLongestRun;
       next = semantics.step(state)) {
    const auto& [rule, taken] = some_of(next, count++);
    const State before = std::exchange(state, without_garbage(taken));
    for (const auto& [abstract, known] : std::exchange(followers, {})) {
      note_merging(check, abstract);
      for (const Successor& successor : step(abstract)) {
        if (successor.rule == rule) add(successor.state, known);
      }
    }
    if (followers.empty() && has_dropped) throw LimitReached("too many states covered the run");
    if (followers.empty()) {
      return check.fail(fmt::format("nothing covers step {}, by {}, from {} to", count,
                                    check.spec.rules[rule].name, show(check.spec, before)),
                        state);
    }
    has_dropped |= followers.size() > kMostFollowers;
    while (followers.size() > kMostFollowers) followers.erase(followers.begin());
  }
  return passed_along(count);
}

Exploration finished(Exploration found) {
  if (found.limit) throw LimitReached(*found.limit);
  return found;
}

// Whatever the numbering of the nodes.
auto edges_of(const Exploration& found) {
  std::set<std::tuple<State, std::uint32_t, State>> all;
  for (const auto& [from, rule, to] : found.edges)
    all.emplace(found.nodes[from], rule, found.nodes[to]);
  return all;
}

}  // namespace

Verdict ExampleCheck::fail(const std::string& what, const State& state) const {
  return Verdict::fail(fmt::format("{} {}", what, show(spec, state)));
}

Verdict judge_examples(SpecJudge judge, const Spec& spec, const Allocator& allocator,
                       const oracle::Budgets& budgets, oracle::Exercised& exercised) {
  const Mode mode{.allocator = allocator,
                  .limits = budgets.with_fuel(budgets.viewed_steps),
                  .max_work = 10 * budgets.viewed_steps};
  Verdict worst = Verdict::skipped("the specification has no example");
  for (const Example& example : spec.examples) {
    Verdict verdict;
    const Exploration run = explore_within_limits(mode, [&](Exploration&, RecursionBudget& meter) {
      const ExampleCheck check{spec, example, mode, meter, exercised};
      note_merging(check, example.state);
      verdict = judge(check);
    });
    exercised.steps += run.steps;
    if (run.limit) verdict = Verdict::inconclusive(*run.limit);
    if (verdict.failed() || run.limit)
      verdict.detail = fmt::format("example {}: {}", example.name, verdict.detail);
    if (verdict.failed()) return verdict;
    if (worst.kind == Verdict::Kind::kSkipped || run.limit) worst = verdict;
  }
  return worst;
}

Verdict gives_expected_states(const ExampleCheck& check) {
  const Example& example = check.example;
  if (!example.expected) return Verdict::skipped("no example says what to expect");
  Mode mode = example.mode;
  mode.limits = check.mode.limits;
  std::set<std::string> expected;
  for (const Term& term : *example.expected)
    expected.insert(show(check.spec, {term, {}, example.state.store}, false));
  for (const auto explore : {fast::explore, abstract::explore}) {
    std::set<std::string> found;
    for (const State& state : finished(explore(check.spec, mode, example.way, example)).finals)
      found.insert(show(check.spec, state, false));
    if (found != expected)
      return Verdict::fail(fmt::format("it ends in {{{}}}, not in {{{}}}", fmt::join(found, " "),
                                       fmt::join(expected, " ")));
  }
  return Verdict::pass();
}

// Both number their addresses alike, so the states are the very same, but for delayed lookups.
Verdict abstract_matches_concrete(const ExampleCheck& check) {
  if (check.example.is_state) return no_input();
  const std::function<Term(const Term&, const Store&)> forced = [&](const Term& term,
                                                                    const Store& store) {
    if (term.is(Kind::kDelay)) return forced(store.at(term.address()).contents, store);
    if (term.parts().empty() || term.has_address()) return term;
    std::vector<Term> parts;
    for (const Term& part : term.parts()) parts.push_back(forced(part, store));
    return Term(term.kind(), term.head(), parts);
  };
  const auto plain = [&](const State& state) {
    State same{forced(state.term, state.store), state.time, state.store};
    for (auto& [address, cell] : same.store) cell.contents = forced(cell.contents, state.store);
    return same;
  };
  const concrete::Semantics semantics(check.spec, check.meter);
  const std::set<State> first =
      abstract::inject(check.spec, check.mode, check.meter, check.example);
  const std::optional<State> start = semantics.inject(check.example.state.term);
  if (!start && first.empty()) return Verdict::skipped("define-input is stuck on this input");
  if (first.size() != 1 || plain(*first.begin()) != start)
    return Verdict::fail("the first states differ");
  State state = *first.begin();
  std::size_t count = 0;
  for (; count < kLongestRun; ++count) {
    const std::set<Successor> next = abstract::step(check.spec, check.mode, check.meter, state);
    std::set<Successor> found;
    for (const Successor& one : next) found.insert({one.rule, plain(one.state)});
    Verdict verdict = same_successors(check, state, semantics.step(plain(state)), found);
    if (verdict.failed() || next.empty()) return verdict;
    state = some_of(next, count).state;
  }
  return passed_along(count);
}

Verdict abstract_simulates_concrete(const ExampleCheck& check) {
  if (check.example.is_state) return no_input();
  return in_each_mode(check, /*is_against_run=*/true, [&](const Mode& mode) {
    return follow(
        check, abstract::inject(check.spec, mode, check.meter, check.example),
        [&](const State& state) { return abstract::step(check.spec, mode, check.meter, state); });
  });
}

Verdict collecting_covers_run(const ExampleCheck& check) {
  if (check.example.is_state) return no_input();
  return in_each_mode(check, /*is_against_run=*/true, [&](const Mode& mode) {
    const Exploration found =
        finished(fast::explore(check.spec, mode, Way::kCollecting, check.example));
    std::map<std::pair<Term, Term>, std::size_t> anchors;
    for (const State& node : found.nodes)
      anchors.emplace(std::pair(node.term, node.time), anchors.size());
    std::set<State> first;
    for (const State& state : abstract::inject(check.spec, mode, check.meter, check.example)) {
      if (anchors.contains({state.term, state.time}))
        first.insert(found.nodes[anchors.at({state.term, state.time})]);
    }
    return follow(check, first, [&](const State& state) {
      check.meter.begin_step();
      const std::size_t from = anchors.at({state.term, state.time});
      std::set<Successor> next;
      for (auto edge = found.edges.lower_bound({from, 0, 0});
           edge != found.edges.end() && edge->from == from; ++edge)
        next.insert({edge->rule, found.nodes[edge->to]});
      return next;
    });
  });
}

Verdict optimized_steps_match(const ExampleCheck& check) {
  return in_each_mode(check, /*is_against_run=*/false, [&](const Mode& mode) {
    const std::set<State> first = abstract::inject(check.spec, mode, check.meter, check.example);
    if (first.empty()) return Verdict::skipped("define-input is stuck on this input");
    State state = *first.begin();
    std::size_t count = 0;
    for (; count < kLongestRun; ++count) {
      note_merging(check, state);
      const std::set<Successor> next = abstract::step(check.spec, mode, check.meter, state);
      Verdict verdict =
          same_successors(check, state, next, fast::step(check.spec, mode, check.meter, state));
      if (verdict.failed() || next.empty()) return verdict;
      state = some_of(next, count).state;
    }
    return passed_along(count);
  });
}

// Where a run is nondeterministic the two may take different ways, so kOneRun need only end where
// some run does. Only a graph with no cycle has an end to all its runs.
Verdict optimized_runs_match(const ExampleCheck& check) {
  Mode mode = check.mode;
  mode.limits.fuel /= 10;
  Exploration graph;
  for (const Way way : {Way::kGraph, Way::kStates, Way::kCollecting}) {
    const Exploration found = finished(fast::explore(check.spec, mode, way, check.example));
    const Exploration expected = finished(abstract::explore(check.spec, mode, way, check.example));
    check.exercised.steps += found.steps;
    for (const State& node : found.nodes) note_merging(check, node);
    if (found.finals != expected.finals || found.fired != expected.fired ||
        found.steps != expected.steps || edges_of(found) != edges_of(expected)) {
      return Verdict::fail(
          fmt::format("{} differ: {} steps and {} final states, against {} and {}",
                      way == Way::kCollecting ? "what they collect" : "their states", found.steps,
                      found.finals.size(), expected.steps, expected.finals.size()));
    }
    if (way == Way::kGraph) graph = expected;
  }
  mode.limits.fuel = 2 * graph.steps;
  for (const auto explore : {fast::explore, abstract::explore}) {
    const Exploration all = explore(check.spec, mode, Way::kAllRuns, check.example);
    const Exploration one = explore(check.spec, mode, Way::kOneRun, check.example);
    if (!std::ranges::includes(graph.finals, all.finals) ||
        !std::ranges::includes(graph.finals, one.finals) ||
        (!all.limit && all.finals != graph.finals) ||
        (!one.limit && one.finals.empty() && !graph.nodes.empty()))
      return Verdict::fail("the runs do not end in the final states of the graph");
  }
  return Verdict::pass();
}

}  // namespace aam::limp
