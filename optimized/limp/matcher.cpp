// Equality and matching. Most matches go one way only, and take the short road of match_at_once.
#include "aam/optimized/limp/engine.hpp"
#include "aam/reference/shared/limp/integers.hpp"

namespace aam::limp::fast {
namespace {

bool overlaps_any(const Choices& some, const std::set<Choices>& others) {
  return std::ranges::any_of(others, [&](const Choices& other) {
    return std::ranges::none_of(some, [&](const auto& mine) {
      const auto* const theirs = std::ranges::lower_bound(other, std::pair(mine.first, Id{0}));
      return theirs != other.end() && theirs->first == mine.first && theirs->second != mine.second;
    });
  });
}

}  // namespace

void Engine::compare(Id left, Id right, Pairs pairs, const Delta& delta, Comparison& into) {
  meter_.work();
  const auto conclude = [&](bool may_be_equal, bool may_differ) {
    if (may_be_equal) into.equal[delta.choices].merge(pairs);
    if (may_differ) into.unequal.insert(delta.choices);
  };
  if (heap[left].is_plain && heap[right].is_plain) return conclude(left == right, left != right);
  if (!pairs.emplace(left, right).second) return conclude(true, false);
  if (heap.is_resolvable(left))
    return choose(left, delta,
                  [&](Id id, const Delta& now) { compare(id, right, pairs, now, into); });
  if (heap.is_resolvable(right))
    return choose(right, delta,
                  [&](Id id, const Delta& now) { compare(left, id, pairs, now, into); });
  const TermHeap::Node a = heap[left];
  const TermHeap::Node b = heap[right];
  if (a.kind != b.kind) return conclude(false, true);
  if (a.kind == Kind::kScalar)
    return conclude(heap.scalar(left).may_equal(heap.scalar(right)), true);
  if (a.kind == Kind::kExplicit) {
    const Write* write = written(heap.part(left, 0), delta);
    const bool is_many = write != nullptr ? write->is_used : is_used(heap.part(left, 0));
    return conclude(left == right, left != right || is_many);
  }
  const auto has_unknown_key = [&](Id table) {
    return std::ranges::any_of(heap.table(table).entries,
                               [](const auto& e) { return e.first.is_any; });
  };
  if (a.kind == Kind::kTable && (has_unknown_key(left) || has_unknown_key(right)))
    return conclude(true, true);
  if (a.head != b.head || a.count != b.count) return conclude(false, true);
  Comparison so_far{{{delta.choices, std::move(pairs)}}};
  for (std::size_t i = 0; i < a.count; ++i) {
    for (auto& [choices, assumed] : std::exchange(so_far.equal, {}))
      compare(heap.part(left, i), heap.part(right, i), std::move(assumed), {choices, delta.writes},
              so_far);
  }
  for (auto& [choices, assumed] : so_far.equal) into.equal[choices].merge(assumed);
  into.unequal.merge(so_far.unequal);
}

void Engine::equal(Id left, Id right, const Delta& delta, Then yes, Then no) {
  Comparison found;
  compare(left, right, {}, delta, found);
  const bool is_worthwhile = mode_.splits && !found.equal.empty() && !found.unequal.empty() &&
                             std::ranges::none_of(found.equal, [&](const auto& one) {
                               return overlaps_any(one.first, found.unequal);
                             });
  if (is_worthwhile) {
    for (const auto& one : found.equal) yes({one.first, delta.writes});
    for (const Choices& choices : found.unequal) no({choices, delta.writes});
    return;
  }
  if (!found.equal.empty()) yes(delta);
  if (!found.unequal.empty()) no(delta);
}

auto Engine::match_at_once(const Pattern& pattern, Id term, Slots& slots, const Delta& delta)
    -> Answer {
  using enum Pattern::Form;
  if (pattern.form == kWild) return Answer::kYes;
  const bool is_named_only =
      pattern.form == kName && !pattern.is_repeat && pattern.parts[0].form == kWild;
  if (heap.is_resolvable(term)) {
    if (heap.is(term, Kind::kImplicit) && static_cast<Lookup>(heap[term].head) != Lookup::kDelay) {
      note_read(heap.part(term, 0));
      term = contents(heap.part(term, 0), delta);
      if (heap.is(term, Kind::kChoice)) return Answer::kDepends;
    } else if (!is_named_only || heap.is(term, Kind::kImplicit)) {
      return Answer::kDepends;
    }
  }
  if (pattern.form != kName) return match_shape(pattern, term, slots, delta);
  if (pattern.is_repeat) {
    if (!heap[term].is_plain || !heap[slots[pattern.id]].is_plain) return Answer::kDepends;
    if (slots[pattern.id] != term) return Answer::kNo;
  }
  slots[pattern.id] = term;
  return is_named_only ? Answer::kYes : match_at_once(pattern.parts[0], term, slots, delta);
}

auto Engine::match_shape(const Pattern& pattern, Id term, Slots& slots, const Delta& delta)
    -> Answer {
  using enum Pattern::Form;
  const auto answer = [](bool holds) { return holds ? Answer::kYes : Answer::kNo; };
  const TermHeap::Node& node = heap[term];
  switch (pattern.form) {
    case kAddress: return answer(node.kind == Kind::kExplicit);
    case kExternal:
      return answer(node.kind == Kind::kScalar && heap.scalar(term).external == pattern.id);
    case kLiteral:
      if (node.kind != Kind::kScalar || node.is_plain) return answer(term == literals_[pattern.id]);
      return heap.scalar(term).may_equal(heap.scalar(literals_[pattern.id])) ? Answer::kDepends
                                                                             : Answer::kNo;
    default: break;
  }
  if (node.kind != Kind::kVariant || node.head != pattern.id) return Answer::kNo;
  for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
    if (const Answer part = match_at_once(pattern.parts[i], heap.part(term, i), slots, delta);
        part != Answer::kYes)
      return part;
  }
  return Answer::kYes;
}

void Engine::match_parts(const Pattern& pattern, std::size_t index, Id term, Slots& slots,
                         const Delta& delta, Then yes, Then no) {
  if (index == pattern.parts.size()) return yes(delta);
  match_each_way(
      pattern.parts[index], heap.part(term, index), slots, delta,
      [&](const Delta& now) { match_parts(pattern, index + 1, term, slots, now, yes, no); }, no);
}

void Engine::match_each_way(const Pattern& pattern, Id term, Slots& slots, const Delta& delta,
                            Then yes, Then no) {
  using enum Pattern::Form;
  meter_.work();
  if (pattern.form == kWild) return yes(delta);
  if (pattern.form == kName) {
    const Pattern& inner = pattern.parts[0];
    const auto bind = [&](Id value, const Delta& now) {
      slots[pattern.id] = value;
      match_each_way(inner, value, slots, now, yes, no);
    };
    if (pattern.is_repeat) {
      equal(
          slots[pattern.id], term, delta,
          [&](const Delta& now) { match_each_way(inner, term, slots, now, yes, no); }, no);
    } else if (heap.is(term, Kind::kImplicit)) {
      fetch(heap.part(term, 0), static_cast<Lookup>(heap[term].head), delta, bind);
    } else if (heap.is(term, Kind::kChoice) && inner.form != kWild) {
      choose(term, delta, bind);
    } else {
      bind(term, delta);
    }
  } else if (heap.is_resolvable(term)) {
    choose(term, delta, [&](Id chosen, const Delta& now) {
      match_each_way(pattern, chosen, slots, now, yes, no);
    });
  } else if (pattern.form == kVariant && heap.is(term, Kind::kVariant) &&
             heap[term].head == pattern.id) {
    match_parts(pattern, 0, term, slots, delta, yes, no);
  } else {
    const Answer answer = match_at_once(pattern, term, slots, delta);
    if (answer != Answer::kNo) yes(delta);
    if (answer != Answer::kYes) no(delta);
  }
}

void Engine::split_for(std::span<const limp::Comparison> comparisons, Slots& slots,
                       const Delta& delta, Then yes) {
  if (comparisons.empty()) return yes(delta);
  const auto& [operation, operands] = comparisons[0];
  std::array<Id, 2> given{};
  std::ranges::transform(operands, given.begin(), [&](const limp::Comparison::Operand& one) {
    return one.is_literal ? literals_[one.id] : slots[one.id];
  });
  if (!heap.is(given[0], Kind::kScalar) || !heap.is(given[1], Kind::kScalar) ||
      (heap[given[0]].is_plain && heap[given[1]].is_plain))
    return split_for(comparisons.subspan(1), slots, delta, yes);
  const auto bind = [&](Id left, Id right) {
    if (!operands[0].is_literal) slots[operands[0].id] = left;
    if (!operands[1].is_literal) slots[operands[1].id] = right;
  };
  for (const auto& [left, right] :
       mode_.integers->cases(spec_.externals.operations[operation].name, heap.scalar(given[0]),
                             heap.scalar(given[1]))) {
    meter_.work();
    bind(heap.make(left), heap.make(right));
    split_for(comparisons.subspan(1), slots, delta, yes);
  }
  bind(given[0], given[1]);
}

void Engine::match(const Pattern& pattern, Id term, Slots& slots, const Delta& delta, Then yes,
                   Then no) {
  if (pattern.comparisons.empty() || !mode_.integers)
    return match_whole(pattern, term, slots, delta, yes, no);
  match_whole(
      pattern, term, slots, delta,
      [&](const Delta& now) { split_for(pattern.comparisons, slots, now, yes); }, no);
}

void Engine::match_whole(const Pattern& pattern, Id term, Slots& slots, const Delta& delta,
                         Then yes, Then no) {
  const std::size_t reads = shared != nullptr ? shared->reads.size() : 0;
  const Answer answer = match_at_once(pattern, term, slots, delta);
  if (answer != Answer::kDepends) return answer == Answer::kYes ? yes(delta) : no(delta);
  if (shared != nullptr) shared->reads.resize(reads);
  std::set<std::pair<Slots, Choices>> found;
  std::set<Choices> failed;
  match_each_way(
      pattern, term, slots, delta, [&](const Delta& now) { found.emplace(slots, now.choices); },
      [&](const Delta& now) { failed.insert(now.choices); });
  const bool is_worthwhile =
      mode_.splits && !found.empty() && std::ranges::none_of(found, [&](const auto& one) {
        return overlaps_any(one.second, failed);
      });
  const Slots* last = nullptr;
  for (const auto& [bound, choices] : found) {
    if (!is_worthwhile && last != nullptr && *last == bound) continue;
    slots = *(last = &bound);
    yes(is_worthwhile ? Delta{choices, delta.writes} : delta);
  }
  if (is_worthwhile) {
    for (const Choices& choices : failed) no({choices, delta.writes});
  } else if (!failed.empty()) {
    no(delta);
  }
}

}  // namespace aam::limp::fast
