// The analysis with one store, judged by one step of the reference from each of its states.
//
// Widening makes the result depend on the order of work, so it need not be the least. That it is
// closed is what makes it cover every run.
#include <fmt/format.h>

#include "aam/optimized/limp/engine.hpp"
#include "aam/oracle/limp/judges.hpp"
#include "aam/reference/limp/abstract.hpp"
#include "aam/reference/shared/base/error.hpp"

namespace aam::limp {
namespace {

using oracle::Verdict;

bool stands_for(const Term& wide, const Term& narrow) {
  if (wide == narrow) return true;
  if (wide.kind() != narrow.kind() || wide.head() != narrow.head()) return false;
  if (wide.is(Kind::kScalar))
    return wide.scalar().is_any && wide.scalar().external == narrow.scalar().external &&
           wide.scalar().low <= narrow.scalar().least() &&
           narrow.scalar().most() <= wide.scalar().high;
  return (wide.is(Kind::kVariant) || wide.is(Kind::kTable)) &&
         std::ranges::equal(wide.parts(), narrow.parts(), stands_for);
}

bool has_cells_of(const Store& store, const State& state) {
  return std::ranges::all_of(without_garbage(state).store, [&](const auto& entry) {
    if (!store.contains(entry.first)) return false;
    const Term& held = store.at(entry.first).contents;
    return held == entry.second.contents ||
           std::ranges::all_of(entry.second.contents.members(), [&](const Term& one) {
             return std::ranges::any_of(held.members(),
                                        [&](const Term& wide) { return stands_for(wide, one); });
           });
  });
}

Verdict is_closed(const ExampleCheck& check, const Spec& eager, const Mode& mode) {
  const Exploration found = fast::explore(check.spec, mode, Way::kGlobalGraph, check.example);
  if (found.limit) throw LimitReached(*found.limit);
  Store store;
  for (const State& node : found.nodes) store.insert(node.store.begin(), node.store.end());
  check.exercised.merged |= std::ranges::any_of(
      store, [](const auto& entry) { return entry.second.contents.members().size() > 1; });
  const auto has = [&](const State& node, const State& next) {
    return node.time == next.time && stands_for(node.term, next.term) && has_cells_of(store, next);
  };
  const std::set<State> first = abstract::inject(eager, mode, check.meter, check.example);
  if (first.empty()) return Verdict::skipped("define-input is stuck on this input");
  for (const State& state : first) {
    if (std::ranges::none_of(found.nodes, [&](const State& node) { return has(node, state); }))
      return check.fail("it lacks the first state", state);
  }
  for (std::size_t from = 0; from < found.nodes.size(); ++from) {
    const State& node = found.nodes[from];
    const auto steps = std::ranges::subrange(found.edges.lower_bound({from, 0, 0}),
                                             found.edges.lower_bound({from + 1, 0, 0}));
    const std::set<Successor> expected =
        abstract::step(eager, mode, check.meter, {node.term, node.time, store});
    check.meter.budget.spend(expected.size() * store.size() / 64);
    for (const Successor& next : expected) {
      if (std::ranges::none_of(steps, [&](const Exploration::Edge& edge) {
            return edge.rule == next.rule && has(found.nodes[edge.to], next.state);
          }))
        return check.fail(fmt::format("from {}, it lacks the step by {} to", show(eager, node),
                                      eager.rules[next.rule].name),
                          next.state);
    }
    if (expected.empty() != found.finals.contains(node))
      return check.fail("it is wrong about whether this is final:", node);
  }
  return Verdict::pass();
}

}  // namespace

Verdict global_is_closed(const ExampleCheck& check) {
  if (check.example.is_state) return Verdict::skipped("it is for examples that are inputs");
  const Spec eager = with_eager_lookups(check.spec);
  Mode mode = check.mode;
  if (Verdict verdict = is_closed(check, eager, mode); !verdict.passed()) return verdict;
  mode.integers = nullptr;
  return is_closed(check, eager, mode);
}

}  // namespace aam::limp
