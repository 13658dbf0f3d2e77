// let and its kin, and do (R5RS §4.2.2, §4.2.4).

#include "aam/reference/shared/syntax/expander/expander.hpp"

namespace aam {
namespace {

// The columns of ((name value) ...).
struct Bindings {
  std::vector<const Syntax*> names;
  std::vector<const Syntax*> values;
};

Bindings bindings_in(const Syntax& form, const Syntax& list, std::size_t most_parts = 2) {
  Bindings bindings;
  for (const Syntax* binding : list_in(form, list)) {
    const Forms parts = list_in(form, *binding, 2, most_parts);
    bindings.names.push_back(parts[0]);
    bindings.values.push_back(parts[1]);
  }
  return bindings;
}

Label nest(Builder& build, Position at, std::span<const VariableId> variables,
           std::span<const Label> values, Label body) {
  for (std::size_t i = variables.size(); i-- > 0;) {
    body = build.add(at, Let{variables[i], build.named(variables[i], values[i]), body});
  }
  return body;
}

// ((letrec ((loop (lambda clause))) loop) value ...)
Label start_loop(Builder& build, Position at, VariableId loop, Clause clause,
                 std::vector<Label> values) {
  const Label definition = build.definition(at, loop, build.add(at, Lambda{{std::move(clause)}}));
  values.insert(values.begin(), build.reference(at, loop));
  return build.letrec(at, {loop}, build.sequence(at, {definition, build.add(at, Call{values})}));
}

Label named_let(Expander& x, const Syntax& form, const Scope& scope) {
  list_in(form, form, 4);
  const Bindings bindings = bindings_in(form, form[2]);
  std::vector<Label> values = x.expand_each(bindings.values, scope);
  Scope& inner = x.new_scope(scope);
  const VariableId loop = x.bind(form.from(1).first(1), inner)[0];
  Clause clause{x.bind(bindings.names, inner)};
  clause.body = x.body(form, form.from(3), inner);
  return start_loop(x.build, form.position, loop, std::move(clause), std::move(values));
}

Label let(Expander& x, const Syntax& form, const Scope& scope) {
  if (form[1].is_identifier()) return named_let(x, form, scope);
  const Position at = form.position;
  const Bindings bindings = bindings_in(form, form[1]);
  std::vector<Label> values = x.expand_each(bindings.values, scope);
  Scope& inner = x.new_scope(scope);
  std::vector<VariableId> variables = x.bind(bindings.names, inner);
  Label body = x.body(form, form.from(2), inner);
  // Should a later value return twice, each return must get its own copy of an assigned variable.
  for (std::size_t i = 0; i + 1 < variables.size(); ++i) {
    if (!x.build.program().variables()[variables[i]].is_assigned) continue;
    const VariableId waiting = x.build.temporary(at);
    body = x.build.add(at, Let{variables[i], x.build.reference(at, waiting), body});
    variables[i] = waiting;
  }
  return nest(x.build, at, variables, values, body);
}

Label let_in_turn(Expander& x, const Syntax& form, const Scope& scope) {
  const Bindings bindings = bindings_in(form, form[1]);
  Scope& inner = x.new_scope(scope);
  std::vector<VariableId> variables;
  std::vector<Label> values;
  for (std::size_t i = 0; i < bindings.names.size(); ++i) {
    values.push_back(x.expand(*bindings.values[i], inner));
    variables.push_back(x.bind(Forms(bindings.names).subspan(i, 1), inner)[0]);
  }
  return nest(x.build, form.position, variables, values, x.body(form, form.from(2), inner));
}

Label letrec(Expander& x, const Syntax& form, const Scope& scope) {
  const Bindings bindings = bindings_in(form, form[1]);
  Scope& inner = x.new_scope(scope);
  std::vector<VariableId> variables = x.bind(bindings.names, inner);
  std::vector<Label> steps = x.expand_each(bindings.values, inner);
  for (std::size_t i = 0; i < steps.size(); ++i) {
    steps[i] = x.build.definition(bindings.names[i]->position, variables[i], steps[i]);
  }
  steps.push_back(x.body(form, form.from(2), inner));
  return x.build.letrec(form.position, std::move(variables),
                        x.build.sequence(form.position, steps));
}

template <bool InTurn>
Label let_values(Expander& x, const Syntax& form, const Scope& scope) {
  const Bindings bindings = bindings_in(form, form[1]);
  Scope& inner = x.new_scope(scope);
  std::vector<Label> values;
  std::vector<Clause> receivers;
  for (std::size_t i = 0; i < bindings.names.size(); ++i) {
    values.push_back(x.expand(*bindings.values[i], InTurn ? inner : scope));
    receivers.push_back(x.parameters(*bindings.names[i], inner));
  }
  Label body = x.body(form, form.from(2), inner);
  for (std::size_t i = receivers.size(); i-- > 0;) {
    const Position at = i == 0 ? form.position : bindings.names[i]->position;
    receivers[i].body = body;
    body = x.build.call(at, "apply",
                        {x.build.add(at, Lambda{{std::move(receivers[i])}, form[0].name()}),
                         x.build.call(at, "%values->list", {values[i]})});
  }
  return body;
}

Label do_loop(Expander& x, const Syntax& form, const Scope& scope) {
  const Position at = form.position;
  const Bindings bindings = bindings_in(form, form[1], 3);
  const Forms exit = list_in(form, form[2], 1);
  std::vector<Label> values = x.expand_each(bindings.values, scope);
  Scope& inner = x.new_scope(scope);
  Clause clause{x.bind(bindings.names, inner)};
  const VariableId loop = x.build.temporary(at);

  Call again{{x.build.reference(at, loop)}};
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Syntax& binding = form[1][i];
    again.parts.push_back(binding.items.size() == 3 ? x.expand(binding[2], inner)
                                                    : x.build.reference(at, clause.parameters[i]));
  }
  const Label test = x.expand(*exit[0], inner);
  const Label result = x.body(form, exit.subspan(1), inner);
  const Label commands = x.body(form, form.from(3), inner);
  const Label turn = x.build.sequence(at, {commands, x.build.add(at, std::move(again))});
  clause.body = x.build.add(at, If{test, result, turn});
  return start_loop(x.build, at, loop, std::move(clause), std::move(values));
}

constexpr Keyword kBindingForms[] = {
    {"let", "(let ((name value) ...) body ...), with or without a name after let", 2, kAnyNumber,
     let},
    {"let*", "(let* ((name value) ...) body ...)", 2, kAnyNumber, let_in_turn},
    {"letrec", "(letrec ((name value) ...) body ...)", 2, kAnyNumber, letrec},
    {"letrec*", "(letrec* ((name value) ...) body ...)", 2, kAnyNumber, letrec},
    {"let-values", "(let-values ((formals values) ...) body ...)", 2, kAnyNumber,
     let_values<false>},
    {"let*-values", "(let*-values ((formals values) ...) body ...)", 2, kAnyNumber,
     let_values<true>},
    {"do", "(do ((name start step) ...) (test result ...) command ...)", 2, kAnyNumber, do_loop},
};

}  // namespace

std::span<const Keyword> binding_forms() { return kBindingForms; }

}  // namespace aam
