// define-record-type (R7RS §5.5). //
// Its procedures are primitives, of one type for each form. A form that may be evaluated again
// makes a new type each time, so its records have one more field, which says which. Its procedures
// are then closures round those primitives.
#include <fmt/core.h>

#include <map>

#include "aam/reference/shared/syntax/expander/expander.hpp"

namespace aam {
namespace {

// Numbers the fields, those that the constructor fills coming first.
std::map<std::uint64_t, std::uint32_t> number_fields(const Syntax& form, Forms filled) {
  std::map<std::uint64_t, std::uint32_t> numbers;
  std::map<std::uint64_t, const Syntax*> declared;
  const auto add = [&](const Syntax& name) {
    return numbers.emplace(identity(name), numbers.size()).second;
  };
  for (const Syntax* field : form.from(4)) {
    const Syntax& name = identifier_in(form, *list_in(form, *field, 1, 3)[0]);
    if (!declared.emplace(identity(name), &name).second) {
      throw SyntaxError(name.position, fmt::format("there are two fields named {}", name.name()));
    }
  }
  for (const Syntax* name : filled) {
    if (!declared.contains(identity(identifier_in(form, *name))) || !add(*name)) {
      throw SyntaxError(name->position,
                        fmt::format("{} is not a field, or is given twice", name->name()));
    }
  }
  for (const Syntax* field : form.from(4)) add((*field)[0]);
  return numbers;
}

enum class RecordRole : std::uint8_t { kConstructor, kPredicate, kField };

// One evaluation of the form.
struct Instance {
  VariableId variable;  // holds an object that is its own
  Datum of_record;      // the accessor of the extra field
};

Label record_closure(Builder& build, Position at, Datum inner, const Instance& instance,
                     RecordRole role) {
  Clause clause;
  std::vector parts = {build.constant(at, inner)};
  if (role == RecordRole::kConstructor) parts.push_back(build.reference(at, instance.variable));
  while (parts.size() <= inner.as_primitive().signature.fewest())
    parts.push_back(build.reference(at, clause.parameters.emplace_back(build.temporary(at))));
  clause.body = build.add(at, Call{parts});
  if (role == RecordRole::kConstructor) return build.add(at, Lambda{{clause}});
  const auto call_on = [&](Datum callee, Label operand) {
    return build.add(at, Call{{build.constant(at, callee), operand}});
  };
  const Label is_ours =
      build.call(at, "eq?",
                 {call_on(instance.of_record, build.reference(at, clause.parameters[0])),
                  build.reference(at, instance.variable)});
  const Label no = build.constant(at, Datum::boolean(false));
  clause.body = build.add(at, role == RecordRole::kPredicate
                                  ? If{clause.body, is_ours, no}
                                  : If{is_ours, clause.body, call_on(instance.of_record, no)});
  return build.add(at, Lambda{{clause}});
}

void record_type(Expander& x, const Syntax& form, Body& body) {
  const Forms constructor = list_in(form, form[2], 1);
  auto numbers = number_fields(form, constructor.subspan(1));
  const bool is_generative = x.may_repeat;
  for (auto& entry : numbers) entry.second += is_generative ? 1 : 0;
  std::string_view name = identifier_in(form, form[1]).name();
  if (name.starts_with('<') && name.ends_with('>')) name = name.substr(1, name.size() - 2);
  Program& program = x.build.program();
  Primitive::Record record{name, program.primitive_count(),
                           static_cast<std::uint32_t>(numbers.size() + (is_generative ? 1 : 0))};

  std::optional<Instance> instance;
  if (is_generative) {
    Body* owner = &body;
    while (owner->splices_into != nullptr) owner = owner->splices_into;
    instance = {owner->variables.emplace_back(x.build.temporary(form.position)),
                Datum::of(program.add(record_accessor(name, record)))};
    body.steps.emplace_back([&x, at = form.position, variable = instance->variable] {
      return x.build.definition(at, variable, x.build.call(at, "vector", {}));
    });
  }
  const auto define = [&](const Syntax& identifier, Datum value, RecordRole role) {
    const VariableId variable = x.define(identifier, body);
    body.steps.emplace_back([&x, at = identifier.position, variable, value, instance, role] {
      const bool is_wrapped = instance && value.is_primitive();
      return x.build.definition(at, variable,
                                is_wrapped ? record_closure(x.build, at, value, *instance, role)
                                           : x.build.constant(at, value));
    });
  };
  const auto define_procedure = [&](const Syntax& identifier, RecordRole role, auto make,
                                    auto... extra) {
    define(identifier,
           Datum::of(program.add(make(identifier_in(form, identifier).name(), record, extra...))),
           role);
  };
  const bool names_constructor = identity(form[1]) == identity(*constructor[0]);
  if (!names_constructor) define(form[1], Datum::symbol(name), {});
  define_procedure(*constructor[0], RecordRole::kConstructor, record_constructor,
                   static_cast<std::uint32_t>(constructor.size() - (is_generative ? 0 : 1)));
  define_procedure(form[3], RecordRole::kPredicate, record_predicate);
  for (const Syntax* field : form.from(4)) {
    record.field = numbers.at(identity((*field)[0]));
    if (field->items.size() > 1) define_procedure((*field)[1], RecordRole::kField, record_accessor);
    if (field->items.size() > 2) define_procedure((*field)[2], RecordRole::kField, record_modifier);
  }
}

constexpr Keyword kRecordForms[] = {
    {"define-record-type",
     "(define-record-type name (constructor field ...) predicate (field accessor modifier) ...)", 3,
     kAnyNumber, nullptr, record_type},
};

}  // namespace

std::span<const Keyword> record_forms() { return kRecordForms; }

}  // namespace aam
