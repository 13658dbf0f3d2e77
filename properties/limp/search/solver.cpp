#include "aam/properties/limp/search/solver.hpp"

#include <algorithm>

namespace aam::properties {

using limp::Expr;
using limp::Scalar;
using limp::TableOperation;
using limp::direct::Node;
using limp::direct::Slots;

Solver::Solver(limp::direct::Evaluator& evaluator, Sampler& sampler, Random& random)
    : unknowns(evaluator, sampler, random),
      evaluator_(evaluator),
      terms_(evaluator.terms),
      spec_(evaluator.spec),
      sampler_(sampler),
      random_(random),
      graph_(spec_),
      weights_(spec_.rule_count, 4) {}

void Solver::restyle(const std::function<bool(std::uint32_t)>& is_rare) {
  constexpr int kWeights[] = {1, 4, 4, 4, 4, 16};
  for (std::uint32_t rule = 0; rule < weights_.size(); ++rule)
    weights_[rule] = random_.pick(kWeights) * (is_rare(rule) ? 3 : 1);
  hoists_recursive_ = random_.percent(35);
}

// Null if a pattern in a `let` cannot match.
Ref Solver::build(const Expr& expr, Slots& slots, Goals& goals) {
  if (expr.form == Expr::Form::kRef) return slots[expr.id];
  if (expr.form == Expr::Form::kLiteral) return evaluator_.literal(expr.id);
  if (expr.form == Expr::Form::kAlloc) return terms_.make(Node::kBox, 0, std::array<Ref, 1>{});
  if (expr.form == Expr::Form::kLet)
    return add_clauses(expr.clauses, slots, goals) ? build(expr.parts[0], slots, goals) : nullptr;
  Refs parts;
  for (const Expr& part : expr.parts) {
    if (parts.emplace_back(build(part, slots, goals)) == nullptr) return nullptr;
  }
  if (expr.form == Expr::Form::kVariant) return terms_.variant(expr.id, parts);
  return goals.emplace_back(Goal{&expr, parts, unknowns.make(spec_.any_sort)}).result;
}

bool Solver::add_clauses(std::span<const limp::Clause> clauses, Slots& slots, Goals& goals) {
  for (const limp::Clause& clause : clauses) {
    const Ref address = clause.address ? build(*clause.address, slots, goals) : nullptr;
    const Ref value = build(clause.value, slots, goals);
    if (value == nullptr || !unknowns.fit(clause.pattern, value, slots)) return false;
    if (address != nullptr) goals.push_back({nullptr, {address}, value});
  }
  return true;
}

// Such a goal passes what is wanted of it back to its operands, before other goals compute those.
bool Solver::goes_first(const Goal& goal) const {
  if (goal.expr == nullptr) return false;
  if (goal.expr->form == Expr::Form::kCall) {
    const CallGraph::Function& function = graph_.functions[goal.expr->id];
    return function.is_structural &&
           (!function.may_recur || (hoists_recursive_ && !Unknowns::is_unknown(goal.result)));
  }
  if (goal.expr->form != Expr::Form::kOperation) return false;
  const std::string& name = spec_.externals.operations[goal.expr->id].name;
  const bool is_sum = (name == "+" || name == "-") &&
                      std::ranges::count_if(goal.operands, Unknowns::is_unknown) == 1;
  return is_connective(spec_, *goal.expr) ||
         (name == "=" && Unknowns::resolved(goal.result) == terms_.boolean(true)) ||
         (is_sum && !Unknowns::is_unknown(goal.result));
}

// Shares the size out among the calls that could use it.
bool Solver::schedule(Goals& goals, int size, Then then) {
  absl::InlinedVector<Goal*, 4> large;
  for (Goal& goal : goals) {
    goal.size = size;
    if (goal.expr != nullptr && goal.expr->form == Expr::Form::kCall &&
        graph_.functions[goal.expr->id].may_recur)
      large.push_back(&goal);
  }
  for (; large.size() > 1 && size > 0; large.pop_back()) {
    std::swap(large[random_.below(large.size())], large.back());
    size -= large.back()->size = random_.percent(25) ? 0 : random_.between(0, size);
  }
  for (Goal* goal : large) goal->size = size;
  return prove(goals, then);
}

bool Solver::prove(std::span<const Goal> goals, Then then) {
  if (goals.empty()) return then();
  const auto first = std::find_if(goals.rbegin(), goals.rend(),
                                  [&](const Goal& goal) { return goes_first(goal); });
  if (first == goals.rend() || &*first == goals.data())
    return prove(goals[0], [&] { return prove(goals.subspan(1), then); });
  Goals rest(goals.begin(), first.base() - 1);
  rest.insert(rest.end(), first.base(), goals.end());
  return prove(*first, [&] { return prove(rest, then); });
}

// A choice that has been made three times, only for what follows to fail, is not the one at fault.
bool Solver::choose(std::size_t ways, absl::FunctionRef<bool(std::size_t, Then)> attempt,
                    Then then) {
  int failures = 0;
  const auto go_on = [&] {
    if (then()) return true;
    if (cut_to_ == nullptr && ++failures == 3) cut_to_ = &failures;
    return false;
  };
  const std::size_t mark = unknowns.mark();
  for (std::size_t way = 0; way < ways && cut_to_ == nullptr && --work_left_ > 0; ++way) {
    if (attempt(way, go_on)) return true;
    unknowns.undo(mark);
  }
  if (cut_to_ == &failures) cut_to_ = nullptr;
  return false;
}

bool Solver::by_evaluation(const Goal& goal, Then then) {
  Refs operands;
  for (const Ref operand : goal.operands) {
    if (operands.emplace_back(unknowns.filled(operand, spec_.any_sort)) == nullptr) return then();
  }
  return by_values(goal, evaluator_.values(*goal.expr, operands), then);
}

bool Solver::by_values(const Goal& goal, const Refs& values, Then then) {
  const std::size_t first = values.size() > 1 ? random_.below(values.size()) : 0;
  return choose(
      values.size(),
      [&](std::size_t way, Then next) {
        return unknowns.unify(goal.result, values[(first + way) % values.size()]) && next();
      },
      then);
}

// While there is size to spend, a rule that recurs is likelier. After that it is far less likely.
static int weight_at(int size, int recursions) {
  if (size <= 0) return 4096 >> std::min(6 * recursions, 12);
  return recursions > 0 ? 64 * std::min(size + 1, 8) : 64;
}

// A reduction's pattern is that of its one operand.
bool Solver::by_rules(std::span<const limp::Rule> rules, bool is_ordered, const Goal& goal,
                      Then then) {
  constexpr int kDeepestPastSize = -24;
  if (goal.size < kDeepestPastSize) return false;
  const auto patterns = [&](const limp::Rule& rule) {
    return goal.expr == nullptr ? std::span(&rule.pattern, 1) : std::span(rule.pattern.parts);
  };
  absl::InlinedVector<std::pair<int, const limp::Rule*>, 16> candidates;
  for (const limp::Rule& rule : rules) {
    Unknowns::Fit fit = Unknowns::Fit::kSurely;
    for (std::size_t i = 0; i < goal.operands.size() && fit != Unknowns::Fit::kNever; ++i)
      fit = std::min(fit, unknowns.would_fit(patterns(rule)[i], goal.operands[i]));
    if (fit != Unknowns::Fit::kNever)
      candidates.emplace_back(
          weights_[rule.number] * weight_at(goal.size, graph_.recursions[rule.number]), &rule);
    if (fit == Unknowns::Fit::kSurely && is_ordered && rule.clauses.empty()) break;
  }
  const auto attempt = [&](std::size_t way, Then next) {
    for (int total = 0; auto& candidate : std::span(candidates).subspan(way)) {
      total += candidate.first;
      if (total > candidate.first && random_.between(1, total) <= candidate.first)
        std::swap(candidate, candidates[way]);
    }
    const limp::Rule& rule = *candidates[way].second;
    Slots slots(rule.name_count);
    Goals goals;
    for (std::size_t i = 0; i < goal.operands.size(); ++i) {
      if (!unknowns.fit(patterns(rule)[i], goal.operands[i], slots)) return false;
    }
    const Ref result =
        add_clauses(rule.clauses, slots, goals) ? build(rule.result, slots, goals) : nullptr;
    return result != nullptr && unknowns.unify(result, goal.result) &&
           schedule(goals, goal.size - (graph_.recursions[rule.number] > 0 ? 1 : 0), next);
  };
  return choose(candidates.size(), attempt, then);
}

// For an operand that is unknown. An integer is often one that would give the result, or is near
// the other.
Ref Solver::guess(const Goal& goal, std::size_t index, std::size_t attempt) {
  const limp::Operation& operation = spec_.externals.operations[goal.expr->id];
  const Ref other = Unknowns::resolved(goal.operands[goal.operands.size() - 1 - index]);
  const Ref result = Unknowns::resolved(goal.result);
  if (operation.parameters[index] != Scalar::kInteger || !other->is_scalar(Scalar::kInteger) ||
      std::abs(other->number) > INT32_MAX)
    return sampler_.scalar(operation.parameters[index]);
  if (result->is_scalar(Scalar::kInteger) && std::abs(result->number) <= INT32_MAX && attempt == 0)
    return terms_.integer(operation.name == "+"
                              ? result->number - other->number
                              : other->number + (index == 0 ? result->number : -result->number));
  return random_.percent(50) ? sampler_.scalar(Scalar::kInteger)
                             : terms_.integer(other->number + random_.between(-sampler_.magnitude,
                                                                              sampler_.magnitude));
}

bool Solver::by_operation(const Goal& goal, Then then) {
  if (spec_.externals.operations[goal.expr->id].name == "=" &&
      Unknowns::resolved(goal.result) == terms_.boolean(true))
    return unknowns.unify(goal.operands[0], goal.operands[1]) && then();
  const bool is_open = std::ranges::any_of(goal.operands, Unknowns::is_unknown);
  const bool is_logical = is_connective(spec_, *goal.expr);
  const std::size_t first = random_.below(4);
  const auto attempt = [&](std::size_t way, Then next) {
    Refs operands;
    for (const Ref operand : goal.operands) {
      const std::size_t index = operands.size();
      if (Unknowns::is_unknown(operand) &&
          !unknowns.unify(operand, is_logical ? terms_.boolean((((first + way) >> index) & 1U) != 0)
                                              : guess(goal, index, way)))
        return false;
      if (operands.emplace_back(Unknowns::resolved(operand))->tag != Node::kScalar) return false;
    }
    const Refs values = evaluator_.values(*goal.expr, operands);
    return !values.empty() && unknowns.unify(goal.result, values[0]) && next();
  };
  return choose(!is_open ? 1 : is_logical ? 2 * goal.operands.size() : 10, attempt, then);
}

// Null if it is no scalar.
Ref Solver::known_key(Ref key, Ref table) {
  const limp::Production* map =
      Unknowns::is_unknown(table)
          ? spec_.production_in(Unknowns::resolved(table)->head, limp::Production::Form::kTable, 0)
          : nullptr;
  if (Unknowns::is_unknown(key) && Unknowns::resolved(key)->head == spec_.any_sort)
    unknowns.unify(key, sampler_.scalar(map != nullptr ? map->id : Scalar::kSymbol));
  key = unknowns.filled(key, spec_.any_sort);
  return key != nullptr && key->tag == Node::kScalar ? key : nullptr;
}

// A map that is unknown gets the entries that are asked of it.
bool Solver::find(Ref table, Ref key, Ref value, Then then) {
  absl::InlinedVector<std::pair<Ref, Ref>, 16> entries;
  const bool is_open = Unknowns::is_unknown(key);
  bool is_there = false;
  const auto add = [&](Ref own, Ref held) {
    const auto is_it = [&](const auto& entry) { return terms_.equal(entry.first, own); };
    if ((is_open || terms_.equal(own, Unknowns::resolved(key))) &&
        std::ranges::none_of(entries, is_it))
      entries.emplace_back(own, held);
    is_there = !is_open && !entries.empty();
  };
  for (table = Unknowns::resolved(table); table->tag == Node::kEntry;
       table = Unknowns::resolved((*table)[2]))
    add((*table)[0], (*table)[1]);
  for (std::size_t i = 0; table->tag == Node::kTable && i < table->count; i += 2)
    add((*table)[i], (*table)[i + 1]);
  if (table->tag == Node::kUnknown && !is_there) entries.emplace_back(nullptr, nullptr);
  const auto attempt = [&](std::size_t way, Then next) {
    std::swap(entries[way], entries[way + random_.below(entries.size() - way)]);
    auto [own, held] = entries[way];
    if (own == nullptr) {
      const limp::Production* map =
          spec_.production_in(table->head, limp::Production::Form::kTable, 0);
      own = map != nullptr ? known_key(key, table) : nullptr;
      if (own == nullptr) return false;
      held = unknowns.make(map->sort);
      unknowns.set(table,
                   terms_.make(Node::kEntry, 0, std::array{own, held, unknowns.make(table->head)}));
    }
    return unknowns.unify(key, own) && unknowns.unify(value, held) && next();
  };
  return choose(entries.size(), attempt, then);
}

bool Solver::on_table(const Goal& goal, Then then) {
  const Ref table = goal.operands[0];
  const auto operation = static_cast<TableOperation>(goal.expr->id);
  if (operation == TableOperation::kLookup) return find(table, goal.operands[1], goal.result, then);
  if (operation == TableOperation::kRemove) return by_evaluation(goal, then);
  const bool may_be_there =
      operation == TableOperation::kHas && Unknowns::resolved(goal.result) != terms_.boolean(false);
  const auto attempt = [&](std::size_t way, Then next) {
    if (may_be_there && way == 0)
      return unknowns.unify(goal.result, terms_.boolean(true)) &&
             find(table, goal.operands[1], unknowns.make(spec_.any_sort), next);
    const Ref key = known_key(goal.operands[1], table);
    if (key == nullptr) return false;
    if (operation == TableOperation::kExtend)
      return unknowns.unify(goal.result, terms_.make(Node::kEntry, 0,
                                                     std::array{key, goal.operands[2], table})) &&
             next();
    Ref rest = Unknowns::resolved(table);
    while (rest->tag == Node::kEntry && !terms_.equal((*rest)[0], key))
      rest = Unknowns::resolved((*rest)[2]);
    const bool is_absent =
        rest->tag == Node::kUnknown ||
        (rest->tag == Node::kTable && limp::direct::Terms::lookup(rest, key) == nullptr);
    return is_absent && unknowns.unify(goal.result, terms_.boolean(false)) && next();
  };
  return choose(operation == TableOperation::kExtend ? 1 : 3, attempt, then);
}

bool Solver::prove(const Goal& goal, Then then) {
  if (goal.expr == nullptr || goal.expr->form == Expr::Form::kDeref) {
    const Ref cell = Unknowns::resolved(goal.operands[0]);
    if (cell->tag == Node::kBox && goal.expr == nullptr) unknowns.set(cell, goal.result);
    return (cell->tag != Node::kBox || (*cell)[0] == nullptr ||
            unknowns.unify((*cell)[0], goal.result)) &&
           then();
  }
  if (goal.expr->form == Expr::Form::kOperation) return by_operation(goal, then);
  if (goal.expr->form == Expr::Form::kTableOperation) return on_table(goal, then);
  return goal.expr->form == Expr::Form::kNative ? by_evaluation(goal, then) : by_call(goal, then);
}

bool Solver::by_call(const Goal& goal, Then then) {
  constexpr std::uint64_t kWorkForACall = 5'000;
  if (!graph_.functions[goal.expr->id].uses_store &&
      std::ranges::none_of(goal.operands, Unknowns::is_unknown)) {
    const bool is_ground = unknowns.are_ground(goal.operands);
    Refs operands;
    for (const Ref operand : goal.operands)
      operands.push_back(is_ground ? unknowns.filled(operand, spec_.any_sort)
                                   : unknowns.as_known(operand));
    if (std::ranges::count(operands, nullptr) > 0) return then();
    const std::uint64_t before = evaluator_.meter.all_work();
    if (const auto values = evaluator_.values_despite_unknowns(*goal.expr, operands, kWorkForACall))
      return by_values(goal, *values, then);
    // A call that is so long may have no end, as on declarations that form a cycle.
    if (evaluator_.meter.all_work() - before >= kWorkForACall) work_left_ /= 16;
    if (is_ground) return work_left_ > 0 && then();
  }
  const limp::Metafunction& function = spec_.metafunctions[goal.expr->id];
  for (const Ref operand : goal.operands) {
    if (const std::optional<int> size = Unknowns::size_wanted(operand); size) {
      // Once is enough, or a rule that passes it on would never run out of size.
      unknowns.set(Unknowns::resolved(operand), unknowns.make(Unknowns::resolved(operand)->head));
      return by_rules(function.rules, !function.is_relation,
                      {goal.expr, goal.operands, goal.result, *size}, then);
    }
  }
  return by_rules(function.rules, !function.is_relation, goal, then);
}

// After the first step, it is content wherever the machine stops.
bool Solver::run(Ref state, int steps, int size, Then then) {
  const Goal step{nullptr, {state}, unknowns.make(spec_.any_sort), size};
  return by_rules(spec_.rules, false, step, [&] {
    const int allowed = work_left_ += 8;
    if (steps > 1 && run(step.result, steps - 1, size, then)) return true;
    work_left_ = allowed;
    return cut_to_ == nullptr && then();
  });
}

bool Solver::complete(const limp::Claim& claim, Refs& values, int size) {
  unknowns.forget();
  unknowns.spare_size = random_.percent(70) ? std::min(size, 2) : size;
  work_left_ = 150 + 40 * size;
  cut_to_ = nullptr;
  Slots slots(claim.name_count);
  std::ranges::copy(values, slots.begin());
  Goals goals;
  if (!add_clauses(claim.given, slots, goals)) return false;
  Ref first = nullptr;
  Slots of_start(spec_.start.name_count);
  if (claim.given.empty() && claim.is_about_runs) {
    const Ref input = build(claim.input, slots, goals);
    if (input == nullptr || !unknowns.fit(spec_.start.pattern, input, of_start)) return false;
    first = build(spec_.start.result, of_start, goals);
    if (first == nullptr) return false;
  }
  const auto done = [] { return true; };
  const int steps = random_.percent(35) ? 1 : random_.between(1, 2 * size + 2);
  if (!schedule(goals, size, [&] {
        return first == nullptr || spec_.rules.empty() || run(first, steps, size, done);
      }))
    return false;
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = unknowns.filled(values[i], claim.variables[i].second);
    if (values[i] == nullptr || !terms_.is_of_sort(values[i], claim.variables[i].second))
      return false;
  }
  return true;
}

}  // namespace aam::properties
