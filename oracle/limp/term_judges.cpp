// Equality, matching and evaluation, judged by brute force.
#include <fmt/core.h>

#include "aam/oracle/limp/concretization.hpp"
#include "aam/oracle/limp/judges.hpp"
#include "aam/reference/limp/abstract.hpp"

namespace aam::limp {
namespace {

using abstract::Path;
using abstract::Refinement;
using abstract::Result;
using oracle::Verdict;

Verdict no_store() { return Verdict::skipped("it is for examples with a store"); }

bool has_two_parts(const Example& example) {
  const Term& term = example.state.term;
  return example.is_state && term.is(Kind::kVariant) && term.parts().size() >= 2;
}

Mode splitting(const ExampleCheck& check, bool splits) {
  Mode mode = check.mode;
  mode.splits = splits;
  return mode;
}

abstract::Equality compare_parts(const ExampleCheck& check, bool splits, std::size_t left,
                                 std::size_t right, const Path& path = {}) {
  const State& state = check.example.state;
  const Mode mode = splitting(check, splits);
  return abstract::Semantics(check.spec, mode, check.meter, state)
      .equal(state.term.parts()[left], state.term.parts()[right], path);
}

Result<MetaEnv> match_rule(const ExampleCheck& check, bool splits, const Rule& rule) {
  const State& state = check.example.state;
  const Mode mode = splitting(check, splits);
  return abstract::Semantics(check.spec, mode, check.meter, state)
      .match(rule.pattern, state.term, {}, {});
}

// `run` gives the concrete result, and `covers` says whether an abstract one stands for it.
template <typename U, typename Run, typename Covers>
Verdict judge_result(const ExampleCheck& check, const Result<U>& result,
                     const std::vector<Concretization>& all, const Run& run, const Covers& covers) {
  const bool is_split =
      std::ranges::any_of(result.failed, [](const Path& p) { return !p.refinement.empty(); }) ||
      std::ranges::any_of(result.found,
                          [](const auto& one) { return !one.second.refinement.empty(); });
  std::set<bool> happened;
  for (const Concretization& world : all) {
    check.meter.begin_step();
    const auto concrete = run(world);
    happened.insert(concrete.has_value());
    const bool may_fail =
        std::ranges::any_of(result.failed, [&](const Path& p) { return world.satisfies(p); });
    bool may_succeed = false;
    bool is_covered = false;
    for (const auto& [value, path] : result.found) {
      may_succeed |= world.satisfies(path);
      is_covered |= concrete && world.satisfies(path) && covers(world, *concrete, value);
    }
    if (concrete ? !is_covered : !may_fail)
      return check.fail(fmt::format("it misses the {} on", concrete ? "success" : "failure"),
                        world.state);
    if (is_split && may_fail && may_succeed)
      return check.fail("both sides of the split hold", world.state);
  }
  ++check.exercised.answers;
  check.exercised.exact_answers +=
      happened.size() == 2 || result.found.empty() || result.failed.empty() ? 1U : 0U;
  return Verdict::pass();
}

template <typename U>
bool is_as_precise(const Result<U>& split, const Result<U>& plain) {
  return (split.found.empty() || !plain.found.empty()) &&
         (split.failed.empty() || !plain.failed.empty());
}

// A refined equality of §6.7.3: the answers that are possible under a refinement.
using Refined = std::function<std::set<bool>(const Refinement&)>;

std::vector<Refinement> total_refinements(const ExampleCheck& check) {
  std::vector<Refinement> all = {{}};
  for (const auto& [address, cell] : check.example.state.store) {
    if (cell.is_used || !cell.contents.is(Kind::kChoice)) continue;
    for (Refinement partial : std::exchange(all, {})) {
      for (const Term& member : cell.contents.parts()) {
        check.meter.work();
        partial[address] = member;
        all.push_back(partial);
      }
    }
  }
  return all;
}

// A cut has to leave no concrete store out: that is Theorem 27.
bool is_worthwhile(const std::set<Refinement>& cut, const Refined& answers,
                   const std::vector<Refinement>& totals) {
  const auto is_covered = [&](const Refinement& total) {
    return std::ranges::any_of(cut, [&](const Refinement& one) {
      return abstract::are_compatible(one, total) && answers(total) == answers(one);
    });
  };
  return std::ranges::all_of(totals, is_covered) &&
         std::ranges::all_of(cut, [&](const Refinement& one) { return answers(one).size() == 1; });
}

std::set<Refinement> cut_of(const abstract::Equality& equality) {
  std::set<Refinement> cut;
  for (const auto& success : equality.found) cut.insert(success.second.refinement);
  for (const Path& failure : equality.failed) cut.insert(failure.refinement);
  return cut;
}

}  // namespace

Verdict equality_is_sound(const ExampleCheck& check) {
  if (!has_two_parts(check.example)) return no_store();
  const auto all = concretize(check.example.state, check.spec.externals);
  const auto run = [&](const Concretization& world) {
    const auto& [term, time, store] = world.state;
    const bool is_equal =
        concrete::Semantics(check.spec, check.meter).equal(store, term.parts()[0], term.parts()[1]);
    return is_equal ? std::optional(std::monostate()) : std::nullopt;
  };
  for (const bool splits : {false, true}) {
    Verdict verdict = judge_result(check, compare_parts(check, splits, 0, 1), all, run,
                                   [](const auto&...) { return true; });
    if (verdict.failed()) return verdict;
  }
  return Verdict::pass();
}

Verdict matching_is_sound(const ExampleCheck& check) {
  if (!check.example.is_state) return no_store();
  const auto all = concretize(check.example.state, check.spec.externals);
  const auto covers = [&](const Concretization& world, const MetaEnv& concrete,
                          const MetaEnv& abstract) {
    const Covering covering(world.state.store, check.example.state.store, check.meter);
    return std::ranges::all_of(concrete, [&](const auto& entry) {
      return !covering.term(entry.second, abstract.at(entry.first), {world.abstraction}).empty();
    });
  };
  for (const Rule& rule : check.spec.rules) {
    const auto run = [&](const Concretization& world) {
      return concrete::Semantics(check.spec, check.meter)
          .match(world.state.store, rule.pattern, world.state.term, {});
    };
    for (const bool splits : {false, true}) {
      const Verdict verdict =
          judge_result(check, match_rule(check, splits, rule), all, run, covers);
      if (verdict.failed())
        return Verdict::fail(fmt::format("the pattern of {}: {}", rule.name, verdict.detail));
    }
  }
  return check.spec.rules.empty() ? Verdict::skipped("there is no rule") : Verdict::pass();
}

Verdict evaluation_is_sound(const ExampleCheck& check) {
  if (!check.example.is_state) return no_store();
  const auto all = concretize(check.example.state, check.spec.externals);
  Verdict verdict = Verdict::skipped("no concretization of the state takes a step");
  for (const bool splits : {false, true}) {
    Mode mode = splitting(check, splits);
    if (!splits) mode.integers = nullptr;
    const auto successors = abstract::step(check.spec, mode, check.meter, check.example.state);
    for (const Concretization& world : all) {
      for (const Successor& concrete :
           concrete::Semantics(check.spec, check.meter).step(world.state)) {
        verdict = Verdict::pass();
        const State live = without_garbage(concrete.state);
        if (std::ranges::none_of(successors, [&](const Successor& next) {
              return next.rule == concrete.rule &&
                     !coverings(live, next.state, world.abstraction, check.meter).empty();
            })) {
          return check.fail(
              fmt::format("no abstract step covers the one by {} from {} to",
                          check.spec.rules[concrete.rule].name, show(check.spec, world.state)),
              live);
        }
      }
    }
  }
  return verdict;
}

Verdict splitting_loses_no_precision(const ExampleCheck& check) {
  if (!check.example.is_state) return no_store();
  const State& state = check.example.state;
  if (has_two_parts(check.example) &&
      !is_as_precise(compare_parts(check, true, 0, 1), compare_parts(check, false, 0, 1)))
    return check.fail("splitting weakens the equality of the first two parts of", state);
  for (const Rule& rule : check.spec.rules) {
    const auto fires = [&](bool splits) {
      const Mode mode = splitting(check, splits);
      return !abstract::Semantics(check.spec, mode, check.meter, state).fire(rule).empty();
    };
    if (!is_as_precise(match_rule(check, true, rule), match_rule(check, false, rule)) ||
        (fires(true) && !fires(false)))
      return check.fail(fmt::format("splitting weakens the rule {} on", rule.name), state);
  }
  return Verdict::pass();
}

// P compares the first part with the second, and P′ with the last.
Verdict worthwhile_cuts_compose(const ExampleCheck& check) {
  if (!has_two_parts(check.example)) return no_store();
  const State& state = check.example.state;
  const std::size_t last = state.term.parts().size() - 1;
  const auto with = [&](const std::vector<std::size_t>& parts) -> Refined {
    return [&check, parts](const Refinement& refinement) {
      std::set<bool> answers;
      for (const std::size_t part : parts) {
        const abstract::Equality equality = compare_parts(check, false, 0, part, {refinement});
        if (!equality.found.empty()) answers.insert(true);
        if (!equality.failed.empty()) answers.insert(false);
      }
      return answers;
    };
  };
  const std::vector<Refinement> totals = total_refinements(check);
  const bool joins_strongly =
      is_worthwhile({totals.begin(), totals.end()}, with({1, last}), totals);
  std::vector<std::set<Refinement>> cuts;
  for (const std::size_t part : {std::size_t{1}, last}) {
    const abstract::Equality equality = compare_parts(check, true, 0, part);
    if (equality.is_weak() && joins_strongly)
      return check.fail("a weak equality has a worthwhile join (Lemma 30) in", state);
    if (equality.is_weak()) return Verdict::pass("the equality is weak, so only Lemma 30 applies");
    if (!is_worthwhile(cuts.emplace_back(cut_of(equality)), with({part}), totals))
      return check.fail("a split is not a worthwhile cut (Theorem 71) in", state);
  }
  std::set<Refinement> combined;
  bool conflicts = false;
  for (const Refinement& one : cuts[0]) {
    for (Refinement other : cuts[1]) {
      if (!abstract::are_compatible(one, other)) continue;
      conflicts |= with({1})(one) != with({last})(other);
      other.insert(one.begin(), one.end());
      combined.insert(other);
    }
  }
  if (conflicts && joins_strongly)
    return check.fail("conflicting cuts have a worthwhile join (Lemma 29) in", state);
  if (!conflicts && !is_worthwhile(combined, with({1, last}), totals))
    return check.fail("cuts with no conflict do not compose (Lemma 28) in", state);
  return Verdict::pass();
}

}  // namespace aam::limp
