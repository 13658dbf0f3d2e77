#include "aam/oracle/limp/claims/reasons.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace aam::limp {
namespace {

using direct::Evaluator;
using direct::Ref;
using direct::Refs;
using direct::Slots;

std::string brief(Evaluator& evaluator, Ref term) {
  constexpr std::size_t kLongest = 200;
  const std::string text = show(evaluator.spec, evaluator.terms.to_state(term, {}), false);
  return text.size() <= kLongest ? text : text.substr(0, text.rfind(' ', kLongest)) + " ...";
}

// Empty if it matches.
std::string mismatch(Evaluator& evaluator, const Pattern& pattern, Ref term, Slots& slots,
                     int& progress) {
  const Spec& spec = evaluator.spec;
  if (pattern.form == Pattern::Form::kName &&
      (!pattern.is_repeat || evaluator.terms.equal(slots[pattern.id], term))) {
    slots[pattern.id] = term;
    return mismatch(evaluator, pattern.parts[0], term, slots, progress);
  }
  if (pattern.form == Pattern::Form::kVariant && term->is_variant(pattern.id)) {
    progress += pattern.id < spec.nil ? 1 : 0;
    for (std::size_t i = 0; i < term->count; ++i) {
      if (std::string why = mismatch(evaluator, pattern.parts[i], (*term)[i], slots, progress);
          !why.empty())
        return why;
    }
    return "";
  }
  if (evaluator.match(pattern, term, slots)) return "";
  std::string wanted = "an address";
  if (pattern.form == Pattern::Form::kName) wanted = brief(evaluator, slots[pattern.id]);
  if (pattern.form == Pattern::Form::kLiteral)
    wanted = brief(evaluator, evaluator.literal(pattern.id));
  if (pattern.form == Pattern::Form::kExternal)
    wanted = "a term of the sort " + spec.externals.types[pattern.id].name;
  if (pattern.form == Pattern::Form::kVariant)
    wanted = fmt::format("({}{})", spec.name_of(pattern.id), pattern.parts.empty() ? "" : " ...");
  return fmt::format("{} wants {}, and finds {}", to_string(pattern.position), wanted,
                     brief(evaluator, term));
}

std::string judgment_text(Evaluator& evaluator, const Metafunction& judgment,
                          std::span<const Ref> inputs, Ref outputs) {
  const Refs given = outputs != nullptr ? evaluator.terms.elements(outputs) : Refs();
  std::string text = "(" + judgment.name;
  std::array<std::size_t, 2> used = {};
  for (const char mode : judgment.modes.empty() ? std::string(inputs.size(), 'i') : judgment.modes)
    text += ' ' + (mode == 'i'          ? brief(evaluator, inputs[used[0]++])
                   : outputs != nullptr ? brief(evaluator, given[used[1]++])
                                        : "_");
  return text + ')';
}

Refs operands_of(Evaluator& evaluator, const Expr& call, Slots& slots) {
  Refs operands;
  for (const Expr& part : call.parts) {
    if (operands.emplace_back(evaluator.eval(part, slots)) == nullptr) return {};
  }
  return operands;
}

// The call, with the values that it was given, if it is one of the user's.
std::string call_text(Evaluator& evaluator, const Expr& expr, Slots& slots) {
  if (expr.form != Expr::Form::kCall || evaluator.spec.metafunctions[expr.id].name.starts_with('%'))
    return "";
  const Refs operands = operands_of(evaluator, expr, slots);
  return operands.size() < expr.parts.size()
             ? ""
             : judgment_text(evaluator, evaluator.spec.metafunctions[expr.id], operands, nullptr);
}

void note_obstacles(Evaluator& evaluator, const Clause& clause, Slots& slots, int progress,
                    Obstacle& furthest) {
  const auto note = [&](int reached, std::string text) {
    if (reached > furthest.progress) furthest = {reached, std::move(text)};
  };
  const std::string call = call_text(evaluator, clause.value, slots);
  const std::string place = to_string(clause.position);
  const Refs values = evaluator.values(clause.value, slots);
  if (values.empty() && evaluator.spec.is_relational(clause.value))
    return note(progress,
                fmt::format("{}: {}", place,
                            call.empty() ? "there is no solution" : "nothing derives " + call));
  if (values.empty())
    return note(progress, fmt::format("{} is stuck{}", to_string(evaluator.stuck->position),
                                      call.empty() ? "" : ", in " + call));
  for (const Ref value : values) {
    int reached = progress;
    const std::string why = mismatch(evaluator, clause.pattern, value, slots, reached);
    const bool is_test =
        clause.pattern.form == Pattern::Form::kLiteral && value == evaluator.terms.boolean(false);
    if (is_test && !why.empty())
      note(reached, fmt::format("{}: {} is #f", place, call.empty() ? "the test" : call));
    if (!why.empty()) note(reached, call.empty() ? why : fmt::format("{}, from {}", why, call));
  }
}

bool has_variant(const Pattern& pattern, std::uint32_t id) {
  return (pattern.form == Pattern::Form::kVariant && pattern.id == id) ||
         std::ranges::any_of(pattern.parts,
                             [&](const Pattern& part) { return has_variant(part, id); });
}

bool is_matched(const Spec& spec, std::uint32_t id) {
  const auto in_rule = [&](const Rule& rule) {
    return has_variant(rule.pattern, id) ||
           std::ranges::any_of(
               rule.clauses, [&](const Clause& clause) { return has_variant(clause.pattern, id); });
  };
  return std::ranges::any_of(spec.rules, in_rule) ||
         std::ranges::any_of(spec.metafunctions, [&](const Metafunction& function) {
           return std::ranges::any_of(function.rules, in_rule);
         });
}

void derive(Evaluator& evaluator, std::uint32_t relation, std::span<const Ref> inputs, Ref outputs,
            std::vector<Derivation>& into) {
  const Metafunction& judgment = evaluator.spec.metafunctions[relation];
  for (const Rule& rule : judgment.rules) {
    Slots slots(rule.name_count);
    const auto gives_them = [&] {
      const Ref result = evaluator.eval(rule.result, slots);
      return result != nullptr && evaluator.terms.equal(result, outputs);
    };
    if (!evaluator.match_parts(rule.pattern, inputs, slots) ||
        evaluator.solve(rule.clauses, slots, gives_them) != Evaluator::Outcome::kDone)
      continue;
    // The premises of a translation's own rule belong to the rule that was written.
    const bool is_written = !judgment.modes.empty();
    auto& premises =
        is_written ? into
                         .emplace_back(Derivation{
                             rule.name, judgment_text(evaluator, judgment, inputs, outputs), {}})
                         .premises
                   : into;
    for (const Clause& clause : rule.clauses) {
      if (clause.value.form != Expr::Form::kCall || !evaluator.spec.is_relational(clause.value))
        continue;
      const Refs operands = operands_of(evaluator, clause.value, slots);
      const Refs answers = evaluator.values(clause.value, operands);
      const auto* const used = std::ranges::find_if(answers, [&](Ref answer) {
        Slots again = slots;
        const auto same = [&](Ref left, Ref right) {
          return left == right || evaluator.terms.equal(left, right);
        };
        return evaluator.match(clause.pattern, answer, again) &&
               std::ranges::equal(again, slots, same);
      });
      if (used != answers.end()) derive(evaluator, clause.value.id, operands, *used, premises);
    }
    return;
  }
}

}  // namespace

Obstacle obstacle(Evaluator& evaluator, const Pattern& pattern, Ref term,
                  std::span<const Clause> clauses, Slots& slots) {
  Obstacle furthest{0};
  furthest.text = mismatch(evaluator, pattern, term, slots, furthest.progress);
  if (!furthest.text.empty()) return furthest;
  const int matched = std::exchange(furthest.progress, -1);
  for (std::size_t held = clauses.size(); held-- > 0 && furthest.text.empty();) {
    evaluator.solve(clauses.first(held), slots, [&] {
      if (!clauses[held].address)
        note_obstacles(evaluator, clauses[held], slots, matched + 4 * static_cast<int>(held),
                       furthest);
      return false;
    });
  }
  return furthest;
}

std::vector<std::string> why_stuck(Evaluator& evaluator, Ref term) {
  constexpr std::size_t kMostShown = 6;
  std::multimap<int, std::string, std::greater<>> near;
  for (const Rule& rule : evaluator.spec.rules) {
    Slots slots(rule.name_count);
    const direct::Cells before = evaluator.cells;
    Obstacle found = obstacle(evaluator, rule.pattern, term, rule.clauses, slots);
    if (found.text.empty() && evaluator.holds(rule.clauses, slots) &&
        evaluator.eval(rule.result, slots) == nullptr)
      found = {1000, to_string(evaluator.stuck->position) + " is stuck"};
    evaluator.restore(before);
    if (found.progress > 0)
      near.emplace(found.progress, fmt::format("{} does not apply: {}", rule.name, found.text));
  }
  std::vector<std::string> lines;
  for (const auto& entry : near) {
    if (lines.size() < kMostShown) lines.push_back(entry.second);
  }
  return lines;
}

bool is_midway(const Spec& spec, Ref term) {
  std::set<std::uint32_t> taken_apart;
  for (const Rule& rule : spec.rules) {
    const Pattern* pattern = &rule.pattern;
    while (pattern->form == Pattern::Form::kName) pattern = pattern->parts.data();
    if (pattern->form == Pattern::Form::kVariant) taken_apart.insert(pattern->id);
  }
  const auto has_an_end = [&](const Sort& sort) {
    const auto is_step = [&](const Production& one) {
      return one.form == Production::Form::kVariant && taken_apart.contains(one.id);
    };
    return &sort != &spec.sorts[spec.any_sort] && std::ranges::any_of(sort.productions, is_step) &&
           !std::ranges::all_of(sort.productions, is_step);
  };
  // As in (co (halt) v), if no rule goes on from (halt).
  const auto marks_an_end = [&](Ref part) {
    return part->tag == direct::Node::kVariant && part->count == 0 && part->head < spec.nil &&
           spec.variants[part->head].is_built && !is_matched(spec, part->head);
  };
  return term->tag == direct::Node::kVariant && taken_apart.contains(term->head) &&
         std::ranges::any_of(spec.sorts, has_an_end) &&
         std::ranges::none_of(term->parts(), marks_an_end);
}

std::vector<Derivation> derivations(Evaluator& evaluator, std::uint32_t judgment,
                                    std::span<const Ref> inputs) {
  std::vector<Derivation> all;
  for (const Ref outputs : evaluator.values(Expr(Expr::Form::kCall, judgment), inputs))
    derive(evaluator, judgment, inputs, outputs, all);
  return all;
}

}  // namespace aam::limp
