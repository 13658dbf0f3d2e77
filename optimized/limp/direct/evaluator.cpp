#include "aam/optimized/limp/direct/evaluator.hpp"

#include <absl/cleanup/cleanup.h>
#include <fmt/format.h>

#include <algorithm>

#include "aam/optimized/limp/direct/binding.hpp"
#include "aam/reference/shared/base/error.hpp"

namespace aam::limp::direct {
namespace {

bool has_unknown(std::span<const Ref> terms) {
  return std::ranges::any_of(terms, [](Ref term) { return term->has(Node::kHasUnknown); });
}

}  // namespace

Evaluator::Evaluator(const Spec& of, RecursionBudget& budget)
    : spec(of),
      meter(budget),
      terms(of, budget),
      reductions_(of.rules, of.literals, /*are_of_calls=*/false),
      table_(terms) {
  for (const Term& literal : spec.literals) literals_.push_back(terms.from(literal));
  for (const Metafunction& function : spec.metafunctions)
    clauses_.emplace_back(function.rules, of.literals, /*are_of_calls=*/true);
}

void Evaluator::write(std::size_t address, Ref contents) {
  const bool is_new = address == cells.size();
  if (is_new) cells.push_back(nullptr);
  log_.push_back({address, std::exchange(cells[address], contents), is_new});
  last_.operand = nullptr;
}

void Evaluator::undo(std::size_t mark) {
  for (; log_.size() > mark; log_.pop_back()) {
    cells[log_.back().address] = log_.back().before;
    if (log_.back().is_new) cells.pop_back();
    last_.operand = nullptr;
  }
}

void Evaluator::note(const Rule& rule) {
  constexpr std::size_t kMostRecorded = 20'000;
  if (records && fired.size() < kMostRecorded) fired.push_back(rule.number);
}

bool Evaluator::match_parts(const Pattern& pattern, std::span<const Ref> parts, Slots& slots) {
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Pattern& part = pattern.parts[i];
    if (part.form == Pattern::Form::kName && !part.is_repeat &&
        part.parts[0].form == Pattern::Form::kWild) {
      slots[part.id] = parts[i];
    } else if (!match(part, parts[i], slots)) {
      return false;
    }
  }
  return true;
}

bool Evaluator::match(const Pattern& pattern, Ref term, Slots& slots) {
  switch (pattern.form) {
    case Pattern::Form::kVariant:
      return term->is_variant(pattern.id) ? match_parts(pattern, term->parts(), slots)
                                          : refused(term);
    case Pattern::Form::kName:
      if (pattern.is_repeat && !terms.equal(slots[pattern.id], term)) {
        needs_unknown_ |= slots[pattern.id]->has(Node::kHasUnknown) || term->has(Node::kHasUnknown);
        return false;
      }
      slots[pattern.id] = term;
      return match(pattern.parts[0], term, slots);
    case Pattern::Form::kExternal: return term->is_scalar(pattern.id) || refused(term);
    case Pattern::Form::kAddress: return term->tag == Node::kAddress || refused(term);
    case Pattern::Form::kLiteral: return terms.equal(literals_[pattern.id], term) || refused(term);
    case Pattern::Form::kWild: break;
  }
  return true;
}

Ref Evaluator::eval(const Expr& expr, Slots& slots) {
  if (expr.form == Expr::Form::kRef) return slots[expr.id];
  meter.work();
  if (expr.form == Expr::Form::kLet) {
    stuck = &expr;
    return holds(expr.clauses, slots) ? eval(expr.parts[0], slots) : nullptr;
  }
  Refs parts(expr.parts.size());
  for (std::size_t i = 0; i < parts.size(); ++i) {
    const Expr& part = expr.parts[i];
    parts[i] = part.form == Expr::Form::kRef ? slots[part.id] : eval(part, slots);
    if (parts[i] == nullptr) return nullptr;
  }
  return finish(expr, parts);
}

Ref Evaluator::finish(const Expr& expr, std::span<const Ref> parts) {
  stuck = &expr;
  switch (expr.form) {
    case Expr::Form::kVariant:
      if (checks_sorts) check_sorts(expr, parts);
      return terms.variant(expr.id, parts);
    case Expr::Form::kLiteral: return literals_[expr.id];
    case Expr::Form::kCall: return call(expr.id, parts);
    case Expr::Form::kOperation: return operate(spec.externals.operations[expr.id], parts);
    case Expr::Form::kTableOperation: return on_table(static_cast<TableOperation>(expr.id), parts);
    case Expr::Form::kNative: return native(static_cast<Native>(expr.id), parts);
    case Expr::Form::kAlloc:
      write(cells.size(), nullptr);
      return terms.make(Node::kAddress, 0, {}, std::ssize(cells) - 1);
    default:
      return parts[0]->tag == Node::kAddress ? cells[static_cast<std::size_t>(parts[0]->number)]
                                             : nullptr;
  }
}

// The parts of a variant were checked when that was made, but a list or a map can hold anything.
void Evaluator::check_sorts(const Expr& expr, std::span<const Ref> parts) {
  for (std::size_t i = 0; i < parts.size() && !ill_sorted && expr.id < spec.nil; ++i) {
    // A solver has yet to say what that is.
    if (parts[i]->has(Node::kHasUnknown)) continue;
    const std::uint32_t sort = spec.variants[expr.id].fields[i].sort;
    const Production* production = terms.production_of(parts[i], sort);
    bool fits = production != nullptr;
    if (fits && (parts[i]->tag == Node::kTable || parts[i]->is_variant(spec.cons))) {
      const bool is_table = parts[i]->tag == Node::kTable;
      const Refs held = is_table ? Refs(parts[i]->parts().begin(), parts[i]->parts().end())
                                 : terms.elements(parts[i]);
      meter.work(held.size());
      for (std::size_t j = 0; j < held.size(); ++j)
        fits &= is_table && j % 2 == 0 ? held[j]->head == production->id
                                       : terms.production_of(held[j], production->sort) != nullptr;
    }
    if (fits || parts[i]->has(Node::kHasHole)) continue;
    ill_sorted = {
        expr.parts[i].position,
        fmt::format("part {} of {} should be of the sort {}, but is {}", i + 1,
                    spec.variants[expr.id].name, spec.sorts[sort].name, terms.text(parts[i]))};
  }
}

Ref Evaluator::operate(const Operation& operation, std::span<const Ref> parts) {
  absl::InlinedVector<Scalar, 2> arguments;
  for (const Ref part : parts) {
    if (!part->is_scalar(operation.parameters[arguments.size()])) {
      refused(part);
      return nullptr;
    }
    arguments.push_back(terms.scalar_of(part));
  }
  const std::optional<Scalar> result = operation.concrete(arguments);
  return result ? terms.scalar(*result) : nullptr;
}

Ref Evaluator::on_table(TableOperation operation, std::span<const Ref> parts) {
  if (parts[0]->tag != Node::kTable || parts[1]->tag != Node::kScalar) {
    refused(parts[0]);
    refused(parts[1]);
    return nullptr;
  }
  switch (operation) {
    case TableOperation::kLookup: return Terms::lookup(parts[0], parts[1]);
    case TableOperation::kHas: return terms.boolean(Terms::lookup(parts[0], parts[1]) != nullptr);
    default:
      return terms.extend(parts[0], parts[1],
                          operation == TableOperation::kExtend ? parts[2] : nullptr);
  }
}

Ref Evaluator::plug(Ref context, Ref term) {
  meter.work();
  if (context->is_variant(spec.hole)) return term;
  for (std::size_t i = 0; i < context->count; ++i) {
    if ((*context)[i]->has(Node::kHasHole))
      return terms.with_part(context, i, plug((*context)[i], term));
  }
  return nullptr;
}

Ref Evaluator::native(Native which, std::span<const Ref> parts) {
  needs_unknown_ |= has_unknown(parts);
  if (needs_unknown_) return nullptr;
  Binding binding(terms, meter);
  switch (which) {
    case Native::kPlug: return plug(parts[0], parts[1]);
    case Native::kSubstitute: return binding.substitute(parts[0], parts[1], parts[2]);
    case Native::kAlphaEqual:
      return terms.boolean(terms.equal(binding.canonical(parts[0]), binding.canonical(parts[1])));
    case Native::kFree:
      return binding.is_use(parts[0]) ? terms.boolean(binding.is_free(parts[0], parts[1]))
                                      : nullptr;
    default:
      return parts[0]->is_scalar(Scalar::kSymbol) ? binding.fresh(parts[0], parts.subspan(1))
                                                  : nullptr;
  }
}

auto Evaluator::solve(std::span<const Clause> clauses, Slots& slots,
                      absl::FunctionRef<bool()> is_done) -> Outcome {
  for (; !clauses.empty(); clauses = clauses.subspan(1)) {
    const Clause& clause = clauses[0];
    if (clause.value.form >= Expr::Form::kCall && spec.is_relational(clause.value)) {
      const std::size_t mark = log_.size();
      for (const Ref value : values(clause.value, slots)) {
        if (match(clause.pattern, value, slots) &&
            solve(clauses.subspan(1), slots, is_done) == Outcome::kDone)
          return Outcome::kDone;
        undo(mark);
      }
      return Outcome::kNone;
    }
    const Ref address = clause.address ? eval(*clause.address, slots) : nullptr;
    if (clause.address && (address == nullptr || address->tag != Node::kAddress))
      return Outcome::kStuck;
    const Ref value = eval(clause.value, slots);
    if (value == nullptr) return Outcome::kStuck;
    if (address != nullptr) {
      write(static_cast<std::size_t>(address->number), value);
    } else if (!match(clause.pattern, value, slots)) {
      return Outcome::kNone;
    }
  }
  return is_done() ? Outcome::kDone : Outcome::kNone;
}

Ref Evaluator::call(std::uint32_t metafunction, std::span<const Ref> operands) {
  const Expr* const site = stuck;
  const std::size_t mark = log_.size();
  Slots slots;
  const Metafunction& function = spec.metafunctions[metafunction];
  for (const std::uint32_t number : clauses_[metafunction].candidates(operands)) {
    if (is_given_up()) return nullptr;
    const Rule& rule = function.rules[number];
    if (slots.size() < rule.name_count) slots.resize(rule.name_count);
    if (!match_parts(rule.pattern, operands, slots)) continue;
    const Outcome outcome =
        rule.clauses.empty() ? Outcome::kDone : solve(rule.clauses, slots, [] { return true; });
    if (outcome == Outcome::kStuck) return nullptr;
    if (outcome == Outcome::kDone) {
      note(rule);
      return eval(rule.result, slots);
    }
    undo(mark);
  }
  stuck = site;
  if (function.derived_from.empty())
    without_clause = {metafunction, {operands.begin(), operands.end()}};
  return nullptr;
}

void Evaluator::derive(std::uint32_t relation, std::span<const Ref> operands, Refs& found) {
  Slots slots;
  for (const std::uint32_t number : clauses_[relation].candidates(operands)) {
    if (is_given_up()) return;
    const Rule& rule = spec.metafunctions[relation].rules[number];
    if (slots.size() < rule.name_count) slots.resize(rule.name_count);
    if (!match_parts(rule.pattern, operands, slots)) continue;
    const auto add = [&] {
      const Ref outputs = eval(rule.result, slots);
      if (outputs == nullptr) return false;
      note(rule);
      meter.work(found.size() / 8);
      if (std::ranges::none_of(found, [&](Ref old) { return terms.equal(old, outputs); }))
        found.push_back(outputs);
      // With no outputs, one derivation is as good as many.
      return outputs->count == 0;
    };
    if (solve(rule.clauses, slots, add) == Outcome::kDone) break;
  }
}

Refs Evaluator::answers(std::uint32_t relation, std::span<const Ref> operands) {
  meter.work();
  const bool is_remembered = is_stepping_ && operands.size() == 1;
  if (is_remembered && last_.operand == operands[0] && last_.relation == relation)
    return last_.answers;
  const auto add_answers = [&](Refs& found) { derive(relation, operands, found); };
  // What an ellipsis or a context is translated to recurs only on smaller terms.
  const bool is_judgment = !spec.metafunctions[relation].modes.empty();
  Refs found;
  if (is_judgment) {
    found = table_.answers(relation, operands, add_answers);
  } else {
    add_answers(found);
  }
  if (is_remembered && !table_.is_in_use()) last_ = {relation, operands[0], found};
  return found;
}

Refs Evaluator::final_states(Ref term) {
  Refs finals;
  std::vector pending = {std::pair(term, cells)};
  for (std::uint64_t steps = 0; !pending.empty(); ++steps) {
    if (steps > most_steps)
      throw LimitReached(fmt::format("a -->* took over {} steps", most_steps));
    auto [from, store] = std::move(pending.back());
    pending.pop_back();
    meter.work(store.size() / 16);
    cells.swap(store);
    const Moves moves = step(from);
    cells.swap(store);
    // Its cells are gone, so an address in it would dangle.
    if (moves.empty() && from->has(Node::kHasAddress))
      throw LimitReached("a -->* ended in a state with an address");
    if (moves.empty()) finals.push_back(from);
    for (const Move& move : moves) move.apply(pending.emplace_back(move.term, store).second);
  }
  return finals;
}

Refs Evaluator::values(const Expr& expr, std::span<const Ref> operands) {
  if (!spec.is_relational(expr)) {
    const Ref value = finish(expr, operands);
    return value != nullptr ? Refs{value} : Refs{};
  }
  if (expr.form == Expr::Form::kCall) return answers(expr.id, operands);
  needs_unknown_ |= has_unknown(operands);
  if (needs_unknown_) return {};
  if (static_cast<Native>(expr.id) == Native::kRun) return final_states(operands[0]);
  Refs next;
  for (const Move& move : step(operands[0])) {
    if (!move.writes.empty()) throw LimitReached("a --> in a clause changed the store");
    next.push_back(move.term);
  }
  return next;
}

Refs Evaluator::values(const Expr& expr, Slots& slots) {
  if (!spec.is_relational(expr)) {
    const Ref value = eval(expr, slots);
    return value != nullptr ? Refs{value} : Refs{};
  }
  Refs operands;
  for (const Expr& part : expr.parts) {
    if (operands.emplace_back(eval(part, slots)) == nullptr) return {};
  }
  return values(expr, operands);
}

std::optional<Refs> Evaluator::values_despite_unknowns(const Expr& call,
                                                       std::span<const Ref> operands,
                                                       std::uint64_t most_work) {
  gives_up_at_ = meter.all_work() + most_work;
  const absl::Cleanup forget = [&] {
    needs_unknown_ = false;
    gives_up_at_ = kUnlimited;
  };
  Refs found = values(call, operands);
  return needs_unknown_ ? std::nullopt : std::optional(std::move(found));
}

void Evaluator::reset() {
  terms.clear();
  cells.clear();
  log_.clear();
  fired.clear();
  ill_sorted.reset();
  without_clause.reset();
  is_stepping_ = needs_unknown_ = false;
}

Ref Evaluator::start(Ref input) {
  cells.clear();
  Slots slots(spec.start.name_count);
  const Ref first =
      match(spec.start.pattern, input, slots) ? eval(spec.start.result, slots) : nullptr;
  log_.clear();
  return first;
}

Moves Evaluator::step(Ref term) {
  meter.work();
  const bool was_stepping = std::exchange(is_stepping_, true);
  last_.operand = nullptr;
  Moves moves;
  Slots slots;
  const std::size_t mark = log_.size();
  for (const std::uint32_t number : reductions_.candidates({&term, 1})) {
    const Rule& rule = spec.rules[number];
    if (slots.size() < rule.name_count) slots.resize(rule.name_count);
    if (!match(rule.pattern, term, slots)) continue;
    solve(rule.clauses, slots, [&] {
      const Ref result = eval(rule.result, slots);
      if (result == nullptr) return false;
      note(rule);
      Move& move = moves.emplace_back(Move{number, result, {}});
      for (const Change& change : std::span(log_).subspan(mark))
        move.writes.emplace_back(change.address, cells[change.address]);
      return false;
    });
    undo(mark);
  }
  is_stepping_ = was_stepping;
  return moves;
}

}  // namespace aam::limp::direct
