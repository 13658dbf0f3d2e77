#include "aam/oracle/limp/claims/reasons.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace aam::limp {
namespace {

using direct::Evaluator;
using direct::Ref;
using direct::Refs;
using direct::Slots;
using Call = Evaluator::Call;

struct Obstacle {
  int progress = -1;  // the variants that matched, and the clauses that held
  std::string text = {};
  std::optional<Call> premise = {};  // whose own rules say more
  bool is_translation = false;       // so what they say takes the place of this
};

bool is_same(Evaluator& evaluator, std::span<const Ref> some, std::span<const Ref> others) {
  return std::ranges::equal(some, others, [&](Ref left, Ref right) {
    return left == right || evaluator.terms.equal(left, right);
  });
}

bool is_among(Evaluator& evaluator, const Call& call, std::span<const Call> calls) {
  evaluator.meter.work(calls.size() / 16);
  return std::ranges::any_of(calls, [&](const Call& other) {
    return other.function == call.function && is_same(evaluator, other.operands, call.operands);
  });
}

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

std::optional<Call> call_in(Evaluator& evaluator, const Expr& expr, Slots& slots) {
  if (expr.form != Expr::Form::kCall) return std::nullopt;
  Call call{expr.id, operands_of(evaluator, expr, slots)};
  return call.operands.size() < expr.parts.size() ? std::nullopt : std::optional(call);
}

// Of an expression that has no value.
Obstacle stuck_at(Evaluator& evaluator, const Expr& expr, Slots& slots, int progress) {
  evaluator.without_clause.reset();
  evaluator.values(expr, slots);
  const Expr& innermost = *evaluator.stuck;
  Obstacle found{progress, to_string(innermost.position) + " is stuck"};
  if (const auto& call = evaluator.without_clause;
      call && innermost.form == Expr::Form::kCall && innermost.id == call->function) {
    found.text += ": no clause takes " + text_of(evaluator, *call);
    found.premise = call;
  } else if (const auto outer = call_in(evaluator, expr, slots);
             outer && !evaluator.spec.metafunctions[expr.id].name.starts_with('%')) {
    found.text += ", in " + text_of(evaluator, *outer);
  }
  return found;
}

void note_obstacles(Evaluator& evaluator, const Clause& clause, Slots& slots, int progress,
                    Obstacle& furthest) {
  const auto note = [&](Obstacle found) {
    if (found.progress > furthest.progress) furthest = std::move(found);
  };
  const std::optional<Call> call = call_in(evaluator, clause.value, slots);
  const bool is_translation =
      call && evaluator.spec.metafunctions[call->function].name.starts_with('%');
  const std::string shown = call && !is_translation ? text_of(evaluator, *call) : "";
  const std::string place = to_string(clause.position);
  const Refs values = evaluator.values(clause.value, slots);
  const bool has_operands =
      operands_of(evaluator, clause.value, slots).size() == clause.value.parts.size();
  if (values.empty() && (!has_operands || !evaluator.spec.is_relational(clause.value)))
    return note(stuck_at(evaluator, clause.value, slots, progress));
  if (values.empty())
    return note({progress,
                 place + (shown.empty() ? ": there is no solution" : ": nothing derives " + shown),
                 call, is_translation});
  for (const Ref value : values) {
    int reached = progress;
    const std::string why = mismatch(evaluator, clause.pattern, value, slots, reached);
    if (why.empty()) continue;
    // A clause under an ellipsis gives #f if it fails for some element.
    if (value == evaluator.terms.boolean(false) &&
        (is_translation || clause.pattern.form == Pattern::Form::kLiteral))
      note({reached, fmt::format("{}: {} is #f", place, shown.empty() ? "the test" : shown), call,
            is_translation});
    note({reached, shown.empty() ? why : fmt::format("{}, from {}", why, shown)});
  }
}

// Its text is empty if the last clause is met in every way that it is reached.
Obstacle in_clauses(Evaluator& evaluator, std::span<const Clause> clauses, Slots& slots,
                    int matched) {
  Obstacle furthest;
  bool is_reached = false;
  for (std::size_t held = clauses.size(); held-- > 0 && !is_reached;) {
    evaluator.solve(clauses.first(held), slots, [&] {
      is_reached = !clauses[held].address;
      if (is_reached)
        note_obstacles(evaluator, clauses[held], slots, matched + 4 * static_cast<int>(held),
                       furthest);
      return false;
    });
  }
  return furthest;
}

Obstacle in_match(Evaluator& evaluator, const Pattern& pattern, Ref term,
                  std::span<const Clause> clauses, Slots& slots) {
  Obstacle found{0};
  found.text = mismatch(evaluator, pattern, term, slots, found.progress);
  return found.text.empty() ? in_clauses(evaluator, clauses, slots, found.progress) : found;
}

// What stops a rule whose clauses have no obstacle.
Obstacle in_result(Evaluator& evaluator, const Rule& rule, Slots& slots) {
  constexpr int kFurthest = 1000;
  return evaluator.holds(rule.clauses, slots) && evaluator.eval(rule.result, slots) == nullptr
             ? stuck_at(evaluator, rule.result, slots, kFurthest)
             : Obstacle();
}

// For each rule whose head matches, and that does not apply.
std::vector<std::pair<const Rule*, Obstacle>> in_rules(Evaluator& evaluator, const Call& call) {
  std::vector<std::pair<const Rule*, Obstacle>> all;
  const Metafunction& function = evaluator.spec.metafunctions[call.function];
  for (const Rule& rule : function.rules) {
    Slots slots(rule.name_count);
    if (!evaluator.match_parts(rule.pattern, call.operands, slots)) continue;
    Obstacle found = in_clauses(evaluator, rule.clauses, slots, 0);
    if (found.text.empty()) found = in_result(evaluator, rule, slots);
    if (found.text.empty() && !function.is_relation) break;
    if (!found.text.empty()) all.emplace_back(&rule, std::move(found));
  }
  return all;
}

// A line for the obstacle, and one for each premise under it, down to the innermost.
std::string with_premises(Evaluator& evaluator, Obstacle found) {
  constexpr std::size_t kAtEachEnd = 6;
  constexpr std::size_t kDeepest = 2000;
  std::vector<std::string> lines = {found.text};
  std::string rule;
  for (std::vector<Call> path; found.premise && path.size() < kDeepest;) {
    evaluator.meter.begin_step();
    auto all = in_rules(evaluator, path.emplace_back(*found.premise));
    std::erase_if(all, [&](const auto& one) {
      return one.second.premise && is_among(evaluator, *one.second.premise, path);
    });
    if (all.empty()) break;
    const auto& [nearest, inner] =
        *std::ranges::max_element(all, {}, [](const auto& one) { return one.second.progress; });
    if (!found.is_translation) {
      lines.emplace_back();
      rule = fmt::format("  in {}, ", nearest->name);
    }
    lines.back() = rule + inner.text;
    found = inner;
  }
  if (lines.size() > 2 * kAtEachEnd + 1) {
    lines.erase(lines.begin() + kAtEachEnd + 1, lines.end() - kAtEachEnd);
    lines[kAtEachEnd] = "  ...";
  }
  return fmt::to_string(fmt::join(lines, "\n"));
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

// Finds a derivation in which no conclusion is among its own premises.
class Deriver {
 public:
  explicit Deriver(Evaluator& evaluator) : evaluator_(evaluator) {}

  bool derive(Call call, Ref outputs, std::vector<Derivation>& into) {
    const Metafunction& judgment = evaluator_.spec.metafunctions[call.function];
    const Refs inputs = call.operands;
    call.operands.push_back(outputs);
    if (is_among(evaluator_, call, path_)) return false;
    path_.push_back(call);
    std::vector<Derivation> premises;
    const auto rule = std::ranges::find_if(judgment.rules, [&](const Rule& one) {
      Slots slots(one.name_count);
      const auto gives_them = [&] {
        const Ref result = evaluator_.eval(one.result, slots);
        premises.clear();
        return result != nullptr && evaluator_.terms.equal(result, outputs) &&
               std::ranges::all_of(one.clauses, [&](const Clause& clause) {
                 return derive_premise(clause, slots, premises);
               });
      };
      return evaluator_.match_parts(one.pattern, inputs, slots) &&
             evaluator_.solve(one.clauses, slots, gives_them) == Evaluator::Outcome::kDone;
    });
    path_.pop_back();
    if (rule == judgment.rules.end()) return false;
    // The premises of a translation's own rule belong to the rule that was written.
    if (judgment.modes.empty()) {
      std::ranges::move(premises, std::back_inserter(into));
    } else {
      into.push_back(
          {rule->name, judgment_text(evaluator_, judgment, inputs, outputs), std::move(premises)});
    }
    return true;
  }

 private:
  bool derive_premise(const Clause& clause, Slots& slots, std::vector<Derivation>& into) {
    if (clause.value.form != Expr::Form::kCall || !evaluator_.spec.is_relational(clause.value))
      return true;
    const Call call{clause.value.id, operands_of(evaluator_, clause.value, slots)};
    return std::ranges::any_of(evaluator_.values(clause.value, call.operands), [&](Ref answer) {
      Slots again = slots;
      return evaluator_.match(clause.pattern, answer, again) && is_same(evaluator_, again, slots) &&
             derive(call, answer, into);
    });
  }

  Evaluator& evaluator_;
  std::vector<Call> path_;  // each with its outputs as a last operand
};

}  // namespace

std::string text_of(Evaluator& evaluator, const Call& call) {
  return judgment_text(evaluator, evaluator.spec.metafunctions[call.function], call.operands,
                       nullptr);
}

std::string obstacle(Evaluator& evaluator, const Pattern& pattern, Ref term,
                     std::span<const Clause> clauses, Slots& slots) {
  return with_premises(evaluator, in_match(evaluator, pattern, term, clauses, slots));
}

std::vector<std::string> why_no_answer(Evaluator& evaluator, const Call& call) {
  std::vector<std::string> all;
  for (const auto& [rule, found] : in_rules(evaluator, call))
    all.push_back(
        fmt::format("{} does not apply: {}", rule->name, with_premises(evaluator, found)));
  return all;
}

std::vector<std::string> why_stuck(Evaluator& evaluator, Ref term) {
  constexpr std::size_t kMostShown = 6;
  std::multimap<int, std::pair<const Rule*, Obstacle>, std::greater<>> near;
  const direct::Cells before = evaluator.cells;
  for (const Rule& rule : evaluator.spec.rules) {
    Slots slots(rule.name_count);
    Obstacle found = in_match(evaluator, rule.pattern, term, rule.clauses, slots);
    if (found.text.empty()) found = in_result(evaluator, rule, slots);
    evaluator.restore(before);
    // One that reads a cell which the rule made cannot be followed once that is gone.
    if (found.premise && std::ranges::any_of(found.premise->operands, [](Ref operand) {
          return operand->has(direct::Node::kHasAddress);
        }))
      found.premise.reset();
    if (found.progress > 0) near.emplace(found.progress, std::pair(&rule, found));
  }
  std::vector<std::string> all;
  for (const auto& [progress, one] : near) {
    if (all.size() == kMostShown) break;
    all.push_back(fmt::format("{} does not apply: {}", one.first->name,
                              with_premises(evaluator, one.second)));
  }
  evaluator.restore(before);
  return all;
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
    Deriver(evaluator).derive({judgment, {inputs.begin(), inputs.end()}}, outputs, all);
  return all;
}

}  // namespace aam::limp
