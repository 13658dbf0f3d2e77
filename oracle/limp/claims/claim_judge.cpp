#include "aam/oracle/limp/claims/claim_judge.hpp"

#include <fmt/format.h>

#include <deque>

#include "aam/oracle/limp/claims/reasons.hpp"
#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/shared/limp/spec_reader.hpp"

namespace aam::limp {
namespace {

using direct::Cells;
using direct::Slots;
using enum Tried::Result;

// An invariant with clauses is about the states that match. One without says that all do.
bool has_guard(const Conclusion& conclusion) {
  return conclusion.form == Conclusion::Form::kAlways &&
         conclusion.clauses.size() > conclusion.of_pattern;
}

// It shows no garbage, and numbers the addresses as it meets them.
std::string text_after(direct::Evaluator& evaluator, const direct::Move& move) {
  Cells cells = evaluator.cells;
  move.apply(cells);
  return evaluator.terms.text(move.term, cells);
}

}  // namespace

void ClaimJudge::note_missing_clause() {
  if (!missing_clause_) missing_clause_ = evaluator.without_clause;
}

Claim claim_on_inputs(const Spec& spec, std::string name) {
  return {.name = std::move(name),
          .variables = {{"input", spec.input_sort}},
          .name_count = 1,
          .is_about_runs = true};
}

Claim claim_on_inputs(const Claim& other, std::string name) {
  Claim claim = other;
  claim.name = std::move(name);
  claim.conclusions.clear();
  claim.is_about_runs = true;
  return claim;
}

std::optional<Claim> claim_never(const Spec& spec, std::string_view variant) {
  const auto id = limp::number_of(spec.variants, variant);
  if (!id) return std::nullopt;
  Claim claim = claim_on_inputs(spec, fmt::format("never-{}", variant));
  claim.conclusions = {
      {Conclusion::Form::kNever,
       {0, 0},
       {Pattern::Form::kVariant, *id, std::vector<Pattern>(spec.variants[*id].fields.size())}}};
  return claim;
}

std::string ClaimJudge::trace_to(std::size_t state, const Cells& cells) {
  constexpr std::size_t kAtEachEnd = 15;
  std::vector path = {state};
  while (path.back() != 0) path.push_back(runs_.states[path.back()].parent);
  std::string text;
  for (std::size_t step = 0; step < path.size(); ++step) {
    const AllRuns::Reached& reached = runs_.states[path[path.size() - 1 - step]];
    const bool is_last = step + 1 == path.size();
    if (step == kAtEachEnd && path.size() > 2 * kAtEachEnd) {
      text += "\n  ...";
      step = path.size() - kAtEachEnd - 1;
      continue;
    }
    text += fmt::format(
        "\n{:>5}  {:<11} {}", step, step == 0 ? "start" : evaluator.spec.rules[reached.rule].name,
        show(evaluator.spec, evaluator.terms.to_state(reached.term, is_last ? cells : Cells()),
             is_last));
  }
  return text;
}

std::string ClaimJudge::why_not(const Conclusion& conclusion, std::size_t state,
                                const direct::Moves& moves, Slots& slots) {
  const Ref term = runs_.states[state].term;
  const std::string trace = trace_to(state, evaluator.cells);
  const std::string place =
      conclusion.position.line > 0 ? " at " + to_string(conclusion.position) : "";
  if (conclusion.form == Conclusion::Form::kNever)
    return fmt::format("a run reaches a state that the claim{} rules out:{}", place, trace);
  if (conclusion.form == Conclusion::Form::kDeterministic) {
    std::string text = "a run reaches a state with several successors:" + trace;
    for (const direct::Move& move : moves)
      text += fmt::format("\n   or  {:<11} {}", evaluator.spec.rules[move.rule].name,
                          evaluator.terms.text(move.term));
    return text;
  }
  const std::string why = obstacle(
      evaluator, conclusion.state, term,
      std::span(conclusion.clauses).subspan(has_guard(conclusion) ? conclusion.of_pattern : 0),
      slots);
  if (conclusion.form == Conclusion::Form::kAlways)
    return fmt::format("a run reaches a state that breaks the invariant{}:{}\n{}", place, trace,
                       why);
  std::string text =
      fmt::format("a run ends in a state that the claim{} does not allow:{}", place, trace);
  for (const std::string& line : why_stuck(evaluator, term)) text += "\n" + line;
  return text;
}

namespace {

bool are_different(direct::Evaluator& evaluator, const direct::Moves& moves) {
  return std::ranges::any_of(moves, [&](const direct::Move& move) {
    if (move.writes.empty() && moves[0].writes.empty())
      return !evaluator.terms.equal(move.term, moves[0].term);
    return &move != moves.data() && text_after(evaluator, move) != text_after(evaluator, moves[0]);
  });
}

}  // namespace

std::optional<Tried> ClaimJudge::judge_state(std::size_t state, const direct::Moves& moves,
                                             Slots& slots) {
  using enum Conclusion::Form;
  const Ref term = runs_.states[state].term;
  for (const Conclusion& conclusion : claim.conclusions) {
    const auto matches = [&] { return evaluator.match(conclusion.state, term, slots); };
    const auto holds = [&] { return evaluator.holds(conclusion.clauses, slots); };
    const auto is_broken = [&] {
      const std::span clauses = conclusion.clauses;
      return evaluator.solve(clauses.first(conclusion.of_pattern), slots, [&] {
        return !evaluator.holds(clauses.subspan(conclusion.of_pattern), slots);
      }) == direct::Evaluator::Outcome::kDone;
    };
    evaluator.without_clause.reset();
    const bool fails = has_guard(conclusion)        ? matches() && is_broken()
                       : conclusion.form == kAlways ? !(matches() && holds())
                       : conclusion.form == kNever  ? matches() && holds()
                       : conclusion.form == kFinally
                           ? moves.empty() && !(matches() && holds())
                           : conclusion.form == kDeterministic && are_different(evaluator, moves);
    if (conclusion.form == kNever) note_missing_clause();
    if (!fails) continue;
    return Tried{kFails, fmt::format("conclusion-{}", &conclusion - claim.conclusions.data() + 1),
                 explains ? why_not(conclusion, state, moves, slots) : ""};
  }
  return std::nullopt;
}

Ref ClaimJudge::observed(std::optional<std::uint32_t> function, Ref term) {
  const Ref list = function ? evaluator.call(*function, std::array{term}) : nullptr;
  return list != nullptr && list->count > 0 ? (*list)[0] : nullptr;
}

Tried ClaimJudge::explore(Ref first, Slots& slots) {
  runs_.states = {{first, 0, 0}};
  seen_.erase(seen_.begin(), seen_.end());
  std::deque<Cells> stores = {std::move(evaluator.cells)};
  for (std::size_t from = 0; from < runs_.states.size(); ++from, stores.pop_front()) {
    if (from == most_states) {
      runs_.is_cut = true;
      break;
    }
    evaluator.meter.budget.spend();
    evaluator.cells.swap(stores.front());
    const Ref term = runs_.states[from].term;
    const direct::Moves moves = evaluator.step(term);
    if (auto failure = judge_state(from, moves, slots)) return std::move(*failure);
    if (wants_views)
      runs_.states[from].view = evaluator.spec.view ? observed(evaluator.spec.view, term) : term;
    if (moves.empty())
      runs_.finals.push_back({from, observed(evaluator.spec.answer, term), evaluator.cells});
    for (const direct::Move& move : moves) {
      Cells cells = &move == &moves.back() ? std::move(evaluator.cells) : evaluator.cells;
      evaluator.meter.work(1 + cells.size() / 16);
      move.apply(cells);
      const std::size_t to = number_of(move.term, cells, moves.size() > 1 || stores.size() > 1);
      if (wants_views) runs_.states[from].next.push_back(to);
      if (to < runs_.states.size()) continue;
      runs_.states.push_back({move.term, from, move.rule});
      stores.push_back(std::move(cells));
    }
  }
  return {};
}

std::size_t ClaimJudge::number_of(Ref term, const Cells& cells, bool has_branched) {
  const std::size_t fresh = runs_.states.size();
  // A run that has not branched gains little by comparing its stores, and would pay at each step.
  if (term->has(direct::Node::kHasAddress) && !has_branched && cells.size() > 16) return fresh;
  Seen state{term, term->has(direct::Node::kHasAddress) ? cells : Cells(), fresh};
  evaluator.terms.renumber(state.term, state.cells);
  std::uint64_t hash = term->hash;
  for (const Ref cell : state.cells) hash = mix(hash, cell != nullptr ? cell->hash : 0);
  const auto same = [&](Ref left, Ref right) {
    return left == nullptr || right == nullptr ? left == right : evaluator.terms.equal(left, right);
  };
  const auto [old, is_new] = seen_.try_emplace(hash, state);
  return !is_new && same(old->second.term, state.term) &&
                 std::ranges::equal(old->second.cells, state.cells, same)
             ? old->second.number
             : fresh;
}

Tried ClaimJudge::judge_solution(Slots& slots) {
  for (const Conclusion& conclusion : claim.conclusions) {
    if (conclusion.form != Conclusion::Form::kHolds || evaluator.holds(conclusion.clauses, slots))
      continue;
    return {kFails, fmt::format("conclusion-{}", &conclusion - claim.conclusions.data() + 1),
            explains ? "the conclusion does not hold: " +
                           obstacle(evaluator, {}, slots[0], conclusion.clauses, slots)
                     : ""};
  }
  if (!claim.is_about_runs) return {};
  evaluator.without_clause.reset();
  const Ref input = input_ = evaluator.eval(claim.input, slots);
  const Ref first = input != nullptr ? evaluator.start(input) : nullptr;
  if (first == nullptr && !evaluator.ill_sorted) return {kUnmet};
  Tried tried = first != nullptr ? explore(first, slots) : Tried();
  if (evaluator.ill_sorted)
    return {kFails, "ill-sorted",
            fmt::format("{}: {}", to_string(evaluator.ill_sorted->position),
                        evaluator.ill_sorted->text)};
  if (tried.result == kFails) return tried;
  // With no precondition of its own, a claim is about the inputs that the machine will start on.
  if (claim.given.empty() && runs_.states.size() == 1 && !evaluator.spec.rules.empty() &&
      !runs_.finals.empty())
    return {kUnmet};
  return compare_ ? compare_(*this, input, runs_) : Tried{runs_.is_cut ? kCut : kHolds};
}

Tried ClaimJudge::judge(std::span<const Ref> values) {
  Slots slots(claim.name_count);
  std::ranges::copy(values, slots.begin());
  runs_ = {};
  missing_clause_.reset();
  evaluator.without_clause.reset();
  fired_by_precondition_ = 0;
  Tried worst{kUnmet};
  try {
    evaluator.cells.clear();
    evaluator.most_steps = most_states;
    evaluator.meter.begin_step();
    evaluator.solve(claim.given, slots, [&] {
      if (worst.result == kUnmet) fired_by_precondition_ = evaluator.fired.size();
      Tried one = judge_solution(slots);
      if (one.result > worst.result) worst = std::move(one);
      return worst.result == kFails;
    });
  } catch (const LimitReached& limit) {
    if (limit.resource != Resource::kOther) throw;
    return {kCut, "", limit.what()};
  }
  if (worst.result == kUnmet) note_missing_clause();
  return worst;
}

}  // namespace aam::limp
