#include "aam/properties/outside/portable.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/reference/shared/values/numeral.hpp"

namespace aam::properties {
namespace {

void respell(Sexp& form) {
  form.text = std::string(standard_spelling(form.text));
  if (form.is_form("quote")) return;
  for (Sexp& item : form.items) respell(item);
}

bool mentions_primitive(const Program& program, const std::function<bool(std::string_view)>& test) {
  for (Label label = 0; label < program.size(); ++label) {
    const auto* literal = program[label].as<Literal>();
    if (literal != nullptr && literal->value.is_primitive() &&
        test(literal->value.as_primitive().name))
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
  const auto reaches_out = [](std::string_view name) {
    return name.ends_with("-file") || name == "file-exists?" || name == "%expand";
  };
  if (mentions_primitive(program, reaches_out)) return "it might touch real files";
  const auto asks_the_system = [](std::string_view name) {
    return name == "%exit" || name == "command-line" || name.starts_with("get-environment") ||
           name.find("jiff") != std::string::npos || name == "current-second";
  };
  if (mentions_primitive(program, asks_the_system)) return "it depends on the system that runs it";
  return std::nullopt;
}

bool redefines_a_builtin(const Sexp& form) {
  if ((!form.is_form("define") && !form.is_form("set!")) || form.items.size() < 2) return false;
  const Sexp& target = form.items[1];
  return !built_in_words(target.items.empty() ? target.text : target.items[0].text).empty();
}

// R5RS §2.1.
bool is_odd_name(std::string_view text) {
  Heap heap;
  if (text.find_first_of("(\"#") == 0 || text == "+" || text == "-" || text == "..." ||
      text == "." || parse_number(heap, text))
    return false;
  return text.find_first_of("+-.@0123456789") == 0 ||
         text.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789!$%&*/:<=>?^_~+-.@") !=
             std::string::npos;
}

std::optional<std::string> open_syntax(const Sexp& form, bool is_r7rs) {
  // Every reader knows \n in a string, though not every printer writes it.
  const bool is_text = form.text.starts_with('"') || form.text.starts_with("#\\");
  if (form.text.starts_with('"') ? form.text.find("\\x") != std::string::npos
                                 : is_spelled_freely(form.text))
    return "Schemes read " + form.text + " differently";
  if (!is_text && !is_r7rs &&
      std::ranges::any_of(form.text, [](unsigned char c) { return std::isupper(c) != 0; }))
    return "whether " + form.text + " keeps its case is open";
  if (form.text.starts_with("#u8") && !is_r7rs) return "R5RS has no bytevectors";
  if (is_odd_name(is_r7rs ? to_lower(form.text) : form.text))
    return form.text + " is not a name in every Scheme";
  for (const Sexp& item : form.items) {
    if (auto why = open_syntax(item, is_r7rs)) return why;
  }
  return std::nullopt;
}

}  // namespace

bool is_spelled_freely(std::string_view text) {
  for (const char* sign : {"#<", "#0=", "|"}) {
    if (text.find(sign) != std::string::npos) return true;
  }
  const auto is_letter = [&](std::size_t i) {
    return i < text.size() && std::isalnum(static_cast<unsigned char>(text[i])) != 0;
  };
  for (std::size_t i = 0; (i = text.find('\\', i)) != std::string::npos; i += 2) {
    const std::string_view rest = text.substr(i + 1);
    const bool is_character = i > 0 && text[i - 1] == '#';
    const bool has_a_name = is_letter(i + 1) && is_letter(i + 2);
    if (is_character ? has_a_name && !rest.starts_with("space") && !rest.starts_with("newline")
                     : is_letter(i + 1))
      return true;
    if (i + 1 == text.size()) break;
  }
  return std::ranges::any_of(text, [](unsigned char c) { return c >= 0x7F; });
}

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

  Sexp printing = forms_;
  const auto& value = run.outcome.value().value;
  if (value && value->find("#<") == std::string::npos) {
    printing.items.back() = {"(", {{"write"}, printing.items.back()}};
  }
  for (const auto& [name, sign] : {std::pair("add1", '+'), std::pair("sub1", '-')}) {
    if (mentions_primitive(subject.program,
                           [wanted = name](std::string_view one) { return one == wanted; }))
      text += fmt::format("(define ({} n) ({} n 1))\n", name, sign);
  }
  if (!forms_.items.empty() && forms_.items[0].is_form("import")) text.clear();
  bare_text = text + program_text(forms_);
  text +=
      fmt::format("{}(newline)\n(write '{})\n(newline)\n", program_text(printing), kEndOfProgram);

  try {
    // Macros or definitions may have changed what that means, so it is run in its turn.
    oracle::Subject printer(parse(text), subject.budgets,
                            subject.options(Allocator::fresh(), {}).host);
    const Run& printed = printer.concrete_run();
    if (printed.limit) refusal = Verdict::inconclusive("the run: " + *printed.limit);
    output = printed.outcome.value().output;
    ends_in_error = printed.outcome->failure.has_value();
    if (!printed.limit && ends_in_error == value.has_value())
      refusal = Verdict::skipped("it cannot be made to print its result");
  } catch (const InputError&) {
    refusal = Verdict::skipped("it cannot be made to print its result");
  }
}

std::optional<std::string> Portable::first_outside(const Vocabulary& vocabulary) const {
  return vocabulary.first_outside(forms_, subject_.program, {"add1", "sub1"});
}

outside::Strictness Portable::strictness(const Vocabulary& vocabulary) const {
  using oracle::Verdict;
  if (const auto word = first_outside(vocabulary))
    return {Verdict::skipped(fmt::format("{} is beyond {}, and --supports does not name it", *word,
                                         vocabulary.is_r7rs() ? "R7RS" : "R5RS"))};
  if (vocabulary.is_r7rs() && std::ranges::any_of(forms_.items, redefines_a_builtin))
    return {Verdict::skipped("it redefines a name that it imports")};
  if (const auto why = open_syntax(forms_, vocabulary.is_r7rs())) return {Verdict::skipped(*why)};
  if (is_spelled_freely(output) || output.find("quote ") != std::string::npos ||
      output.find("unquote-splicing ") != std::string::npos)
    return {Verdict::skipped("it prints something that has no standard spelling")};
  return outside::check_strictly(subject_, fold_case_, vocabulary.features());
}

bool Portable::can_share_a_process() const {
  const auto changes_the_language = [](const Sexp& form) {
    return form.is_form("define-syntax") || form.is_form("import") || redefines_a_builtin(form);
  };
  const auto uses_input = [](std::string_view name) {
    return name.starts_with("read") || name.starts_with("close") || name == "peek-char";
  };
  Sexp forms = forms_;
  return !ends_in_error && !mentions_primitive(subject_.program, uses_input) &&
         std::ranges::none_of(forms.subtrees(),
                              [&](const Sexp* form) { return changes_the_language(*form); });
}

std::string in_standard_spelling(const std::string& program) {
  Sexp forms = read_sexp(program);
  respell(forms);
  return program_text(forms);
}

}  // namespace aam::properties
