#include "aam/properties/outside/portable.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "aam/oracle/explain/describe.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::properties {
namespace {

void respell(Sexp& form, bool is_quoted = false) {
  if (!is_quoted) form.text = std::string(standard_spelling(form.text));
  if (form.text == "#\\page") form.text = "#\\xc";
  for (Sexp& item : form.items) respell(item, is_quoted || form.is_form("quote"));
}

bool mentions_primitive(const Program& program, const std::function<bool(const Primitive&)>& test) {
  for (Label label = 0; label < program.size(); ++label) {
    const auto* literal = program[label].as<Literal>();
    if (literal != nullptr && literal->value.is_primitive() &&
        literal->value.as_primitive().record.name.empty() && test(literal->value.as_primitive()))
      return true;
  }
  return false;
}

// Another Scheme has real files, and gives its own meaning to names that have none here.
std::optional<std::string> reason_to_keep_in(const Program& program) {
  if (!program.parts.empty()) return "it has several files";
  if (program.inspects_stack()) return "it has marks, shift or reset, which are not Scheme's";
  if (!program.warnings().empty())
    return fmt::format("{}: {}", to_string(program.warnings()[0].position),
                       program.warnings()[0].message);
  const auto reaches_out = [](const Primitive& row) {
    return row.names_a_file || row.name == "%expand";
  };
  if (mentions_primitive(program, reaches_out)) return "it might touch real files";
  const auto asks_the_system = [](const Primitive& row) {
    return row.name == "%exit" || row.name == "command-line" ||
           row.name.starts_with("get-environment") || row.name.find("jiff") != std::string::npos ||
           row.name == "current-second";
  };
  if (mentions_primitive(program, asks_the_system)) return "it depends on the system that runs it";
  return std::nullopt;
}

bool is_declaration(const Sexp& form) {
  return form.is_form("import") || form.is_form("define-library");
}

// The expression that gives the program its value. A begin that has definitions is none.
Sexp& last_expression(Sexp& forms) {
  Sexp& last = forms.items.back();
  const auto defines = [](const Sexp& one) {
    return !one.items.empty() && one.items[0].text.starts_with("define");
  };
  return last.is_form("begin") && std::ranges::any_of(last.items, defines) ? last_expression(last)
                                                                           : last;
}

// The names of macros and libraries, and those that an export or an import makes.
void add_other_names(const Sexp& form, std::set<std::string>& names) {
  if (form.items.size() > 1 && form.is_form("define-syntax")) names.insert(form.items[1].text);
  if (form.items.size() > 1 && form.is_form("define-library") && !form.items[1].items.empty())
    names.insert(form.items[1].items[0].text);
  for (const Sexp& item : form.items) {
    const bool renames =
        form.is_form("export")
            ? item.items.size() == 3
            : form.is_form("rename") && item.items.size() == 2 && &item > &form.items[1];
    if (renames) names.insert(item.items.back().text);
    add_other_names(item, names);
  }
}

void add_suffix(Sexp& form, const std::set<std::string>& names,
                std::span<const std::string> prefixes, std::string_view suffix) {
  const auto is_behind = [&](const std::string& prefix) {
    return form.text.starts_with(prefix) && names.contains(form.text.substr(prefix.size()));
  };
  if (!form.is_compound() && std::ranges::any_of(prefixes, is_behind))
    form.text.insert(form.text.size() - (form.text.ends_with('|') ? 1 : 0), suffix);
  for (Sexp& item : form.items) add_suffix(item, names, prefixes, suffix);
}

// What follows "LINE:COLUMN: ".
std::string_view without_position(std::string_view detail) {
  return detail.substr(
      std::isdigit(static_cast<unsigned char>(detail[0])) != 0 ? detail.find(' ') + 1 : 0);
}

}  // namespace

Portable::Portable(oracle::Subject& subject, bool fold_case)
    : subject_(subject), fold_case_(fold_case) {
  using oracle::Verdict;
  if (auto why = reason_to_keep_in(subject.program)) {
    refusal = Verdict::skipped(std::move(*why));
    return;
  }
  const Run& run = subject.concrete_run();
  if (run.limit) {
    refusal = Verdict::inconclusive("the run: " + *run.limit);
    return;
  }
  forms_ = read_sexp(subject.program.source().text, fold_case);
  respell(forms_);

  const auto& value = run.outcome.value().value;
  make_it_print(value && value->find("#<") == std::string::npos);
  try {
    // Macros or definitions may have changed what that means, so it is run in its turn.
    printer_ = std::make_unique<oracle::Subject>(parse(text), subject.budgets,
                                                 subject.options(Allocator::fresh(), {}).host);
    const Run& printed = printer_->concrete_run();
    if (printed.limit) refusal = Verdict::inconclusive("the run: " + *printed.limit);
    output = printed.outcome.value().output;
    ends_in_error = printed.outcome->failure.has_value();
    if (!printed.limit && ends_in_error == value.has_value())
      refusal = Verdict::skipped("it cannot be made to print its result");
  } catch (const InputError&) {
    refusal = Verdict::skipped("it cannot be made to print its result");
  }
}

void Portable::make_it_print(bool prints_result) {
  printing_ = forms_;
  for (const auto& [name, sign] : {std::pair("sub1", '-'), std::pair("add1", '+')}) {
    const auto is_it = [wanted = name](const Primitive& row) { return row.name == wanted; };
    if (mentions_primitive(subject_.program, is_it))
      printing_.items.insert(
          std::ranges::find_if_not(printing_.items, is_declaration),
          read_sexp(fmt::format("(define ({} n) ({} n 1))", name, sign)).items[0]);
  }
  bare_text = program_text(printing_);
  if (prints_result) {
    Sexp& last = last_expression(printing_);
    last = {"(", {{"write"}, last}};
  }
  static const Sexp kEnding =
      read_sexp(fmt::format("(newline) (write '{}) (newline)", kEndOfProgram));
  printing_.items.insert(printing_.items.end(), kEnding.items.begin(), kEnding.items.end());
  text = program_text(printing_);
}

std::optional<std::string> Portable::first_outside(const Vocabulary& vocabulary) const {
  return vocabulary.first_outside(forms_, subject_.program, {"add1", "sub1"});
}

outside::Strictness Portable::strictness(const Vocabulary& vocabulary) const {
  using oracle::Verdict;
  if (const auto word = first_outside(vocabulary))
    return {Verdict::skipped(fmt::format("{} is beyond {}, and --supports does not name it", *word,
                                         vocabulary.is_r7rs() ? "R7RS" : "R5RS"))};
  if (!std::ranges::is_partitioned(forms_.items, is_declaration))
    return {Verdict::skipped("imports and libraries come first in a program")};
  if (const auto token = outside::nonstandard_token(text, vocabulary.is_r7rs()))
    return {Verdict::skipped("Schemes read " + oracle::printable(*token) + " differently")};
  return outside::check_strictly(*printer_, /*fold_case=*/false, vocabulary.features());
}

outside::Strictness Portable::explained_strictness(const Vocabulary& vocabulary) const {
  outside::Strictness found = strictness(vocabulary);
  if (!found.objection) return found;
  const std::string reason(without_position(found.objection->detail));
  if (reason == found.objection->detail) return found;
  const auto own = outside::check_strictly(subject_, fold_case_, vocabulary.features()).objection;
  found.objection->detail = own && without_position(own->detail) == reason
                                ? own->detail
                                : "once it writes its result, " + reason;
  return found;
}

std::set<std::string> Portable::defined_names() const {
  const Program& program = printer_->program;
  std::set<std::string> names;
  if (const auto* top = program[program.root()].as<Letrec>()) {
    for (const VariableId id : top->variables) {
      if (program.variables()[id].visible)
        names.insert(write(Datum::symbol(program.variables()[id].name)));
    }
  }
  add_other_names(printing_, names);
  return names;
}

bool Portable::can_share_a_process() const {
  return !ends_in_error && std::ranges::all_of(defined_names(), [](const std::string& name) {
    return name == "add1" || name == "sub1" || built_in_words(name).empty();
  });
}

Portable::Renamed Portable::renamed(std::string_view suffix) const {
  Sexp forms = printing_;
  const auto body = std::ranges::find_if_not(forms.items, is_declaration);
  std::vector<std::string> prefixes = {""};
  for (Sexp& declaration : std::span(forms.items.begin(), body)) {
    for (const Sexp* set : declaration.subtrees()) {
      if (set->is_form("prefix")) prefixes.push_back(set->items.back().text);
    }
  }
  add_suffix(forms, defined_names(), prefixes, suffix);
  Renamed parts;
  for (auto form = forms.items.begin(); form != forms.items.end(); ++form)
    (form < body ? parts.imports : parts.body) += line_of(*form) + '\n';
  return parts;
}

std::string in_standard_spelling(const std::string& program) {
  Sexp forms = read_sexp(program);
  respell(forms);
  return program_text(forms);
}

}  // namespace aam::properties
