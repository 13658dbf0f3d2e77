#include "aam/oracle/domains/case.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/oracle/domains/laws.hpp"
#include "aam/reference/shared/base/plural.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam::domains {
namespace {

constexpr std::uint32_t kDeepestCase = 200;

bool is_headed_by(const Syntax& form, std::string_view word) {
  return form.is_proper_list() && !form.items.empty() && form[0].is_identifier() &&
         form[0].name() == word;
}

Integer read_value(const Syntax& form) {
  const auto value = form.kind == Syntax::Kind::kAtom && form.atom.is(Type::kInteger)
                         ? parse_integer(write(form.atom))
                         : std::nullopt;
  if (!value) throw SyntaxError(form.position, "expected an integer of at most 126 bits");
  return *value;
}

// Takes one word, or two if the first is `assume`.
std::string take_name(const Syntax& form, Forms& items) {
  if (items.empty() || !items[0]->is_identifier())
    throw SyntaxError(items.empty() ? form.position : items[0]->position, "expected a name");
  const std::string& word = items[0]->name();
  items = items.subspan(1);
  return word == "assume" && !items.empty() && items[0]->is_identifier()
             ? word + ' ' + std::exchange(items, items.subspan(1))[0]->name()
             : word;
}

Term read_term(const Syntax& written, bool may_be_leq) {
  if (!written.is_proper_list()) return Term::of(read_value(written));
  const bool is_right = is_headed_by(written, "right");
  const bool has_side = (is_right || is_headed_by(written, "left")) && written.items.size() == 2;
  const Syntax& form = has_side ? written[1] : written;
  Forms items = form.items;
  const std::string name = take_name(form, items);
  const auto operation = operation_named(name);
  if (!operation || operation == Operation::kOf || (operation == Operation::kLeq && !may_be_leq))
    throw SyntaxError(form.position, name + " is not an operation that makes an element here");
  if (has_side != is_assume(*operation))
    throw SyntaxError(written.position, "left or right goes round an assume, and nothing else");
  if (items.size() != arity(*operation)) {
    throw SyntaxError(form.position,
                      fmt::format("{} takes {}", name, counted(arity(*operation), "element")));
  }
  Term term{.operation = *operation, .is_right = is_right};
  for (const Syntax* part : items) term.parts.push_back(read_term(*part, false));
  return term;
}

Case read_case_form(const Syntax& form) {
  constexpr const char* kUsage = "expected (domain-case LAW (elements TERM ...) (values N ...))";
  if (!is_headed_by(form, "domain-case")) throw SyntaxError(form.position, kUsage);
  if (form.depth > kDeepestCase)
    throw SyntaxError(form.position, fmt::format("the case is nested over {} deep", kDeepestCase));
  Forms items = form.from(1);
  const std::string name = take_name(form, items);
  Case one{law_named(name)};
  if (one.law == nullptr) throw SyntaxError(form[1].position, "no law is named " + name);
  if (items.size() != 2 || !is_headed_by(*items[0], "elements") ||
      !is_headed_by(*items[1], "values"))
    throw SyntaxError(form.position, kUsage);
  for (const Syntax* element : items[0]->from(1))
    one.elements.push_back(read_term(*element, one.law == &law_of_answering()));
  for (const Syntax* value : items[1]->from(1)) one.values.push_back(read_value(*value));
  // A domain that cannot describe itself is asked about no element.
  const bool has_its_elements = one.elements.size() == one.law->elements ||
                                (one.elements.empty() && one.law == &law_of_answering());
  if (!has_its_elements || (!one.values.empty() && one.values.size() != one.law->value_count())) {
    throw SyntaxError(form.position, fmt::format("the law {} takes {} and {}", name,
                                                 counted(one.law->elements, "element"),
                                                 counted(one.law->value_count(), "value")));
  }
  return one;
}

}  // namespace

std::size_t Term::size() const {
  std::size_t count = 1;
  for (const Term& part : parts) count += part.size();
  return count;
}

std::size_t Case::size() const {
  std::size_t count = values.size();
  for (const Term& element : elements) count += element.size();
  return count;
}

std::string to_string(const Term& term) {
  if (term.operation == Operation::kOf) return to_string(term.value);
  std::string text = fmt::format("({}", name_of(term.operation));
  for (const Term& part : term.parts) (text += ' ') += to_string(part);
  text += ')';
  if (!is_assume(term.operation)) return text;
  return fmt::format("({} {})", term.is_right ? "right" : "left", text);
}

std::string to_string(const Case& one) {
  std::string text = fmt::format("(domain-case {} (elements", one.law->name);
  for (const Term& element : one.elements) (text += ' ') += to_string(element);
  text += ") (values";
  for (const Integer value : one.values) (text += ' ') += to_string(value);
  return text + "))\n";
}

Case read_case(const Source& source) {
  SyntaxPool pool;
  Heap heap;
  try {
    const std::vector<const Syntax*> forms = Reader(source.text, pool, heap).read_file();
    if (forms.size() != 1) {
      throw SyntaxError(forms.empty() ? Position() : forms[1]->position,
                        "expected just one domain-case");
    }
    return read_case_form(*forms[0]);
  } catch (const SyntaxError& error) {
    throw InputError(source, error.position, error.what());
  }
}

}  // namespace aam::domains
