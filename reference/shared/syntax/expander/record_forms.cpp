// define-record-type (R7RS §5.5). One form is one type, however often it is evaluated.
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

void record_type(Expander& x, const Syntax& form, Body& body) {
  const Forms constructor = list_in(form, form[2], 1);
  const auto numbers = number_fields(form, constructor.subspan(1));
  std::string_view name = identifier_in(form, form[1]).name();
  if (name.starts_with('<') && name.ends_with('>')) name = name.substr(1, name.size() - 2);
  Program& program = x.build.program();
  Primitive::Record record{name, program.primitive_count(),
                           static_cast<std::uint32_t>(numbers.size())};

  const auto define = [&](const Syntax& identifier, Datum value) {
    const VariableId variable = x.define(identifier, body);
    body.steps.emplace_back([&x, at = identifier.position, variable, value] {
      return x.build.definition(at, variable, x.build.constant(at, value));
    });
  };
  const auto define_procedure = [&](const Syntax& identifier, auto make, auto... extra) {
    define(identifier,
           Datum::of(program.add(make(identifier_in(form, identifier).name(), record, extra...))));
  };
  const bool names_constructor = identity(form[1]) == identity(*constructor[0]);
  if (!names_constructor) define(form[1], Datum::symbol(name));
  define_procedure(*constructor[0], record_constructor,
                   static_cast<std::uint32_t>(constructor.size() - 1));
  define_procedure(form[3], record_predicate);
  for (const Syntax* field : form.from(4)) {
    record.field = numbers.at(identity((*field)[0]));
    if (field->items.size() > 1) define_procedure((*field)[1], record_accessor);
    if (field->items.size() > 2) define_procedure((*field)[2], record_modifier);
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
