// Whole machines of the metalanguage, judged against each other.
#include <fmt/format.h>

#include "aam/optimized/limp/direct/evaluator.hpp"
#include "aam/optimized/limp/engine.hpp"
#include "aam/oracle/limp/covering.hpp"
#include "aam/oracle/limp/judges.hpp"
#include "aam/reference/limp/abstract.hpp"
#include "aam/reference/shared/base/deadline.hpp"
#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/limp/integers.hpp"

namespace aam::limp {
namespace {

using oracle::Verdict;

Verdict no_input() { return Verdict::skipped("it is for examples that are inputs"); }
Verdict stuck_input() { return Verdict::skipped("define-input is stuck on this input"); }

// Visits each node that can be reached, depth first, until one fails. `visit(node, reach)` calls
// `reach` on the successors. Only the budget ends a run that does not end.
template <typename Node, typename Visit>
Verdict follow_every_run(const ExampleCheck& check, std::set<Node> seen, const Visit& visit) {
  check.exercised.steps += check.meter.budget.steps();
  Limits limits = check.mode.limits;
  limits.fuel = check.followed_steps;
  check.meter.budget = Budget(limits);
  std::vector<const Node*> pending;
  for (const Node& first : seen) pending.push_back(&first);
  // Each node is kept, so a large store counts for more. So does a step that took much work.
  std::uint64_t charged = check.meter.all_work();
  const auto reach = [&](Node next, const Store& store) {
    check.meter.budget.spend(store.size() / 64 + (check.meter.all_work() - charged) / 256);
    charged = check.meter.all_work();
    const auto [kept, is_new] = seen.insert(std::move(next));
    if (is_new) pending.push_back(&*kept);
  };
  try {
    while (!pending.empty()) {
      const Node& node = *pending.back();
      pending.pop_back();
      if (Verdict verdict = visit(node, reach); !verdict.passed()) return verdict;
    }
  } catch (const LimitReached& limit) {
    Verdict cut = Verdict::inconclusive(limit.what());
    cut.exhausted = limit.resource;
    cut.steps = limits.fuel;
    return cut;
  }
  return Verdict::pass();
}

void note_merging(const ExampleCheck& check, const State& state) {
  check.exercised.merged |= std::ranges::any_of(
      state.store, [](const auto& entry) { return entry.second.contents.members().size() > 1; });
}

// With and without collection and splitting. Rules can see that collection has cleared a weak
// reference, so where there are any it keeps to no run that does not collect.
template <typename Decide>
Verdict in_each_mode(const ExampleCheck& check, bool is_against_run, const Decide& decide) {
  Verdict worst = no_input();
  for (const unsigned bits : {0U, 1U, 2U, 3U}) {
    ExampleCheck each = check;
    if (worst.kind == Verdict::Kind::kInconclusive) each.followed_steps = check.brief_steps;
    Mode& mode = each.mode;
    mode.gc = (bits & 1U) != 0;
    mode.splits = (bits & 2U) == 0;
    if (bits == 1 || bits == 2) mode.integers = nullptr;
    if (mode.gc && is_against_run && check.spec.has_weak_fields) continue;
    check.meter.budget = Budget(mode.limits);
    Verdict verdict = decide(each);
    constexpr const char* kOptions[] = {"", "with --gc --integers small, ",
                                        "with --no-split --integers small, ",
                                        "with --gc --no-split, "};
    if (!verdict.passed()) verdict.detail.insert(0, kOptions[bits]);
    if (verdict.failed()) return verdict;
    worst = bits == 0 ? verdict : worse(worst, verdict);
  }
  return worst;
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

// A state of a concrete run, with every abstract state that has covered the run so far: a state can
// cover another by accident and then have no step to match.
struct Followed {
  State state;
  std::set<std::pair<State, Abstraction>> followers = {};
  bool has_dropped = false;
  auto operator<=>(const Followed&) const = default;

  void add(const ExampleCheck& check, const State& abstract, const Abstraction& known) {
    for (const Abstraction& found : coverings(state, abstract, known, check.meter))
      followers.emplace(abstract, found);
  }
  void drop_all_but_a_few() {
    constexpr std::size_t kMostFollowers = 12;
    has_dropped |= followers.size() > kMostFollowers;
    while (followers.size() > kMostFollowers) followers.erase(followers.begin());
  }
};

template <typename Step>
Verdict follow(const ExampleCheck& check, const std::set<State>& first, const Step& step) {
  const concrete::Semantics semantics(check.spec, check.meter);
  const std::optional<State> injected = semantics.inject(check.example.state.term);
  if (!injected) return stuck_input();
  Followed start{without_garbage(*injected)};
  for (const State& abstract : first) start.add(check, abstract, {});
  if (start.followers.empty()) return check.fail("no first state covers", start.state);

  return follow_every_run(check, std::set{start}, [&](const Followed& from, const auto& reach) {
    const std::set<Successor> taken = semantics.step(from.state);
    if (taken.empty()) return Verdict::pass();
    std::vector<std::pair<Successor, const Abstraction*>> candidates;
    for (const auto& [abstract, known] : from.followers) {
      note_merging(check, abstract);
      for (const Successor& successor : step(abstract)) candidates.emplace_back(successor, &known);
    }
    for (const auto& [rule, state] : taken) {
      Followed next{without_garbage(state), {}, from.has_dropped};
      for (const auto& [candidate, known] : candidates) {
        if (candidate.rule == rule) next.add(check, candidate.state, *known);
      }
      if (next.followers.empty() && from.has_dropped)
        return Verdict::inconclusive("too many states covered the run");
      if (next.followers.empty()) {
        return check.fail(fmt::format("nothing covers the step by {} from {} to",
                                      check.spec.rules[rule].name, show(check.spec, from.state)),
                          next.state);
      }
      next.drop_all_but_a_few();
      reach(next, next.state.store);
    }
    return Verdict::pass();
  });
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

// `finals` are the ends of all runs, as they are shown.
Verdict each_way_ends_in(const ExampleCheck& check, const std::set<std::string>& finals) {
  if (std::ranges::any_of(
          finals, [](const std::string& one) { return one.find("…") != std::string::npos; }))
    return Verdict::inconclusive("a final state is too large to compare as text");
  for (const Way way : {Way::kOneRun, Way::kAllRuns, Way::kStates, Way::kGraph}) {
    std::set<std::string> found;
    const Exploration explored =
        finished(direct::explore(check.spec, {.limits = check.mode.limits}, way, check.example));
    for (const State& state : explored.finals)
      found.insert(show(check.spec, without_garbage(state)));
    if (way == Way::kOneRun ? found.size() != 1 || !finals.contains(*found.begin())
                            : found != finals)
      return Verdict::fail(fmt::format("a whole exploration ends in {}, and not in {}",
                                       fmt::join(found, " or "), fmt::join(finals, " or ")));
  }
  return Verdict::pass();
}

}  // namespace

Verdict ExampleCheck::fail(const std::string& what, const State& state) const {
  return Verdict::fail(fmt::format("{} {}", what, show(spec, state)));
}

Verdict judge_examples(SpecJudge judge, const Spec& spec, const Allocator& allocator,
                       const oracle::Budgets& budgets, oracle::Exercised& exercised) {
  Mode mode{.allocator = allocator,
            .limits = budgets.with_fuel(budgets.viewed_steps),
            .max_work = 10 * budgets.viewed_steps};
  constexpr std::uint64_t kWorkForAStep = 2'000;
  if (!mode.limits.max_work)
    mode.limits.max_work = kWorkForAStep * std::clamp<std::uint64_t>(
                                               mode.limits.fuel, budgets.viewed_steps, UINT32_MAX);
  const Deadline deadline = Deadline::after(mode.limits.timeout_seconds);
  Verdict worst = Verdict::skipped("the specification has no example");
  if (spec.beyond_analysis && judge != gives_expected_states && judge != direct_runs_match)
    return Verdict::skipped(fmt::format("{}: {}", to_string(spec.beyond_analysis->position),
                                        spec.beyond_analysis->text));
  for (const Example& example : spec.examples) {
    // A random input may well diverge, and there are many of those.
    const std::uint64_t usual =
        example.name == "generated" ? budgets.viewed_steps / 10 : 2 * budgets.viewed_steps;
    Verdict verdict;
    const Exploration run = explore_within_limits(mode, [&](Exploration&, RecursionBudget& meter) {
      const std::uint64_t brief = budgets.with_fuel(usual / 10).fuel;
      const bool was_cut = worst.kind == Verdict::Kind::kInconclusive;
      const ExampleCheck check{spec,  example,   with_scaled_integers(mode, spec, example.state),
                               meter, exercised, was_cut ? brief : budgets.with_fuel(usual).fuel,
                               brief};
      note_merging(check, example.state);
      verdict = judge(check);
    });
    exercised.steps += run.steps;
    if (run.limit) verdict = Verdict::inconclusive(*run.limit);
    if (verdict.failed() || verdict.kind == Verdict::Kind::kInconclusive)
      verdict.detail = fmt::format("example {}: {}", example.name, verdict.detail);
    if (verdict.failed()) return verdict;
    worst = worst.kind == Verdict::Kind::kSkipped ? verdict : worse(worst, verdict);
    if (Deadline::has_passed()) break;
  }
  return worst;
}

Verdict gives_expected_states(const ExampleCheck& check) {
  const Example& example = check.example;
  if (!example.expected) return Verdict::skipped("no example says what to expect");
  Mode mode = example.mode;
  mode.limits = check.mode.limits;
  if (example.scales_integers) mode.integers = check.mode.integers;
  std::set<std::string> expected;
  for (const Term& term : *example.expected)
    expected.insert(show(check.spec, {term, {}, example.state.store}, false));
  const bool is_concrete =
      mode.allocator.is_fresh() && !example.is_state && !mode.gc && !check.spec.has_weak_fields;
  if (check.spec.beyond_analysis && !is_concrete)
    return Verdict::fail(check.spec.beyond_analysis->text);
  for (const auto explore : {fast::explore, abstract::explore, direct::explore}) {
    if (explore == direct::explore ? !is_concrete || example.way == Way::kCollecting
                                   : check.spec.beyond_analysis || (explore == abstract::explore &&
                                                                    example.way == Way::kGlobal))
      continue;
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
  if (!start && first.empty()) return stuck_input();
  if (first.size() != 1 || plain(*first.begin()) != start)
    return Verdict::fail("the first states differ");
  return follow_every_run(check, first, [&](const State& state, const auto& reach) {
    std::set<Successor> found;
    for (const Successor& one : abstract::step(check.spec, check.mode, check.meter, state)) {
      found.insert({one.rule, plain(one.state)});
      reach(one.state, one.state.store);
    }
    return same_successors(check, state, semantics.step(plain(state)), found);
  });
}

// Text names addresses in the order in which it meets them, and shows none that is implicit.
Verdict direct_runs_match(const ExampleCheck& check) {
  if (check.example.is_state) return no_input();
  const concrete::Semantics semantics(check.spec, check.meter);
  direct::Evaluator evaluator(check.spec, check.meter);
  const std::optional<State> start = semantics.inject(check.example.state.term);
  const direct::Ref first = evaluator.start(evaluator.terms.from(check.example.state.term));
  if (!start && first == nullptr) return stuck_input();
  if (!start || first == nullptr) return Verdict::fail("only one of them has a first state");
  std::vector<std::pair<direct::Ref, direct::Cells>> ours = {{first, evaluator.cells}};
  std::vector<State> theirs = {*start};
  std::set<std::string> finals;
  for (std::uint64_t steps = 0; !theirs.empty(); ++steps) {
    if (steps == check.followed_steps / 4)
      return Verdict::inconclusive(fmt::format("a run takes over {} steps", steps));
    if (steps % 4 == 3) evaluator.terms.collect(ours);
    const State state = without_garbage(theirs.back());
    const auto [term, cells] = ours.back();
    theirs.pop_back();
    ours.pop_back();
    const std::string text = show(check.spec, state);
    if (text != evaluator.terms.text(term, cells) && text.find("…") == std::string::npos)
      return check.fail(fmt::format("it has {} in place of", evaluator.terms.text(term, cells)),
                        state);
    check.meter.begin_step();
    const std::vector<Successor> expected = semantics.successors(state);
    if (expected.empty()) finals.insert(text);
    evaluator.cells = cells;
    const direct::Moves moves = evaluator.step(term);
    if (!std::ranges::equal(expected, moves, {}, &Successor::rule, &direct::Move::rule))
      return check.fail("other rules fire in", state);
    for (const Successor& next : expected) theirs.push_back(next.state);
    for (const direct::Move& move : moves) move.apply(ours.emplace_back(move.term, cells).second);
  }
  return each_way_ends_in(check, finals);
}

Verdict abstract_simulates_concrete(const ExampleCheck& whole) {
  if (whole.example.is_state) return no_input();
  return in_each_mode(whole, /*is_against_run=*/true, [](const ExampleCheck& check) {
    return follow(check, abstract::inject(check.spec, check.mode, check.meter, check.example),
                  [&](const State& state) {
                    return abstract::step(check.spec, check.mode, check.meter, state);
                  });
  });
}

Verdict collecting_covers_run(const ExampleCheck& whole) {
  if (whole.example.is_state) return no_input();
  return in_each_mode(whole, /*is_against_run=*/true, [](const ExampleCheck& check) {
    const Exploration found =
        finished(fast::explore(check.spec, check.mode, Way::kCollecting, check.example));
    std::map<std::pair<Term, Term>, std::size_t> anchors;
    for (const State& node : found.nodes)
      anchors.emplace(std::pair(node.term, node.time), anchors.size());
    std::set<State> first;
    for (const State& state :
         abstract::inject(check.spec, check.mode, check.meter, check.example)) {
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

// With a store in each state, a finite allocator gives exponentially many of them.
Verdict optimized_steps_match(const ExampleCheck& check) {
  ExampleCheck whole = check;
  if (!check.mode.allocator.is_fresh() && check.example.name != "generated")
    whole.followed_steps = check.brief_steps;
  return in_each_mode(whole, /*is_against_run=*/false, [](const ExampleCheck& each) {
    const std::set<State> first = abstract::inject(each.spec, each.mode, each.meter, each.example);
    if (first.empty()) return stuck_input();
    return follow_every_run(each, first, [&](const State& state, const auto& reach) {
      note_merging(each, state);
      const std::set<Successor> next = abstract::step(each.spec, each.mode, each.meter, state);
      for (const Successor& one : next) reach(one.state, one.state.store);
      return same_successors(each, state, next,
                             fast::step(each.spec, each.mode, each.meter, state));
    });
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
  if (graph.nodes.empty()) return stuck_input();
  mode.limits.fuel = 2 * graph.steps;
  for (const auto explore : {fast::explore, abstract::explore}) {
    const Exploration all = explore(check.spec, mode, Way::kAllRuns, check.example);
    const Exploration one = explore(check.spec, mode, Way::kOneRun, check.example);
    if (!std::ranges::includes(graph.finals, all.finals) ||
        !std::ranges::includes(graph.finals, one.finals) ||
        (!all.limit && all.finals != graph.finals) || (!one.limit && one.finals.empty()))
      return Verdict::fail("the runs do not end in the final states of the graph");
  }
  return Verdict::pass();
}

}  // namespace aam::limp
