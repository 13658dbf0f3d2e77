#include "aam/reference/shared/limp/spec.hpp"

#include <algorithm>

#include "aam/reference/shared/limp/spec_reader.hpp"

namespace aam::limp {
namespace {

void make_eager(std::span<Clause> clauses);

void make_eager(Expr& expr) {
  if (expr.form == Expr::Form::kDeref) expr.id = static_cast<std::uint32_t>(Lookup::kResolve);
  make_eager(expr.clauses);
  for (Expr& part : expr.parts) make_eager(part);
}

void make_eager(std::span<Clause> clauses) {
  for (Clause& clause : clauses) {
    if (clause.address) make_eager(*clause.address);
    make_eager(clause.value);
  }
}

void make_eager(std::span<Rule> rules) {
  for (Rule& rule : rules) {
    make_eager(rule.clauses);
    make_eager(rule.result);
  }
}

}  // namespace

Spec with_eager_lookups(Spec spec) {
  for (Variant& variant : spec.variants) {
    for (Field& field : variant.fields) {
      if (field.stored) field.stored = Lookup::kResolve;
    }
  }
  make_eager(std::span(&spec.start, 1));
  make_eager(spec.rules);
  for (Metafunction& function : spec.metafunctions) make_eager(function.rules);
  return spec;
}

Spec with_inline_fields(Spec spec) {
  for (Variant& variant : spec.variants) {
    for (Field& field : variant.fields) field.stored.reset();
  }
  return spec;
}

const Production* Spec::production_in(std::uint32_t sort, Production::Form form,
                                      std::uint32_t id) const {
  const bool has_id = form == Production::Form::kVariant || form == Production::Form::kExternal;
  const std::vector<Production>& all = sorts[sort].productions;
  const auto found = std::partition_point(all.begin(), all.end(), [&](const Production& one) {
    return one.form != form ? one.form < form : has_id && one.id < id;
  });
  return found != all.end() && found->form == form && (!has_id || found->id == id) ? &*found
                                                                                   : nullptr;
}

std::uint32_t Spec::sort_of_part(const Production& production, std::size_t index) const {
  if (production.form == Production::Form::kTable)
    return index % 2 == 1 ? production.sort : any_sort;
  if (production.id != cons || production.sort == any_sort)
    return variants[production.id].fields[index].sort;
  if (index == 0) return production.sort;
  const auto is_that_list = [&](const Sort& sort) {
    return sort.productions.size() == 2 && sort.productions[0].id == nil &&
           sort.productions[1] == production;
  };
  return static_cast<std::uint32_t>(std::ranges::find_if(sorts, is_that_list) - sorts.begin());
}

bool Spec::is_relational(const Expr& expr) const {
  if (expr.form == Expr::Form::kCall) return metafunctions[expr.id].is_relation;
  return expr.form == Expr::Form::kNative && static_cast<Native>(expr.id) >= Native::kStep;
}

std::string Spec::name_of(std::uint32_t variant) const {
  if (variant == hole) return "hole";
  if (variant != nil && variant != cons) return variants[variant].name;
  return number_of(variants, "list") ? "seq" : "list";
}

}  // namespace aam::limp
