// The ways to run, over the evaluator.
#include <algorithm>

#include "aam/optimized/limp/direct/evaluator.hpp"

namespace aam::limp::direct {
namespace {

using Whole = std::pair<Ref, Cells>;

// States whose addresses have been renumbered, so that equal ones are the same up to renaming.
class Numbering {
 public:
  explicit Numbering(Terms& terms) : terms_(terms) {}

  std::pair<std::size_t, bool> number_of(Whole state) {
    terms_.renumber(state.first, state.second);
    std::uint64_t hash = state.first->hash;
    for (const Ref cell : state.second)
      hash = hash * 1'000'003 + (cell != nullptr ? cell->hash : 0);
    const auto same = [&](Ref left, Ref right) {
      return left == nullptr || right == nullptr ? left == right : terms_.equal(left, right);
    };
    auto& alike = by_hash_[hash];
    for (const std::size_t old : alike) {
      if (same(all[old].first, state.first) &&
          std::ranges::equal(all[old].second, state.second, same))
        return {old, false};
    }
    alike.push_back(all.size());
    all.push_back(std::move(state));
    return {all.size() - 1, true};
  }

  std::vector<Whole> all;

 private:
  Terms& terms_;
  absl::flat_hash_map<std::uint64_t, absl::InlinedVector<std::size_t, 1>> by_hash_;
};

class Runs {
 public:
  Runs(Evaluator& evaluator, Exploration& found)
      : evaluator_(evaluator),
        terms_(evaluator.terms),
        found_(found),
        has_fired_(evaluator.spec.rules.size()) {}

  void runs(Whole first, bool takes_one) {
    std::vector<Whole> frontier = {std::move(first)};
    for (std::vector<Whole> next; !frontier.empty(); frontier.swap(next), next.clear()) {
      for (Whole& state : frontier) {
        const Moves moves = step(state);
        for (std::size_t i = 1; i < moves.size() && !takes_one; ++i)
          moves[i].apply(next.emplace_back(moves[i].term, state.second).second);
        if (!moves.empty())
          moves[0].apply(next.emplace_back(moves[0].term, std::move(state.second)).second);
      }
      if (next.size() > 1) {
        Numbering distinct(terms_);
        for (Whole& state : next) distinct.number_of(std::move(state));
        next = std::move(distinct.all);
      }
      if (terms_.wants_collection()) terms_.collect(next);
    }
  }

  void states(Whole first, bool is_grounded) {
    Numbering seen(terms_);
    const auto visit = [&](Whole state) {
      const auto [number, is_new] = seen.number_of(std::move(state));
      if (is_new) evaluator_.meter.budget.add_state();
      if (is_new && is_grounded)
        found_.nodes.push_back(terms_.to_state(seen.all[number].first, seen.all[number].second));
      return number;
    };
    visit(std::move(first));
    for (std::size_t from = 0; from < seen.all.size(); ++from) {
      for (const Move& move : step(seen.all[from])) {
        Whole next{move.term, seen.all[from].second};
        move.apply(next.second);
        const std::size_t to = visit(std::move(next));
        if (is_grounded) found_.edges.insert({from, move.rule, to});
      }
    }
  }

 private:
  Moves step(Whole& state) {
    evaluator_.meter.begin_step();
    evaluator_.cells.swap(state.second);
    Moves moves = evaluator_.step(state.first);
    evaluator_.cells.swap(state.second);
    if (moves.size() > 1) LengthyWork::spend(moves.size() * state.second.size());
    if (moves.empty()) found_.finals.insert(terms_.to_state(state.first, state.second));
    for (const Move& move : moves) {
      if (std::exchange(has_fired_[move.rule], 1) == 0) found_.fired.insert(move.rule);
    }
    return moves;
  }

  Evaluator& evaluator_;
  Terms& terms_;
  Exploration& found_;
  std::vector<char> has_fired_;
};

}  // namespace

Exploration explore(const Spec& spec, const Mode& mode, Way way, const Example& example) {
  return explore_within_limits(mode, [&](Exploration& found, RecursionBudget& meter) {
    Evaluator evaluator(spec, meter);
    const Ref first = evaluator.start(evaluator.terms.from(example.state.term));
    if (first == nullptr) return;
    Runs runs(evaluator, found);
    if (way == Way::kOneRun || way == Way::kAllRuns)
      return runs.runs({first, evaluator.cells}, way == Way::kOneRun);
    runs.states({first, evaluator.cells}, way != Way::kStates);
  });
}

}  // namespace aam::limp::direct
