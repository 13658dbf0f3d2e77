#include "aam/reference/shared/syntax/expander/expander.hpp"

#include <fmt/core.h>

#include <set>

#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam {
namespace {

// In the units of MacroWorkspace.
constexpr std::uint64_t kExpressionWork = 16;

// Counts one level of recursion for as long as it lives.
class Nested {
 public:
  Nested(std::size_t& depth, const Syntax& form) : depth_(depth) {
    if (depth_ > kMaxNesting) {
      throw SyntaxError(form.position,
                        fmt::format("macro expansion nests more than {} deep here", kMaxNesting));
    }
    ++depth_;
  }
  Nested(const Nested&) = delete;
  Nested& operator=(const Nested&) = delete;
  ~Nested() { --depth_; }

 private:
  std::size_t& depth_;
};

// What the first item of a list means, if it is an identifier that means a `Kind`.
template <typename Kind>
const Kind* head_as(const Syntax& form, const Scope& scope) {
  if (!form.is_list() || form.items.empty() || !form[0].is_identifier()) return nullptr;
  const Meaning meaning = scope.lookup(form[0]);
  return std::holds_alternative<const Kind*>(meaning) ? std::get<const Kind*>(meaning) : nullptr;
}

void check_operands(const Keyword& keyword, const Syntax& form) {
  const std::size_t operands = form.items.size() - 1;
  if (!form.is_proper_list() || operands < keyword.fewest_operands ||
      operands > keyword.most_operands) {
    malformed(form, form);
  }
}

}  // namespace

Meaning as_variable(const Syntax& identifier, const Scope& scope) {
  const Meaning meaning = scope.lookup(identifier);
  const auto* keyword = std::get_if<const Keyword*>(&meaning);
  return keyword != nullptr && (*keyword)->applies_to != nullptr ? Free{identifier.atom} : meaning;
}

void malformed(const Syntax& form, const Syntax& part) {
  const Meaning meaning = Expander::base_scope().lookup(form[0]);
  // It may have been imported under another name.
  const auto* keyword = std::get_if<const Keyword*>(&meaning);
  throw SyntaxError(part.position, fmt::format("malformed {}{}{}", form[0].name(),
                                               keyword != nullptr ? ": expected " : "",
                                               keyword != nullptr ? (*keyword)->usage : ""));
}

Forms list_in(const Syntax& form, const Syntax& part, std::size_t fewest, std::size_t most) {
  if (!part.is_proper_list() || part.items.size() < fewest || part.items.size() > most) {
    malformed(form, part);
  }
  return part.items;
}

const Syntax& identifier_in(const Syntax& form, const Syntax& part) {
  if (!part.is_identifier()) malformed(form, part);
  return part;
}

const Scope& Expander::base_scope() {
  static const Scope kBase = [] {
    Scope scope;
    for (const auto table : {core_forms(), binding_forms(), conditional_forms(), quotation_forms(),
                             record_forms(), control_forms(), dynamic_forms(), library_forms()}) {
      for (const Keyword& keyword : table)
        scope.bind({.atom = Datum::symbol(keyword.name)}, &keyword);
    }
    return scope;
  }();
  return kBase;
}

bool Expander::is_keyword(const Syntax& form, std::string_view name, const Scope& scope) {
  if (!form.is_identifier()) return false;
  const Meaning meaning = scope.lookup(form);
  return std::holds_alternative<const Keyword*>(meaning) &&
         std::get<const Keyword*>(meaning)->name == name;
}

const Syntax& Expander::without_macros(const Syntax& form, const Scope& scope) {
  const Syntax* current = &form;
  while (const auto* used = head_as<Macro>(*current, scope)) {
    current = &used->expand(*current, scope, macros);
  }
  return *current;
}

Label Expander::expand(const Syntax& written, const Scope& scope) {
  const Nested nested(depth_, written);
  macros.spend(kExpressionWork, written);
  const Syntax& form = without_macros(written, scope);
  if (form.is_identifier()) return build.show(variable_use(form, scope));
  if (watcher != nullptr && form.kind == Syntax::Kind::kVector) watcher->form("#(", form, scope);
  if (!form.is_list()) return build.show(quote(form, form.position));
  const auto* keyword = head_as<Keyword>(form, scope);
  const bool is_private =
      keyword != nullptr && keyword->name.starts_with('%') && !build.library_site;
  if (keyword == nullptr || is_private ||
      (keyword->applies_to != nullptr && !keyword->applies_to(form))) {
    return build.show(call(form, scope));
  }
  if (keyword->expression == nullptr) {
    throw SyntaxError(form.position, fmt::format("{} cannot stand where an expression is expected",
                                                 keyword->name));
  }
  check_operands(*keyword, form);
  if (watcher != nullptr && !build.library_site) watcher->form(keyword->name, form, scope);
  return build.show(keyword->expression(*this, form, scope));
}

std::vector<Label> Expander::expand_each(Forms forms, const Scope& scope) {
  std::vector<Label> labels;
  labels.reserve(forms.size());
  for (const Syntax* form : forms) labels.push_back(expand(*form, scope));
  return labels;
}

Label Expander::variable_use(const Syntax& identifier, const Scope& scope) {
  const Meaning meaning = as_variable(identifier, scope);
  if (const auto* variable = std::get_if<VariableId>(&meaning)) {
    return build.reference(identifier.position, *variable);
  }
  if (!std::holds_alternative<Free>(meaning)) {
    throw SyntaxError(identifier.position,
                      fmt::format("{} is syntax, and has no value", identifier.name()));
  }
  const auto [symbol, is_builtin] = std::get<Free>(meaning);
  const Label label = build.add(identifier.position, Unbound{symbol.as_symbol()});
  free_uses.push_back({label, symbol, build.library_site.has_value(), {}, 0, is_builtin});
  return label;
}

Label Expander::call(const Syntax& form, const Scope& scope) {
  if (form.items.empty())
    throw SyntaxError(form.position, "() calls nothing; the empty list is '()");
  if (form.tail != nullptr) throw SyntaxError(form.position, "a call cannot have a dot in it");
  const std::size_t first_use = free_uses.size();
  std::vector<Label> parts = expand_each(form.items, scope);
  if (first_use < free_uses.size() && free_uses[first_use].label == parts[0]) {
    free_uses[first_use].called_at = build.library_site.value_or(form.position);
    free_uses[first_use].operand_count = parts.size() - 1;
  }
  return build.add(form.position, Call{std::move(parts), !build.library_site});
}

void Expander::scan(const Syntax& written, Body& body) {
  const Nested nested(depth_, written);
  macros.spend(1, written);
  const Syntax& form = without_macros(written, body.scope);
  const auto* keyword = head_as<Keyword>(form, body.scope);
  if (keyword != nullptr && keyword->definition != nullptr &&
      (keyword->applies_to == nullptr || keyword->applies_to(form))) {
    macros.spend(kExpressionWork, form);
    check_operands(*keyword, form);
    if (keyword->expression == nullptr) body.shape += keyword->name == "define-syntax" ? 's' : 'd';
    if (watcher != nullptr && !build.library_site) watcher->form(keyword->name, form, body.scope);
    keyword->definition(*this, form, body);
  } else {
    body.shape += 'e';
    body.steps.emplace_back([this, &form, &scope = body.scope] { return expand(form, scope); });
  }
}

Label Expander::body(const Syntax& owner, Forms forms, const Scope& scope) {
  // The body of a plain let runs as often as what is round it.
  const bool is_plain = owner.items.size() > 1 && owner[1].is_list() && owner[0].is_identifier() &&
                        owner[0].name().starts_with("let");
  const bool may_repeat_outside = std::exchange(may_repeat, may_repeat || !is_plain);
  Body found{new_scope(scope)};
  for (const Syntax* form : forms) scan(*form, found);
  if (watcher != nullptr && !build.library_site) watcher->body(owner, found.shape);
  std::vector<Label> steps;
  steps.reserve(found.steps.size());
  for (const auto& step : found.steps) steps.push_back(step());
  may_repeat = may_repeat_outside;
  return build.letrec(owner.position, std::move(found.variables),
                      build.sequence(owner.position, std::move(steps)));
}

std::vector<VariableId> Expander::bind(Forms identifiers, Scope& scope) {
  std::vector<VariableId> variables;
  std::set<std::uint64_t> seen;
  for (const Syntax* identifier : identifiers) {
    if (!identifier->is_identifier())
      throw SyntaxError(identifier->position, "expected a name to bind");
    if (!seen.insert(identity(*identifier)).second) {
      throw SyntaxError(identifier->position, fmt::format("{} is bound twice", identifier->name()));
    }
    variables.push_back(build.variable(identifier->position, identifier->name(), true));
    scope.bind(*identifier, variables.back());
  }
  return variables;
}

Clause Expander::parameters(const Syntax& formals, Scope& scope) {
  const Syntax* rest = formals.is_list() ? formals.tail : &formals;
  std::vector<const Syntax*> names =
      formals.is_list() ? formals.items : std::vector<const Syntax*>();
  if (rest != nullptr) names.push_back(rest);
  return {bind(names, scope), rest != nullptr};
}

Clause Expander::clause(const Syntax& owner, const Syntax& formals, Forms forms,
                        const Scope& scope) {
  Scope& inner = new_scope(scope);
  Clause made = parameters(formals, inner);
  made.body = body(owner, forms, inner);
  return made;
}

VariableId Expander::define(const Syntax& identifier, Body& body) {
  if (body.splices_into != nullptr) return define(identifier, *body.splices_into);
  const Meaning* earlier = body.scope.find_here(identifier);
  if (earlier != nullptr && std::holds_alternative<VariableId>(*earlier)) {
    return std::get<VariableId>(*earlier);
  }
  const Syntax* name = &identifier;
  return body.variables.emplace_back(bind({&name, 1}, body.scope)[0]);
}

const Macro* Expander::macro(const Syntax& written, const Scope& scope) {
  const Syntax& rules = without_macros(written, scope);
  if (!rules.is_list() || rules.items.empty() || !is_keyword(rules[0], "syntax-rules", scope)) {
    throw SyntaxError(rules.position, "a macro must be defined with syntax-rules");
  }
  macros.spend((kExpressionWork + rules.depth) * rules.size, rules);
  return &macro_definitions_.emplace_back(rules, scope);
}

Label Expander::quote(const Syntax& datum, Position at) {
  macros.spend(kExpressionWork * datum.size, datum);
  Heap& heap = build.program().heap();
  if (!has_datum_labels(datum)) return build.constant(at, to_datum(datum, heap, 0));
  // A literal is a tree, so this is read when it is evaluated.
  return build.call(at, "%read-datum",
                    {build.constant(at, heap.string(write_shared(to_datum(datum, heap, 0))))});
}

Label Expander::library_call(Position at, std::string_view name, std::vector<Label> operands) {
  const Datum symbol = Datum::symbol(name);
  const Label callee = build.add(at, Unbound{symbol.as_symbol()});
  free_uses.push_back(
      {callee, symbol, /*is_from_library=*/true, build.library_site.value_or(at), operands.size()});
  operands.insert(operands.begin(), callee);
  return build.add(at, Call{std::move(operands)});
}

const Syntax* Expander::keyword_named(std::string_view name, Position at) {
  const Syntax* original = macros.pool.atom(at, Datum::symbol(name));
  return macros.pool.atom(at, original->atom,
                          &macros.renamings.emplace_back(Renaming{original, &base_scope()}));
}

}  // namespace aam
