// §7.1 of R5RS or R7RS, where it is narrower than our own expander.
#include <algorithm>

#include "aam/oracle/outside/strict/parts.hpp"
#include "aam/reference/shared/syntax/expander/expander.hpp"

namespace aam::outside {
namespace {

void require(bool holds, const Syntax& at, const char* why) {
  if (!holds) throw SyntaxError(at.position, why);
}

bool is_ellipsis(const Syntax* form) { return form->is_identifier() && form->name() == "..."; }

// An ellipsis comes only after an item, and in a pattern only at the very end of a list.
void check_ellipses(const Syntax& form, bool is_pattern) {
  for (std::size_t i = 0; i < form.items.size(); ++i) {
    const bool is_last = i + 1 == form.items.size() && form.tail == nullptr;
    require(
        !is_ellipsis(&form[i]) || (i > 0 && !is_ellipsis(&form[i - 1]) && (is_last || !is_pattern)),
        form[i], "this ellipsis is beyond R5RS");
    check_ellipses(form[i], is_pattern);
  }
}

bool has_underscore(const Syntax& form) {
  return (form.is_identifier() && form.name() == "_") ||
         (form.tail != nullptr && has_underscore(*form.tail)) ||
         std::ranges::any_of(form.items, [](const Syntax* item) { return has_underscore(*item); });
}

void check_rules(const Syntax& rules, bool is_r7rs) {
  require(rules.items.size() > 2 && (is_r7rs || rules[1].is_list()), rules,
          "this syntax-rules is beyond R5RS");
  for (const Syntax* rule : rules.from(rules[1].is_list() ? 2 : 3)) {
    if (rule->items.size() != 2 || (*rule)[0].items.empty()) continue;
    const Syntax& pattern = (*rule)[0];
    require(pattern[0].is_identifier(), pattern, "a pattern starts with a name");
    require(pattern.items.size() < 2 || !is_ellipsis(&pattern[1]), pattern,
            "this ellipsis follows the keyword");
    if (is_r7rs) continue;
    check_ellipses(pattern, true);
    check_ellipses((*rule)[1], false);
    require(!has_underscore((*rule)[1]) &&
                std::ranges::none_of(pattern.from(1),
                                     [](const Syntax* item) { return has_underscore(*item); }),
            *rule, "_ is a variable in R5RS, and a wildcard since");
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
      if (datum->is_proper_list() && datum->items.empty()) continue;
      require(datum->kind == Syntax::Kind::kAtom &&
                  !contains(types::kString | types::kBytevector, datum->atom.type()),
              *datum, "whether this datum is eqv? to anything is open");
      require(std::ranges::none_of(seen, [&](Datum old) { return eqv(old, datum->atom); }), *datum,
              "the data of a case must be distinct");
      seen.push_back(datum->atom);
    }
  }
}

// §4.2.6 gives these words a meaning only just before the last item of a list.
void check_template(const Syntax& form, bool may_splice, std::set<Position>& last_splices) {
  for (std::size_t i = 0; i < form.items.size(); ++i) {
    const std::string_view word = form[i].is_identifier() ? std::string_view(form[i].name()) : "";
    const bool is_last_but_one = form.is_proper_list() && i + 2 == form.items.size();
    require(word != "unquote-splicing"
                ? is_last_but_one || (word != "unquote" && word != "quasiquote")
                : is_last_but_one && i == 0 && may_splice,
            form[i], "this unquote is out of place");
    const bool follows_quote =
        i > 0 && form[i - 1].is_identifier() && form[i - 1].name().ends_with("quote");
    check_template(form[i], word.empty() && !follows_quote, last_splices);
  }
  const Syntax& last = form.items.empty() ? form : *form.items.back();
  if (last.items.size() == 2 && last[0].is_identifier() && last[0].name() == "unquote-splicing")
    last_splices.insert(last[1].position);
}

void check_definition(const Syntax& form, const Scope& scope) {
  require(form.items.size() > 2, form, "a definition needs a value");
  const Syntax& name = form[1].is_list() && !form[1].items.empty() ? form[1][0] : form[1];
  require(name.is_identifier(), name, "the standard has no curried define");
  require(!Expander::is_keyword(name, name.name(), Expander::base_scope()) ||
              name.name() == "time" ||
              std::holds_alternative<Free>(as_variable(name, Expander::base_scope())),
          name, "what it means to define a keyword is open");
  require(!std::holds_alternative<const Macro*>(scope.lookup(name)), name,
          "what it means to define a macro's name is open");
}

}  // namespace

void StrictGrammar::form(std::string_view keyword, const Syntax& form, const Scope& scope) {
  require(keyword != "#(" || is_r7rs_, form, "R5RS wants a vector to be quoted");
  if (keyword == "cond" || keyword == "begin")
    require(form.items.size() > 1, form, "this form may not be empty");
  if (keyword == "cond") {
    for (const Syntax* clause : form.from(1)) {
      require(clause->items.size() != 1 || !Expander::is_keyword((*clause)[0], "else", scope),
              *clause, "else needs an expression");
    }
  }
  if (keyword == "when" || keyword == "unless")
    require(form.items.size() > 2, form, "this needs an expression");
  if (keyword == "case") check_case(form, scope, is_r7rs_);
  if (keyword == "guard") require(form[1].items.size() > 1, form, "a guard needs a clause");
  if (keyword == "quasiquote") check_template(form[1], false, last_splices);
  if (keyword == "define") check_definition(form, scope);
  if (keyword == "define-syntax") check_rules(form[2], is_r7rs_);
  if (keyword == "case-lambda") clauses_.insert(form.items.begin(), form.items.end());
  if (keyword != "let-syntax" && keyword != "letrec-syntax") return;
  std::set<std::uint64_t> names;
  for (const Syntax* binding : form[1].items) {
    if (binding->items.size() != 2) continue;
    require(names.insert(identity((*binding)[0])).second, *binding, "this keyword is bound twice");
    check_rules((*binding)[1], is_r7rs_);
  }
}

void StrictGrammar::body(const Syntax& owner, std::string_view shape) {
  if (shape.find_first_not_of('e') == std::string::npos) return;
  const std::string_view head = owner[0].is_identifier() ? std::string_view(owner[0].name()) : "";
  require(clauses_.contains(&owner) || head == "lambda" || head == "λ" || head == "define" ||
              head == "guard" || head == "parameterize" ||
              (head.starts_with("let") && !head.ends_with("-syntax")),
          owner, "a definition is not allowed here, or its scope is open");
  require(is_r7rs_ || shape.find('s') == std::string::npos, owner,
          "R5RS has define-syntax only at the top level");
  require(shape.ends_with('e') && shape.find_first_of("ds", shape.find('e')) == std::string::npos,
          owner, "a body has its definitions first, and then an expression");
}

}  // namespace aam::outside
