// How the rules use integers: which fields are program counters, and where intervals are compared.
// Both only steer an analysis, which is sound whatever they say.
#include <numeric>

#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/limp/walk.hpp"

namespace aam::limp {
namespace {

// Puts in one class the places between which a value is copied, or moved by an offset. A class
// counts if it is used to index a map that no rule changes, or to count along a term.
class Flows {
 public:
  explicit Flows(const Spec& spec) : spec_(spec) {
    for (const Variant& variant : spec.variants) fields_.push_back(places(variant.fields.size()));
    for (const Metafunction& function : spec.metafunctions)
      calls_.push_back(places(function.arity + 1));
    add(spec.start);
    for (const Rule& rule : spec.rules) add(rule);
    for (std::size_t id = 0; id < spec.metafunctions.size(); ++id) {
      for (const Rule& rule : spec.metafunctions[id].rules)
        unite(add(rule), calls_[id] + spec.metafunctions[id].arity);
    }
    std::set<std::size_t> changed;
    for (const std::size_t table : changed_) changed.insert(find(table));
    for (const auto& [table, key] : lookups_) {
      if (!changed.contains(find(table))) counters_.insert(find(key));
    }
  }

  bool counts(std::size_t variant, std::size_t field) {
    return counters_.contains(find(fields_[variant] + field));
  }

 private:
  std::size_t places(std::size_t count) {
    const std::size_t first = parents_.size();
    while (parents_.size() < first + count) parents_.push_back(parents_.size());
    return first;
  }
  std::size_t find(std::size_t place) {
    while (parents_[place] != place) place = parents_[place] = parents_[parents_[place]];
    return place;
  }
  void unite(std::size_t one, std::size_t other) { parents_[find(one)] = find(other); }

  // All lists share their two fields, which would put everything in one class.
  std::size_t part_of(std::uint32_t head, std::size_t index) {
    if (head >= spec_.variants.size()) return calls_[head - spec_.variants.size()] + index;
    return head == spec_.cons ? places(1) : fields_[head] + index;
  }

  std::size_t add(const Rule& rule) {
    rule_ = &rule;
    slots_ = places(rule.name_count);
    bind(rule.pattern, places(1));
    add(rule.clauses);
    return value(rule.result);
  }

  void add(std::span<const Clause> clauses) {
    for (const Clause& clause : clauses) bind(clause.pattern, value(clause.value));
  }

  void bind(const Pattern& pattern, std::size_t place) {
    if (pattern.form == Pattern::Form::kName) unite(slots_ + pattern.id, place);
    for (std::size_t i = 0; i < pattern.parts.size(); ++i)
      bind(pattern.parts[i], pattern.form == Pattern::Form::kName ? place : part_of(pattern.id, i));
  }

  bool is_operation(const Expr& expr, std::string_view name) const {
    return expr.form == Expr::Form::kOperation && spec_.externals.operations[expr.id].name == name;
  }

  std::size_t value(const Expr& expr) {
    using enum Expr::Form;
    if (expr.form == kRef) return slots_ + expr.id;
    add(expr.clauses);
    std::vector<std::size_t> parts;
    for (const Expr& part : expr.parts) parts.push_back(value(part));
    if (expr.form == kLet) return parts[0];
    if (is_operation(expr, "+") || is_operation(expr, "-"))
      return parts[expr.parts[0].form == kLiteral ? 1 : 0];
    if (expr.form == kTableOperation) {
      if (static_cast<TableOperation>(expr.id) >= TableOperation::kRemove)
        return changed_.emplace_back(parts[0]);
      lookups_.emplace_back(parts[0], parts[1]);
    }
    if (expr.form != kCall && expr.form != kVariant) return places(1);
    const std::uint32_t head = expr.form == kCall ? spec_.head_of_call(expr.id) : expr.id;
    const bool walks =
        expr.form == kCall && rule_->pattern.id == head &&
        std::ranges::count(rule_->pattern.parts, Pattern::Form::kVariant, &Pattern::form) > 0;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      unite(parts[i], part_of(head, i));
      if (walks && is_operation(expr.parts[i], "-")) lookups_.emplace_back(places(1), parts[i]);
    }
    return expr.form == kCall ? calls_[expr.id] + parts.size() : places(1);
  }

  const Spec& spec_;
  std::vector<std::size_t> parents_;
  std::vector<std::size_t> fields_;  // the first place of each variant
  std::vector<std::size_t> calls_;   // and of each metafunction, whose last is its result
  std::vector<std::size_t> changed_;
  std::vector<std::pair<std::size_t, std::size_t>> lookups_;
  std::set<std::size_t> counters_;
  const Rule* rule_ = nullptr;
  std::size_t slots_ = 0;
};

bool binds(const Pattern& pattern, std::uint32_t slot) {
  return (pattern.form == Pattern::Form::kName && pattern.id == slot && !pattern.is_repeat) ||
         std::ranges::any_of(pattern.parts, [&](const Pattern& part) { return binds(part, slot); });
}

void mark_comparisons(const Spec& spec, Rule& rule) {
  for_each_expr(rule, [&](const Expr& expr) {
    if (expr.form != Expr::Form::kOperation) return;
    const std::string& name = spec.externals.operations[expr.id].name;
    if (name != "=" && name != "<" && name != "<=") return;
    Comparison made{expr.id, {}};
    std::set<std::uint32_t> slots;
    for (std::size_t i = 0; i < 2; ++i) {
      const Expr& part = expr.parts[i];
      made.operands.at(i) = {part.form == Expr::Form::kLiteral, part.id};
      if (part.form != Expr::Form::kLiteral &&
          (part.form != Expr::Form::kRef || !slots.insert(part.id).second))
        return;
    }
    if (slots.empty()) return;
    if (binds(rule.pattern, *slots.rbegin())) rule.pattern.comparisons.push_back(made);
    for (Clause& clause : rule.clauses) {
      if (binds(clause.pattern, *slots.rbegin())) clause.pattern.comparisons.push_back(made);
    }
  });
}

}  // namespace

void survey_integers(Spec& spec) {
  Flows flows(spec);
  for (std::size_t variant = 0; variant < spec.nil; ++variant) {
    for (std::size_t i = 0; Field & field : spec.variants[variant].fields)
      field.is_counter = flows.counts(variant, i++);
  }
  for (Rule& rule : spec.rules) mark_comparisons(spec, rule);
  for (Metafunction& function : spec.metafunctions) {
    for (Rule& rule : function.rules) mark_comparisons(spec, rule);
  }
}

}  // namespace aam::limp
