#include "aam/oracle/outside/strict/grammar.hpp"

#include <algorithm>

#include "aam/oracle/outside/strict/rules.hpp"
#include "aam/reference/shared/syntax/expander/expander.hpp"

namespace aam::outside {
namespace {

void check_cond(const Syntax& form, const Scope& scope) {
  require(form.items.size() > 1, form, "a cond needs a clause");
  for (const Syntax* clause : form.from(1)) {
    require(clause->items.size() != 1 || !Expander::is_keyword((*clause)[0], "else", scope),
            *clause, "else needs an expression");
  }
}

void check_case(const Syntax& form, const Scope& scope, bool is_r7rs) {
  require(form.items.size() > 2, form, "a case needs a clause");
  std::vector<Datum> seen;
  for (const Syntax* clause : form.from(2)) {
    require(clause->items.size() > 1, *clause, "a clause of a case needs an expression");
    require(is_r7rs || !Expander::is_keyword((*clause)[1], "=>", scope), *clause,
            "R5RS has no => in a case");
    for (const Syntax* datum : (*clause)[0].items) {
      const bool is_null = datum->is_proper_list() && datum->items.empty();
      require(is_null || (datum->kind == Syntax::Kind::kAtom &&
                          !contains(types::kString | types::kBytevector, datum->atom.type())),
              *datum, "whether this datum is eqv? to anything is open");
      const Datum value = is_null ? Datum::null() : datum->atom;
      require(std::ranges::none_of(seen, [&](Datum old) { return eqv(old, value); }), *datum,
              "the data of a case must be distinct");
      seen.push_back(value);
    }
  }
}

}  // namespace

std::size_t WrittenForms::bindings_of(std::string_view keyword, Position at) const {
  const auto here = binders.find(at);
  if (here == binders.end()) return 0;
  std::size_t most = 0;
  for (const Binder& binder : here->second) {
    if (binder.keyword == keyword) most = std::max(most, binder.bindings);
  }
  return most;
}

bool has_identifier(const Syntax& form, const std::function<bool(const Syntax&)>& test) {
  if (form.is_identifier()) return test(form);
  return (form.tail != nullptr && has_identifier(*form.tail, test)) ||
         std::ranges::any_of(form.items,
                             [&](const Syntax* item) { return has_identifier(*item, test); });
}

void StrictGrammar::form(std::string_view keyword, const Syntax& form, const Scope& scope) {
  // No scope is made but by a special form, so the first form of a unit has the unit's own.
  if (top_level_ == nullptr) top_level_ = &scope;
  if (std::exchange(awaits_outermost_, keyword == "define-library")) outermost_.insert(&scope);
  if (outermost_.contains(&scope)) unit_ = &scope;
  expression(keyword, form, scope);
  binding_form(keyword, form, scope);
  declaration(keyword, form, scope);
  has_derived_form_ |= is_listed(keyword, "case quasiquote delay");
  require(!has_derived_form_ || !redefines_their_parts_, form,
          "case, quasiquote and delay may use a procedure that the program has defined anew");
}

void StrictGrammar::expression(std::string_view keyword, const Syntax& form, const Scope& scope) {
  require(keyword != "#(" || is_r7rs_, form, "R5RS wants a vector to be quoted");
  if (keyword == "cond") check_cond(form, scope);
  if (keyword == "case") check_case(form, scope, is_r7rs_);
  if (keyword == "cond-expand") chosen_everywhere(form, is_r7rs_);
  if (keyword == "quasiquote") quasiquotation(form[1], scope, 1, /*may_splice=*/false);
  if (keyword == "set!") assignment(form[1], scope);
  if (keyword == "guard") require(form[1].items.size() > 1, form, "a guard needs a clause");
  if (keyword != "begin") return;
  require(form.items.size() > 1, form, "a begin may not be empty");
  const auto defines = [&](const Syntax* part) {
    return !part->items.empty() && Expander::is_keyword((*part)[0], "define", scope);
  };
  require(is_r7rs_ || &scope == top_level_ || !defines(&form[1]) || defines(form.items.back()),
          form, "in a body of R5RS, a begin has either definitions or expressions");
}

void StrictGrammar::binding_form(std::string_view keyword, const Syntax& form, const Scope& scope) {
  const bool binds =
      is_listed(keyword, "let let* letrec letrec* let-values let*-values parameterize");
  if (binds) written.binders[form.position].insert({keyword, form[1].items.size()});
  if (binds || is_listed(keyword, "lambda λ define guard")) has_body_.insert(&form);
  if (keyword == "case-lambda") has_body_.insert(form.items.begin(), form.items.end());
  if (!is_listed(keyword, "let-syntax letrec-syntax")) return;
  std::set<std::uint64_t> names;
  for (const Syntax* binding : form[1].items) {
    require(names.insert(identity((*binding)[0])).second, *binding, "this keyword is bound twice");
    check_syntax_rules((*binding)[1], scope, is_r7rs_);
  }
}

void StrictGrammar::declaration(std::string_view keyword, const Syntax& form, const Scope& scope) {
  if (is_listed(keyword, "import define-library")) {
    require(!is_past_imports_, form, "imports and libraries come first in a program");
    written.last_import = form.position;
    written.libraries += keyword == "import" ? 0U : 1U;
    return keyword == "import" ? libraries_.import(form) : libraries_.define(form);
  }
  is_past_imports_ |= &scope == top_level_;
  if (keyword == "define-syntax") syntax_definition(form, scope);
  if (keyword == "define-record-type") record_type(form, scope);
  if (keyword == "define") {
    require(form.items.size() > 2, form, "a definition needs a value");
    definition(form[1].is_list() ? form[1][0] : form[1], scope);
  } else if (keyword == "define-values") {
    has_identifier(form[1], [&](const Syntax& name) {
      definition(name, scope);
      return false;
    });
  } else {
    return;
  }
  definitions_[&scope].push_back(&form);
}

// §4.2.6 gives these words a meaning only just before the last item of a list.
void StrictGrammar::quasiquotation(const Syntax& form, const Scope& scope, int level,
                                   bool may_splice) {
  const auto is = [&](const Syntax& item, std::string_view word) {
    return Expander::is_keyword(item, word, scope);
  };
  require(!is(form, "unquote") && !is(form, "unquote-splicing") && !is(form, "quasiquote"), form,
          "this word is out of place in a template");
  written.quasiquoted.insert(form.position);
  for (std::size_t i = 0; i < form.items.size(); ++i) {
    const bool is_last_but_one = form.is_proper_list() && i + 2 == form.items.size();
    const bool splices = is(form[i], "unquote-splicing") && i == 0 && may_splice;
    if (is_last_but_one && (splices || is(form[i], "unquote") || is(form[i], "quasiquote"))) {
      level += is(form[i], "quasiquote") ? 1 : -1;
      if (level > 0) quasiquotation(form[i + 1], scope, level, /*may_splice=*/false);
      return;
    }
    quasiquotation(form[i], scope, level, /*may_splice=*/true);
  }
  if (form.tail != nullptr) quasiquotation(*form.tail, scope, level, /*may_splice=*/false);
  if (!form.is_proper_list() || form.items.empty() || level > 1) return;
  const Syntax& last = *form.items.back();
  if (last.is_list() && last.items.size() == 2 && is(last[0], "unquote-splicing")) {
    written.last_splices.insert(last[1].position);
    written.quasiquoted.insert(last[1].position);
  }
}

void StrictGrammar::assignment(const Syntax& name, const Scope& scope) const {
  const Meaning meaning = as_variable(name, scope);
  const auto* free = std::get_if<Free>(&meaning);
  require(free == nullptr || !is_standard_name(free->symbol.as_symbol()), name,
          "the effect of assigning to a built-in name is open");
  require(free != nullptr || name.renaming != nullptr || unit_->find_here(name) != nullptr ||
              unit_->lookup(name) != meaning,
          name, "it assigns to a name that it imports");
}

void StrictGrammar::definition(const Syntax& name, const Scope& scope) {
  require(name.is_identifier(), name, "the standard has no curried define");
  require(!is_standard_name(name.name()) ||
              (std::holds_alternative<Free>(Expander::base_scope().lookup({.atom = name.atom})) &&
               name.name() != "..."),
          name, "what it means to define a keyword is open");
  require(!std::holds_alternative<const Macro*>(scope.lookup(name)), name,
          "what it means to define a macro's name is open");
  const bool is_outermost = outermost_.contains(&scope);
  const auto [entry, is_new] = defined_.try_emplace(
      {&scope, is_outermost ? name.atom.bits() : identity(name)}, identity(name));
  require(entry->second == identity(name) &&
              (name.renaming == nullptr || !is_outermost || !is_standard_name(name.name())),
          name, "a top-level name that a macro introduces may or may not be renamed");
  require(is_new || &scope == top_level_, name, "a body defines one name twice");
  if (is_outermost) outermost_definition(name, scope, is_new);
}

void StrictGrammar::outermost_definition(const Syntax& name, const Scope& scope, bool is_new) {
  const bool is_imported = is_new && scope.find_here(name) == nullptr &&
                           std::holds_alternative<VariableId>(scope.lookup(name));
  require(!is_imported && !(is_r7rs_ && is_standard_name(name.name())), name,
          "it redefines a name that it imports");
  redefines_their_parts_ |= is_listed(
      name.name(), "memv eqv? eq? not cons list append list->vector vector apply make-promise");
}

void StrictGrammar::syntax_definition(const Syntax& form, const Scope& scope) {
  const Syntax& name = form[1];
  const auto is_it = [&](const Syntax& other) { return identity(other) == identity(name); };
  require(std::ranges::none_of(definitions_[&scope],
                               [&](const Syntax* one) { return has_identifier(*one, is_it); }),
          name, "an earlier definition has the name of this macro in it");
  definition(name, scope);
  check_syntax_rules(form[2], scope, is_r7rs_);
}

void StrictGrammar::record_type(const Syntax& form, const Scope& scope) {
  written.record_types.insert(form[1].position);
  std::vector names = {&form[1], &form[2][0], &form[3]};
  for (const Syntax* field : form.from(4)) {
    require(field->items.size() > 1, *field, "a field needs an accessor");
    names.insert(names.end(), field->items.begin() + 1, field->items.end());
  }
  std::set<std::uint64_t> seen;
  for (const Syntax* name : names) {
    require(seen.insert(identity(*name)).second, *name, "a record type defines one name twice");
    definition(*name, scope);
  }
}

void StrictGrammar::body(const Syntax& owner, std::string_view shape) {
  if (shape.find_first_not_of('e') == std::string::npos) return;
  require(has_body_.contains(&owner), owner,
          "a definition is not allowed here, or its scope is open");
  require(is_r7rs_ || shape.find('s') == std::string::npos, owner,
          "R5RS has define-syntax only at the top level");
  require(shape.ends_with('e') && shape.find_first_of("ds", shape.find('e')) == std::string::npos,
          owner, "a body has its definitions first, and then an expression");
}

}  // namespace aam::outside
