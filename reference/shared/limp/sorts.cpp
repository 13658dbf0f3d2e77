// Checks rules against the grammar.
//
// It finds the productions that each expression may be of, by passing them through calls until
// nothing changes. It complains only where none of those fits, since a rule may rightly know more
// than its patterns say. limp-rules-keep-to-grammar runs the rules to find the rest.
#include <fmt/format.h>

#include <algorithm>

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp {
namespace {

// A set of productions. Whole sorts are held by number, so that a large grammar costs no more.
struct Shapes {
  std::set<Production> some = {};
  std::set<std::uint32_t> sorts = {};

  bool empty() const { return some.empty() && sorts.empty(); }
  // Whether it has grown.
  bool add(const Shapes& more) {
    const std::size_t before = some.size() + sorts.size();
    some.insert(more.some.begin(), more.some.end());
    sorts.insert(more.sorts.begin(), more.sorts.end());
    return some.size() + sorts.size() > before;
  }
};

Shapes shape(Production::Form form, std::uint32_t id = 0, std::uint32_t sort = 0) {
  return {.some = {Production{form, id, sort}}};
}
Shapes of_sort(std::uint32_t sort) { return {.sorts = {sort}}; }
Shapes of_external(std::uint32_t external) { return shape(Production::Form::kExternal, external); }

class SortChecker {
 public:
  explicit SortChecker(const Spec& spec) : spec_(spec), results_(spec.metafunctions.size()) {
    for (const Metafunction& function : spec.metafunctions)
      parameters_.emplace_back(function.arity);
  }

  std::vector<Remark> run() {
    do {
      pass();
    } while (std::exchange(has_grown_, false));
    is_last_pass_ = true;
    pass();
    std::vector<Remark> found;
    for (const auto& [position, text] : errors_) found.push_back({position, text});
    return found;
  }

 private:
  using Slots = std::vector<Shapes>;

  void pass() {
    Slots start(spec_.start.name_count);
    match(spec_.start.pattern, of_sort(spec_.input_sort), start);
    clauses(spec_.start.clauses, start);
    of(spec_.start.result, start);
    for (const Rule& rule : spec_.rules) {
      Slots slots(rule.name_count);
      match(rule.pattern, of_sort(spec_.any_sort), slots);
      clauses(rule.clauses, slots);
      of(rule.result, slots);
    }
    for (std::size_t function = 0; function < results_.size(); ++function) {
      for (const Rule& rule : spec_.metafunctions[function].rules) {
        Slots slots(rule.name_count);
        for (std::size_t i = 0; i < rule.pattern.parts.size(); ++i)
          match(rule.pattern.parts[i], parameters_[function][i], slots);
        clauses(rule.clauses, slots);
        grow(results_[function], of(rule.result, slots));
      }
    }
    for (const Claim& claim : spec_.claims) {
      Slots slots(claim.name_count);
      for (std::size_t i = 0; i < claim.variables.size(); ++i)
        slots[i] = of_sort(claim.variables[i].second);
      clauses(claim.given, slots);
      if (claim.is_about_runs)
        expect(of(claim.input, slots), spec_.input_sort, claim.input.position, "the input");
      for (const Conclusion& conclusion : claim.conclusions) {
        match(conclusion.state, of_sort(spec_.any_sort), slots);
        clauses(conclusion.clauses, slots);
      }
    }
  }

  void grow(Shapes& known, const Shapes& more) { has_grown_ |= known.add(more); }
  Shapes of_literal(std::uint32_t id) const {
    const Term& literal = spec_.literals[id];
    return literal.is(Kind::kScalar)
               ? of_external(literal.scalar().external)
               : shape(Production::Form::kTable, Scalar::kSymbol, spec_.any_sort);
  }
  Shapes of_variant(std::uint32_t id) const {
    return shape(Production::Form::kVariant, id, id == spec_.cons ? spec_.any_sort : 0);
  }

  // Those of one form, with a number in this range.
  std::set<Production> those(const Shapes& shapes, Production::Form form, std::uint32_t first,
                             std::uint32_t last) const {
    const Production low{form, first, 0};
    const Production high{form, last, UINT32_MAX};
    std::set<Production> found(shapes.some.lower_bound(low), shapes.some.upper_bound(high));
    for (const std::uint32_t sort : shapes.sorts) {
      const auto& all = spec_.sorts[sort].productions;
      found.insert(std::ranges::lower_bound(all, low), std::ranges::upper_bound(all, high));
    }
    return found;
  }
  std::set<Production> written_out(const Shapes& shapes) const {
    std::set<Production> all = shapes.some;
    for (const std::uint32_t sort : shapes.sorts)
      all.insert(spec_.sorts[sort].productions.begin(), spec_.sorts[sort].productions.end());
    return all;
  }

  // The smallest sort that has them all.
  std::string name_of(const Shapes& shapes) const {
    const std::set<Production> all = written_out(shapes);
    const Sort* best = &spec_.sorts[spec_.any_sort];
    for (std::uint32_t sort = 0; sort < spec_.any_sort; ++sort) {
      const auto fits = [&](const Production& one) {
        return spec_.production_in(sort, one.form, one.id) != nullptr;
      };
      const std::size_t size = spec_.sorts[sort].productions.size();
      if (std::ranges::all_of(all, fits) && size < best->productions.size())
        best = &spec_.sorts[sort];
    }
    if (best != &spec_.sorts[spec_.any_sort]) return best->name;
    const auto& [form, id, held] = *all.begin();
    return form == Production::Form::kVariant   ? spec_.name_of(id)
           : form == Production::Form::kTable   ? "map"
           : form == Production::Form::kAddress ? "address"
                                                : spec_.externals.types[id].name;
  }

  bool may_be(const Shapes& found, const Shapes& wanted) const {
    const auto fits = [&](const Production& one) {
      const bool is_variant = one.form == Production::Form::kVariant;
      const bool has_id = is_variant || one.form == Production::Form::kExternal;
      return (is_variant && one.id == spec_.hole) ||
             !those(wanted, one.form, has_id ? one.id : 0, has_id ? one.id : UINT32_MAX).empty();
    };
    const auto has_a_fit = [&](std::uint32_t sort) {
      return sort == spec_.any_sort || std::ranges::any_of(spec_.sorts[sort].productions, fits);
    };
    return found.empty() || std::ranges::any_of(found.some, fits) ||
           std::ranges::any_of(found.sorts, has_a_fit);
  }

  // With no name, it is that of the smallest sort that has all that is wanted.
  void expect(const Shapes& found, const Shapes& wanted, const std::string& name, Position at,
              std::string_view place) {
    if (!is_last_pass_ || may_be(found, wanted)) return;
    const bool wants_list = may_be(of_variant(spec_.nil), wanted);
    errors_.emplace(
        at, fmt::format(
                "{} should be of the sort {}, but this is of the sort {}{}", place,
                name.empty() ? name_of(wanted) : name, name_of(found),
                wants_list ? "; a list is written (" + spec_.name_of(spec_.nil) + " ...)" : ""));
  }
  void expect(const Shapes& found, std::uint32_t sort, Position at, std::string_view place) {
    if (is_last_pass_) expect(found, of_sort(sort), spec_.sorts[sort].name, at, place);
  }
  void expect_external(const Shapes& found, std::uint32_t external, Position at,
                       std::string_view place) {
    expect(found, of_external(external), spec_.externals.types[external].name, at, place);
  }
  std::string field_name(std::uint32_t variant, std::size_t index) const {
    return variant == spec_.cons
               ? "an element of this list"
               : fmt::format("part {} of {}", index + 1, spec_.variants[variant].name);
  }

  // What the pattern's own top level is, if it says.
  Shapes demanded(const Pattern& pattern) const {
    switch (pattern.form) {
      case Pattern::Form::kName: return demanded(pattern.parts[0]);
      case Pattern::Form::kVariant: return of_variant(pattern.id);
      case Pattern::Form::kExternal: return of_external(pattern.id);
      case Pattern::Form::kLiteral: return of_literal(pattern.id);
      default: return {};
    }
  }

  void match(const Pattern& pattern, const Shapes& term, Slots& slots) {
    if (pattern.form == Pattern::Form::kName) {
      const Shapes own = demanded(pattern);
      if (!pattern.is_repeat) slots[pattern.id] = own.empty() ? term : own;
      match(pattern.parts[0], term, slots);
    }
    if (pattern.form != Pattern::Form::kVariant) return;
    for (std::size_t i = 0; i < pattern.parts.size(); ++i) {
      Shapes part;
      if (pattern.id == spec_.cons) {
        for (const Production& one :
             those(term, Production::Form::kVariant, spec_.cons, spec_.cons))
          part.sorts.insert(spec_.sort_of_part(one, i));
      } else {
        const std::uint32_t sort = spec_.variants[pattern.id].fields[i].sort;
        expect(demanded(pattern.parts[i]), sort, pattern.parts[i].position,
               field_name(pattern.id, i));
        part = of_sort(sort);
      }
      match(pattern.parts[i], part, slots);
    }
  }

  // What addresses or maps hold.
  Shapes held_by(const Shapes& holders, Production::Form form) const {
    Shapes held;
    for (const Production& one : those(holders, form, 0, UINT32_MAX)) held.sorts.insert(one.sort);
    return held;
  }
  Shapes holder(const Expr& expr, Production::Form form, Slots& slots) {
    const Shapes found = of(expr, slots);
    expect(found, shape(form), form == Production::Form::kTable ? "map" : "address", expr.position,
           "this operand");
    return held_by(found, form);
  }
  void expect_held(const Shapes& held, const Expr& value, Slots& slots, std::string_view place) {
    const Shapes found = of(value, slots);
    if (!held.empty()) expect(found, held, "", value.position, place);
  }

  void clauses(std::span<const Clause> all, Slots& slots) {
    for (const Clause& clause : all) {
      if (clause.address) {
        expect_held(holder(*clause.address, Production::Form::kAddress, slots), clause.value, slots,
                    "what the cell holds");
      } else {
        match(clause.pattern, of(clause.value, slots), slots);
      }
    }
  }

  // A list that is written out is checked element by element.
  void expect_part(const Expr& part, std::uint32_t sort, Slots& slots, const std::string& place) {
    const Production* list = spec_.production_in(sort, Production::Form::kVariant, spec_.cons);
    if (part.form != Expr::Form::kVariant || part.id != spec_.cons || list == nullptr)
      return expect(of(part, slots), sort, part.position, place);
    for (std::size_t i = 0; i < 2; ++i)
      expect_part(part.parts[i], spec_.sort_of_part(*list, i), slots, field_name(spec_.cons, i));
  }

  Shapes of_table_operation(const Expr& expr, Slots& slots) {
    Shapes table = of(expr.parts[0], slots);
    Shapes held = held_by(table, Production::Form::kTable);
    expect(table, shape(Production::Form::kTable), "map", expr.parts[0].position, "this operand");
    const Shapes key = of(expr.parts[1], slots);
    if (const std::set<Production> all =
            table.sorts.contains(spec_.any_sort) ? std::set<Production>() : written_out(table);
        all.size() == 1 && all.begin()->form == Production::Form::kTable &&
        all.begin()->sort != spec_.any_sort)
      expect_external(key, all.begin()->id, expr.parts[1].position, "the key");
    switch (static_cast<TableOperation>(expr.id)) {
      case TableOperation::kLookup: return held;
      case TableOperation::kHas: return of_external(Scalar::kBoolean);
      case TableOperation::kExtend:
        expect_held(held, expr.parts[2], slots, "what the map holds");
        break;
      case TableOperation::kRemove: break;
    }
    return table;
  }

  Shapes of(const Expr& expr, Slots& slots) {
    using enum Expr::Form;
    switch (expr.form) {
      case kRef: return slots[expr.id];
      case kLiteral: return of_literal(expr.id);
      case kAlloc: return shape(Production::Form::kAddress, 0, expr.id);
      case kDeref: return holder(expr.parts[0], Production::Form::kAddress, slots);
      case kTableOperation: return of_table_operation(expr, slots);
      case kLet: clauses(expr.clauses, slots); return of(expr.parts[0], slots);
      case kVariant:
        for (std::size_t i = 0; i < expr.parts.size(); ++i)
          expect_part(expr.parts[i], spec_.variants[expr.id].fields[i].sort, slots,
                      is_last_pass_ ? field_name(expr.id, i) : "");
        return of_variant(expr.id);
      case kCall:
        for (std::size_t i = 0; i < expr.parts.size(); ++i)
          grow(parameters_[expr.id][i], of(expr.parts[i], slots));
        return results_[expr.id];
      case kOperation: {
        const Operation& operation = spec_.externals.operations[expr.id];
        for (std::size_t i = 0; i < expr.parts.size(); ++i)
          expect_external(of(expr.parts[i], slots), operation.parameters[i], expr.parts[i].position,
                          "an operand of " + operation.name);
        return of_external(operation.result);
      }
      case kNative: break;
    }
    for (const Expr& part : expr.parts) of(part, slots);
    const auto native = static_cast<Native>(expr.id);
    if (native == Native::kAlphaEqual || native == Native::kFree)
      return of_external(Scalar::kBoolean);
    return native == Native::kFresh ? of_external(Scalar::kSymbol) : of_sort(spec_.any_sort);
  }

  const Spec& spec_;
  std::vector<std::vector<Shapes>> parameters_;
  std::vector<Shapes> results_;
  bool has_grown_ = false;
  bool is_last_pass_ = false;
  std::map<Position, std::string> errors_;
};

}  // namespace

std::vector<Remark> sort_errors(const Spec& spec) { return SortChecker(spec).run(); }

}  // namespace aam::limp
