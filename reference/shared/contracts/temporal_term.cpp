#include "aam/reference/shared/contracts/temporal_term.hpp"

#include <ranges>

#include "aam/reference/shared/limp/spec_reader.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam::contracts {
namespace {

using limp::Term;

Term atom_term(const std::string& text) {
  if (text == "(void)" || text == "'()") return variant(text == "'()" ? "null" : "void");
  SyntaxPool pool;
  Heap heap;
  const Syntax& form = *Reader(text, pool, heap).read();
  return Term(limp::scalar_of(form.is_list() ? form[1] : form));
}

Term pattern_term(const Pattern& pattern) {
  using enum Pattern::Form;
  switch (pattern.form) {
    case kAny: return variant("any-p");
    case kNone: return variant("no-p");
    case kValue: return variant("is", {atom_term(pattern.value.text)});
    case kBinder: return variant("binder", {symbol_term(pattern.name)});
    case kVariable: return variant("bound", {symbol_term(pattern.name)});
    case kLabel: return variant("label", {symbol_term(pattern.name)});
    case kNot: return variant("not-p", {pattern_term(pattern.parts[0])});
    case kConstructed: break;
  }
  if (pattern.value.kind == Data::Kind::kCons)
    return variant("cons-p", {pattern_term(pattern.parts[0]), pattern_term(pattern.parts[1])});
  Term parts = variant("end-p");
  for (const Pattern& part : std::views::reverse(pattern.parts))
    parts = variant("and-p", {pattern_term(part), parts});
  return variant(pattern.value.kind == Data::Kind::kCall ? "call-p" : "ret-p", {parts});
}

}  // namespace

const limp::Spec& machine_spec() {
  static const limp::Spec spec =
      limp::read_spec({"contracts.limp", std::string(limp::built_in_spec("contracts"))});
  return spec;
}

Term variant(std::string_view name, std::vector<Term> parts) {
  return {limp::Kind::kVariant, limp::number_of(machine_spec().variants, name).value(),
          std::move(parts)};
}

Term symbol_term(std::string_view name) {
  return Term(limp::Scalar{limp::Scalar::kSymbol, 0, std::string(name)});
}

std::optional<Term> constant_term(Datum value) {
  if (value.is_null() || value == Datum()) return variant(value.is_null() ? "null" : "void");
  const bool is_scalar = value.is_fixnum() || value.is_false() || value.is(Type::kTrue) ||
                         value.is(Type::kSymbol) || value.is(Type::kString);
  return is_scalar ? std::optional(Term(limp::scalar_of({.atom = value}))) : std::nullopt;
}

Data atom_of(const limp::Scalar& scalar) {
  const bool is_symbol = scalar.external == limp::Scalar::kSymbol && !scalar.is_any;
  return {.text = (is_symbol ? "'" : "") + limp::show(machine_spec(), {Term(scalar)})};
}

Term temporal_term(const Contract& contract) {
  using enum Contract::Form;
  std::vector<Term> parts;
  std::ranges::transform(contract.parts, std::back_inserter(parts), temporal_term);
  switch (contract.form) {
    case kAction: return variant("action", {pattern_term(contract.action)});
    case kBind: return variant("bind", {pattern_term(contract.action), parts[0]});
    case kEmpty: return variant("epsilon");
    case kNot: return variant("not-t", parts);
    case kSequence: return variant("seq", parts);
    case kStar: return variant("star", parts);
    default: break;
  }
  const bool is_union = contract.form == kUnion;
  if (parts.empty()) return variant(is_union ? "nothing" : "everything");
  Term whole = parts.back();
  for (const Term& part : std::views::reverse(parts) | std::views::drop(1))
    whole = variant(is_union ? "or-t" : "and-t", {part, whole});
  return whole;
}

}  // namespace aam::contracts
