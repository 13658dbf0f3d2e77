// Expressions, clauses, metafunctions and rules.
#include "aam/optimized/limp/engine.hpp"
#include <ranges>
#include "aam/reference/shared/limp/integers.hpp"

namespace aam::limp::fast {
namespace {

void ignore(const Delta& /*delta*/) {}

}  // namespace

Engine::Engine(const Spec& spec, const Mode& mode, RecursionBudget& meter)
    : spec_(spec), mode_(mode), meter_(meter), trees_(spec.metafunctions.size() + 1) {
  for (const Term& literal : spec.literals) literals_.push_back(heap.from(literal));
}

std::span<const std::uint32_t> Engine::candidates(std::size_t tree, Id term) {
  std::optional<RuleTree>& made = trees_[tree];
  if (!made)
    made.emplace(tree + 1 == trees_.size() ? spec_.rules : spec_.metafunctions[tree].rules,
                 literals_);
  return made->candidates(heap, term);
}

void Engine::eval(const Expr& expr, Slots& slots, const Delta& delta, Take take) {
  meter_.work();
  if (expr.form == Expr::Form::kRef) return take(slots[expr.id], delta);
  if (expr.form == Expr::Form::kLet)
    return eval(
        expr.clauses, slots, delta,
        [&](const Delta& now) { eval(expr.parts[0], slots, now, take); }, ignore);
  Ids parts(expr.parts.size());
  eval_parts(expr, parts, 0, slots, delta, take);
}

void Engine::eval_parts(const Expr& expr, Ids& parts, std::size_t index, Slots& slots,
                        const Delta& delta, Take take) {
  for (; index < parts.size() && expr.parts[index].form == Expr::Form::kRef; ++index)
    parts[index] = slots[expr.parts[index].id];
  if (index == parts.size()) return finish(expr, parts, slots, delta, take);
  eval(expr.parts[index], slots, delta, [&](Id value, const Delta& now) {
    parts[index] = value;
    eval_parts(expr, parts, index + 1, slots, now, take);
  });
}

void Engine::finish(const Expr& expr, const Ids& parts, const Slots& slots, const Delta& delta,
                    Take take) {
  switch (expr.form) {
    case Expr::Form::kLiteral: return take(literals_[expr.id], delta);
    case Expr::Form::kCall:
      return call(expr.id, heap.make(Kind::kVariant, spec_.head_of_call(expr.id), parts), delta,
                  take);
    case Expr::Form::kAlloc: {
      Delta now = delta;
      const Id address = alloc(expr, 0, {expr.id}, slots, now);
      return take(heap.wrap(Kind::kExplicit, 0, address), now);
    }
    case Expr::Form::kVariant: {
      std::optional<Delta> now;
      Ids fields = parts;
      for (std::uint32_t i = 0; i < fields.size(); ++i) {
        const Field& field = spec_.variants[expr.id].fields[i];
        if (!field.stored) continue;
        const Id address = alloc(expr, i, field, slots, now ? *now : now.emplace(delta));
        update(address, fields[i], *now);
        fields[i] = heap.wrap(Kind::kImplicit, static_cast<std::uint64_t>(*field.stored), address);
      }
      return take(heap.make(Kind::kVariant, expr.id, fields), now ? *now : delta);
    }
    default: {
      Ids resolved = parts;
      resolve_parts(expr, parts, resolved, 0, delta, take);
    }
  }
}

// All operands are needed, but for the value that a map is extended with.
void Engine::resolve_parts(const Expr& expr, const Ids& given, Ids& parts, std::size_t index,
                           const Delta& delta, Take take) {
  if (index == (expr.form == Expr::Form::kTableOperation ? 2 : parts.size()))
    return operate(expr, parts, delta, take);
  resolve(given[index], delta, [&](Id value, const Delta& now) {
    parts[index] = value;
    resolve_parts(expr, given, parts, index + 1, now, take);
  });
}

void Engine::operate(const Expr& expr, const Ids& parts, const Delta& delta, Take take) {
  meter_.work();
  if (expr.form == Expr::Form::kTableOperation)
    return on_table(static_cast<TableOperation>(expr.id), parts, delta, take);
  if (expr.form == Expr::Form::kDeref) {
    if (!heap.is(parts[0], Kind::kExplicit)) return;
    return fetch(heap.part(parts[0], 0), static_cast<Lookup>(expr.id), delta,
                 [&](Id value, const Delta& now) { take(value, mode_.splits ? now : delta); });
  }
  absl::InlinedVector<Scalar, 2> arguments;
  for (const Id part : parts) {
    if (!heap.is(part, Kind::kScalar)) return;
    arguments.push_back(heap.scalar(part));
  }
  for (const Scalar& result : apply(spec_, mode_, expr.id, arguments))
    take(heap.make(result), delta);
}

void Engine::on_table(TableOperation operation, const Ids& parts, const Delta& delta, Take take) {
  using enum TableOperation;
  if (!heap.is(parts[0], Kind::kTable) || !heap.is(parts[1], Kind::kScalar)) return;
  const Scalar key = heap.scalar(parts[1]);
  if (!key.is_any && operation != kRemove) {
    const std::size_t count = heap[parts[0]].count;
    const auto keys = std::views::iota(std::size_t{0}, count / 2);
    const std::size_t place =
        2 * static_cast<std::size_t>(
                std::ranges::partition_point(
                    keys,
                    [&](std::size_t i) { return heap.scalar(heap.part(parts[0], 2 * i)) < key; }) -
                keys.begin());
    const bool has = place < count && heap.part(parts[0], place) == parts[1];
    if (operation == kExtend) {
      Ids entries = heap.parts(parts[0]);
      if (!has) entries.insert(entries.begin() + place, 2, parts[1]);
      entries[place + 1] = parts[2];
      return take(heap.make(Kind::kTable, 0, entries), delta);
    }
    if (has)
      return take(
          operation == kHas ? heap.make(Scalar::boolean(true)) : heap.part(parts[0], place + 1),
          delta);
  }
  meter_.work(heap[parts[0]].count / 16);
  Table<Id> table = heap.table(parts[0]);
  const auto join = [&](Id a, Id b) { return heap.join(a, b); };
  if (operation == kLookup) {
    for (const Id value : table.lookup(key)) take(value, delta);
  } else if (operation == kHas) {
    for (const bool has : table.has(key)) take(heap.make(Scalar::boolean(has)), delta);
  } else {
    operation == kRemove ? table.remove(key, join) : table.extend(key, parts[2], join);
    take(heap.make(table), delta);
  }
}

void Engine::eval(std::span<const Clause> clauses, Slots& slots, const Delta& delta, Then yes,
                  Then no) {
  if (clauses.empty()) return yes(delta);
  const Clause& clause = clauses[0];
  const auto go_on = [&](const Delta& now) { eval(clauses.subspan(1), slots, now, yes, no); };
  if (!clause.address) {
    return eval(clause.value, slots, delta, [&](Id value, const Delta& now) {
      match(clause.pattern, value, slots, now, go_on, no);
    });
  }
  const auto assign = [&](Id target, const Delta& so_far) {
    if (!heap.is(target, Kind::kExplicit)) return;
    eval(clause.value, slots, so_far, [&](Id value, Delta now) {
      update(heap.part(target, 0), value, now);
      go_on(now);
    });
  };
  eval(*clause.address, slots, delta,
       [&](Id target, const Delta& now) { resolve(target, now, assign); });
}

auto Engine::answers(std::uint32_t metafunction, Id whole, const Delta& delta) -> const Answers& {
  meter_.work(delta.writes.size() / 8);
  Answers& known = calls_[std::pair(whole, delta)];
  is_cyclic_ |= known.is_open;
  if (std::exchange(known.round, round_) == round_) {
    if (shared != nullptr) shared->has_reused_an_answer = true;
    return known;
  }
  known.is_open = true;
  const auto add = [&](Id value, const Delta& now) {
    meter_.work(known.all.size() + now.writes.size() / 8);
    std::pair answer(value, now);
    if (std::ranges::find(known.all, answer) != known.all.end()) return;
    known.all.push_back(std::move(answer));
    has_grown_ = true;
  };
  absl::InlinedVector<Choices, 1> open = {delta.choices};
  const auto leave_open = [&](const Delta& now) {
    if (std::ranges::find(open, now.choices) == open.end()) open.push_back(now.choices);
  };
  for (const std::uint32_t number : candidates(metafunction, whole)) {
    const Rule& rule = spec_.metafunctions[metafunction].rules[number];
    for (const Choices& choices : std::exchange(open, {})) {
      Slots slots(rule.name_count);
      const auto fires = [&](const Delta& now) { eval(rule.result, slots, now, add); };
      match(
          rule.pattern, whole, slots, {choices, delta.writes},
          [&](const Delta& now) { eval(rule.clauses, slots, now, fires, leave_open); }, leave_open);
    }
  }
  known.is_open = false;
  return known;
}

// The outermost call is repeated only if some call came round to itself.
void Engine::call(std::uint32_t metafunction, Id whole, const Delta& delta, Take take) {
  const bool is_outermost = round_ == 0;
  const Answers* known = nullptr;
  do {
    if (is_outermost) {
      ++round_;
      is_cyclic_ = has_grown_ = false;
    }
    known = &answers(metafunction, whole, delta);
  } while (is_outermost && is_cyclic_ && has_grown_);
  const auto all = known->all;
  if (is_outermost) {
    round_ = 0;
    calls_.clear();
  }
  for (const auto& [value, now] : all) take(value, now);
}

void Engine::fire(const Rule& rule, std::uint32_t number) {
  Slots slots(rule.name_count);
  const auto add = [&](Id term, const Delta& delta) {
    moves_.push_back({number, term, tick(rule, slots, delta), delta});
  };
  const auto fires = [&](const Delta& now) { eval(rule.result, slots, now, add); };
  match(
      rule.pattern, point_->term, slots, {},
      [&](const Delta& now) { eval(rule.clauses, slots, now, fires, ignore); }, ignore);
}

const std::vector<Move>& Engine::step(const Point& point) {
  meter_.begin_step();
  point_ = &point;
  moves_.clear();
  for (const std::uint32_t rule : candidates(trees_.size() - 1, point.term)) {
    note_read(TermHeap::kBottom);
    fire(spec_.rules[rule], rule);
  }
  return moves_;
}

const std::vector<Move>& Engine::start(const Point& input) {
  point_ = &input;
  moves_.clear();
  fire(spec_.start, 0);
  return moves_;
}

std::vector<Point> Engine::inject(const Example& example) {
  const Point given = heap.from(example.state);
  has_delayed_ = heap[given.term].has_delay ||
                 std::ranges::any_of(given.cells.entries, [&](const Entry& entry) {
                   return heap[entry.contents].has_delay;
                 });
  if (example.is_state) return {given};
  std::vector<Point> first;
  for (const Move& move : start(given)) advance(first.emplace_back(given), move);
  point_ = nullptr;
  return first;
}

}  // namespace aam::limp::fast
