// The special forms that are the core language, definitions, and macro binding.
#include <fmt/core.h>
#include <algorithm>

#include "aam/reference/shared/syntax/expander/expander.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam {
namespace {

Label lambda(Expander& x, const Syntax& form, const Scope& scope) {
  return x.build.add(form.position, Lambda{{x.clause(form, form[1], form.from(2), scope)}});
}

Label case_lambda(Expander& x, const Syntax& form, const Scope& scope) {
  Lambda made;
  for (const Syntax* clause : form.from(1)) {
    const Forms parts = list_in(form, *clause, 2);
    made.clauses.push_back(x.clause(*clause, *parts[0], parts.subspan(1), scope));
  }
  return x.build.add(form.position, std::move(made));
}

Label conditional(Expander& x, const Syntax& form, const Scope& scope) {
  std::vector<Label> parts = x.expand_each(form.from(1), scope);
  if (parts.size() == 2) parts.push_back(x.build.constant(form.position, Datum()));
  return x.build.add(form.position, If{parts[0], parts[1], parts[2]});
}

Label assignment(Expander& x, const Syntax& form, const Scope& scope) {
  const Meaning target = as_variable(identifier_in(form, form[1]), scope);
  const Label value = x.expand(form[2], scope);
  if (const auto* variable = std::get_if<VariableId>(&target)) {
    x.build.program().edit_variable(*variable).is_assigned = true;
    return x.build.add(form.position, Assign{*variable, value});
  }
  if (!std::holds_alternative<Free>(target)) {
    throw SyntaxError(form[1].position,
                      fmt::format("{} is syntax, not a variable", form[1].name()));
  }
  if (std::get<Free>(target).is_builtin)
    throw SyntaxError(form[1].position,
                      fmt::format("{} is not this library's to assign", form[1].name()));
  const Label label = x.build.add(form.position, Assign{0, value});
  x.free_uses.push_back({label, form[1].atom, x.build.library_site.has_value()});
  return label;
}

Label sequence(Expander& x, const Syntax& form, const Scope& scope) {
  return x.body(form, form.from(1), scope);
}

void splice(Expander& x, const Syntax& form, Body& body) {
  for (const Syntax* part : form.from(1)) x.scan(*part, body);
}

template <bool IsLazy>
Label delay(Expander& x, const Syntax& form, const Scope& scope) {
  const Position at = form.position;
  x.has_lazy |= IsLazy;
  return x.build.call(
      at, "%make-promise",
      {x.thunk(at, x.expand(form[1], scope)), x.build.constant(at, Datum::boolean(IsLazy))});
}

// The procedure of (define (header . formals) body ...), where the header may be such a list too.
Label procedure(Expander& x, const Syntax& form, const Scope& outermost) {
  std::vector<const Syntax*> headers;
  for (const Syntax* header = &form[1]; header->is_list(); header = header->items[0]) {
    headers.insert(headers.begin(), header);
  }
  std::vector<Clause> clauses;
  const Scope* scope = &outermost;
  for (const Syntax* header : headers) {
    Scope& inner = x.new_scope(*scope);
    const Forms formals = header->from(1);
    clauses.push_back(x.parameters(
        *x.macros.pool.list(header->position, {formals.begin(), formals.end()}, header->tail),
        inner));
    scope = &inner;
  }
  Label made = x.body(form, form.from(2), *scope);
  for (; !clauses.empty(); clauses.pop_back()) {
    clauses.back().body = made;
    made = x.build.show(x.build.add(form.position, Lambda{{std::move(clauses.back())}}));
  }
  return made;
}

void definition(Expander& x, const Syntax& form, Body& body) {
  const Syntax* name = &form[1];
  const bool is_procedure = name->is_list();
  while (name->is_list() && !name->items.empty()) name = name->items[0];
  if (is_procedure ? form.items.size() < 3 : form.items.size() > 3) malformed(form, form);
  const VariableId variable = x.define(identifier_in(form, *name), body);
  body.steps.emplace_back([&x, &form, &scope = body.scope, variable, is_procedure] {
    const Label value = is_procedure
                            ? procedure(x, form, scope)
                            : x.build.sequence(form.position, x.expand_each(form.from(2), scope));
    return x.build.show(x.build.definition(form.position, variable, value));
  });
}

void syntax_definition(Expander& x, const Syntax& form, Body& body) {
  Body* owner = &body;
  while (owner->splices_into != nullptr) owner = owner->splices_into;
  owner->scope.bind(identifier_in(form, form[1]), x.macro(form[2], body.scope));
}

template <bool IsRecursive>
Scope& scope_of_macros(Expander& x, const Syntax& form, const Scope& scope) {
  Scope& inner = x.new_scope(scope);
  for (const Syntax* binding : list_in(form, form[1])) {
    const Forms parts = list_in(form, *binding, 2, 2);
    inner.bind(identifier_in(form, *parts[0]), x.macro(*parts[1], IsRecursive ? inner : scope));
  }
  return inner;
}

template <bool IsRecursive>
Label let_syntax(Expander& x, const Syntax& form, const Scope& scope) {
  return x.body(form, form.from(2), scope_of_macros<IsRecursive>(x, form, scope));
}

// R7RS makes it a scope. Programs in R5RS expect its definitions to belong to the body round it.
template <bool IsRecursive>
void splice_let_syntax(Expander& x, const Syntax& form, Body& body) {
  if (x.is_r7rs) {
    body.shape += 'e';
    body.steps.emplace_back([&x, &form, &scope = body.scope] {
      return x.build.show(let_syntax<IsRecursive>(x, form, scope));
    });
    return;
  }
  body.scope.keep_in_chain();
  Body inner{.scope = scope_of_macros<IsRecursive>(x, form, body.scope), .splices_into = &body};
  for (const Syntax* part : form.from(2)) x.scan(*part, inner);
  if (x.watcher != nullptr) x.watcher->body(form, inner.shape);
  body.shape += inner.shape;
  std::ranges::move(inner.steps, std::back_inserter(body.steps));
}

// (define-values formals e) keeps the values in a vector, and then defines each name.
void values_definition(Expander& x, const Syntax& form, Body& body) {
  const Position at = form.position;
  std::vector<const Syntax*> names = form[1].items;
  if (const Syntax* rest = form[1].is_list() ? form[1].tail : &form[1]) names.push_back(rest);
  Body* owner = &body;
  while (owner->splices_into != nullptr) owner = owner->splices_into;
  const VariableId all = owner->variables.emplace_back(x.build.temporary(at));
  body.steps.emplace_back([&x, &form, &scope = body.scope, all, at] {
    Clause clause = x.parameters(form[1], x.new_scope(scope));
    std::vector<Label> each;
    for (const VariableId parameter : clause.parameters)
      each.push_back(x.build.reference(at, parameter));
    clause.body = x.build.call(at, "vector", each);
    const Label receiver = x.build.add(at, Lambda{{std::move(clause)}, "define-values"});
    const Label given = x.build.call(at, "%values->list", {x.expand(form[2], scope)});
    return x.build.show(x.build.definition(at, all, x.build.call(at, "apply", {receiver, given})));
  });
  for (std::int64_t index = 0; const Syntax* name : names) {
    body.steps.emplace_back([&x, at, all, variable = x.define(identifier_in(form, *name), body),
                             own = index++] {
      const Label value = x.build.call(
          at, "vector-ref", {x.build.reference(at, all), x.build.constant(at, Datum::fixnum(own))});
      return x.build.definition(at, variable, value);
    });
  }
}

Label syntax_error(Expander& x, const Syntax& form, const Scope& /*scope*/) {
  std::string message = display(form[1].atom);
  for (const Syntax* part : form.from(2))
    message += ' ' + excerpt(to_datum(*part, x.build.program().heap(), 0));
  throw SyntaxError(form.position, message);
}

constexpr Keyword kCoreForms[] = {
    {"lambda", "(lambda formals body ...)", 2, kAnyNumber, lambda},
    {"λ", "(λ formals body ...)", 2, kAnyNumber, lambda},
    {"case-lambda", "(case-lambda (formals body ...) ...)", 0, kAnyNumber, case_lambda},
    {"if", "(if test then) or (if test then else)", 2, 3, conditional},
    {"set!", "(set! name expression)", 2, 2, assignment},
    {"begin", "(begin form ...)", 0, kAnyNumber, sequence, splice},
    {"time", "(time expression ...)", 1, kAnyNumber, sequence},
    {"delay", "(delay expression)", 1, 1, delay<false>},
    {"delay-force", "(delay-force expression)", 1, 1, delay<true>},
    {"define", "(define name expression) or (define (name formal ...) body ...)", 1, kAnyNumber,
     nullptr, definition},
    {"define-syntax", "(define-syntax name (syntax-rules ...))", 2, 2, nullptr, syntax_definition},
    {"let-syntax", "(let-syntax ((name (syntax-rules ...)) ...) body ...)", 2, kAnyNumber,
     let_syntax<false>, splice_let_syntax<false>},
    {"letrec-syntax", "(letrec-syntax ((name (syntax-rules ...)) ...) body ...)", 2, kAnyNumber,
     let_syntax<true>, splice_let_syntax<true>},
    {"syntax-rules", ""},
    {"define-values", "(define-values formals expression)", 2, 2, nullptr, values_definition},
    {"syntax-error", "(syntax-error message irritant ...)", 1, kAnyNumber, syntax_error, nullptr,
     [](const Syntax& form) {
       return form.items.size() > 1 && form[1].atom.is(Type::kString) &&
              form[0].renaming != nullptr;
     }},
};

}  // namespace

std::span<const Keyword> core_forms() { return kCoreForms; }

}  // namespace aam
