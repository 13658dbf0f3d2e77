// guard and parameterize (R7RS §4.2.6, §4.2.7), and the two forms from which the prelude makes
// handlers. Older programs use the first two names for their own ends, so each is a keyword only in
// its own shape.
#include <algorithm>

#include "aam/reference/shared/syntax/expander/expander.hpp"

namespace aam {
namespace {

// (%guard (lambda () body ...) (lambda (name raise-again) (cond clause ... (else (raise-again)))))
Label guard(Expander& x, const Syntax& form, const Scope& scope) {
  const Position at = form.position;
  const Label body = x.thunk(at, x.body(form, form.from(2), scope));
  Scope& inner = x.new_scope(scope);
  const Syntax* again = x.keyword_named("raise-again", at);
  Clause clauses{{x.bind(form[1].from(0).first(1), inner)[0], x.build.temporary(at)}};
  inner.bind(*again, clauses.parameters[1]);
  std::vector parts = form[1].items;
  parts[0] = x.keyword_named("cond", at);
  const Syntax& last = *parts.back();
  const bool has_else = !last.items.empty() && Expander::is_keyword(last[0], "else", inner);
  if (!has_else)
    parts.push_back(
        x.macros.pool.list(at, {x.keyword_named("else", at), x.macros.pool.list(at, {again})}));
  Program& program = x.build.program();
  const Label first = program.size();
  clauses.body = x.expand(*x.macros.pool.list(at, parts), inner);
  for (Label label = first; label < program.size(); ++label) {
    if (program[label].position != at) continue;
    program.edit(label).visible = false;
    if (auto* call = std::get_if<Call>(&program.edit(label).form)) call->is_written = false;
  }
  return x.library_call(at, "%guard", {body, x.build.add(at, Lambda{{std::move(clauses)}})});
}

// Every value is converted before any parameter is changed.
Label parameterize(Expander& x, const Syntax& form, const Scope& scope) {
  const Position at = form.position;
  Builder& build = x.build;
  std::vector<std::pair<VariableId, Label>> bound;
  for (const Syntax* binding : form[1].items) {
    const VariableId parameter =
        bound.emplace_back(build.temporary(at), x.expand((*binding)[0], scope)).first;
    const Call convert{{build.reference(at, parameter),
                        build.constant(at, Datum::symbol("%convert")),
                        x.expand((*binding)[1], scope)}};
    bound.emplace_back(build.temporary(at), build.add(binding->position, convert));
  }
  Label body = x.body(form, form.from(2), scope);
  for (std::size_t i = bound.size(); i > 0; i -= 2) {
    body = x.library_call(at, "%parameterize",
                          {build.reference(at, bound[i - 2].first),
                           build.reference(at, bound[i - 1].first), x.thunk(at, body)});
  }
  for (std::size_t i = bound.size(); i-- > 0;)
    body = build.add(at, Let{bound[i].first, bound[i].second, body});
  return body;
}

Label handle(Expander& x, const Syntax& form, const Scope& scope) {
  const auto handler =
      form[1].is_identifier() ? std::optional(x.expand(form[1], scope)) : std::nullopt;
  return x.build.add(form.position, Handle{handler, x.expand(form[2], scope)});
}

bool has_list_and_body(const Syntax& form) {
  return form.items.size() > 2 && form[1].is_proper_list();
}

constexpr Keyword kDynamicForms[] = {
    {"guard", "(guard (name clause ...) body ...)", 2, kAnyNumber, guard, nullptr,
     [](const Syntax& form) {
       return has_list_and_body(form) && !form[1].items.empty() && form[1][0].is_identifier() &&
              std::ranges::all_of(form[1].from(1), &Syntax::is_list);
     }},
    {"parameterize", "(parameterize ((parameter value) ...) body ...)", 2, kAnyNumber, parameterize,
     nullptr,
     [](const Syntax& form) {
       return has_list_and_body(form) && std::ranges::all_of(form[1].items, [](const Syntax* one) {
                return one->is_proper_list() && one->items.size() == 2;
              });
     }},
    {"%handle", "", 2, 2, handle, nullptr, [](const Syntax& /*form*/) { return true; }},
    {"%handler", "", 0, 0,
     [](Expander& x, const Syntax& form, const Scope& /*scope*/) {
       return x.build.add(form.position, CurrentHandler{});
     },
     nullptr, [](const Syntax& /*form*/) { return true; }},
};

}  // namespace

std::span<const Keyword> dynamic_forms() { return kDynamicForms; }

}  // namespace aam
