#include "aam/properties/scheme/laws/rewrites.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "aam/properties/scheme/laws/laws.hpp"
#include "aam/properties/scheme/laws/runs.hpp"
#include "aam/properties/scheme/vocabulary.hpp"
#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/syntax/expander/prelude.hpp"

namespace aam::properties {
namespace {

using oracle::Verdict;

bool mentions(const Sexp& form, std::string_view word) {
  return form.text == word ||
         std::ranges::any_of(form.items, [&](const Sexp& item) { return mentions(item, word); });
}

bool assigns(const Sexp& form, const std::string& name) {
  return (form.is_form("set!") && form.items.size() > 1 && form.items[1].text == name) ||
         std::ranges::any_of(form.items, [&](const Sexp& item) { return assigns(item, name); });
}

// Empty unless the form is a definition.
std::string name_defined_by(const Sexp& form) {
  if (!form.is_form("define") || form.items.size() < 3) return "";
  const Sexp& target = form.items[1];
  return (target.items.empty() ? target : target.items[0]).text;
}

// Definitions that are each used only after they are made and are never assigned, and then one
// expression.
bool is_plain(const Sexp& forms) {
  const std::span<const Sexp> all = forms.items;
  for (std::size_t i = 0; i + 1 < all.size(); ++i) {
    const std::string name = name_defined_by(all[i]);
    if (name.empty() || !built_in_words(name).empty() || assigns(forms, name) ||
        std::ranges::any_of(all.first(i), [&](const Sexp& one) { return mentions(one, name); }))
      return false;
  }
  return !all.empty() && !all.back().is_form("begin") && !mentions(forms, "import") &&
         (all.back().items.empty() || !all.back().items[0].text.starts_with("define"));
}

// Each definition has a library, which also offers a wrong car that no import lets in. The
// expression is the template of a macro, so it must be read in the scope of its own library.
std::string in_libraries(const Sexp& forms) {
  constexpr std::string_view kImportSets[] = {
      "(rename (only (part {0}) out) (out {1}))", "(rename (except (part {0}) car) (out {1}))",
      "(only (rename (prefix (part {0}) my-) (my-out {1})) {1})",
      "(except (rename (part {0}) (car spare) (out {1})) spare)"};
  constexpr std::string_view kTrue[] = {"(and r7rs (not no-such-feature))", "else",
                                        "(or (library (no such)) (library (scheme base)))"};
  if (mentions(forms, "...") || mentions(forms, "_")) return "";
  std::string text;
  std::string imports;
  std::size_t number = forms.size();
  for (const Sexp& form : forms.items) {
    const bool is_last = &form == &forms.items.back();
    const std::string name = is_last ? "main" : name_defined_by(form);
    text += fmt::format(
        "(define-library (part {}) (export (rename {} out) (rename wrong car)) (import (scheme "
        "base){}) (cond-expand ((and r7rs (or)) (export nothing)) ({} (begin (define wrong 0) "
        "{}))))\n",
        ++number, name, imports, kTrue[forms.size() % std::size(kTrue)],
        is_last ? "(define-syntax main (syntax-rules () ((_) " + line_of(form) + ")))"
                : line_of(form));
    if (is_last) imports.clear();
    imports += ' ' + fmt::format(fmt::runtime(kImportSets[number % 4]), number, name);
  }
  return fmt::format("{}(import (scheme base){})\n(define top0 'other)\n(main)\n", text, imports);
}

std::string evaluated(const Sexp& forms) {
  // The errors that `eval` raises itself have words and irritants of their own.
  if (mentions(forms, "define-record-type") || mentions(forms, "error-object-message") ||
      mentions(forms, "error-object-irritants"))
    return "";
  std::string text = "(eval '(define-syntax same (syntax-rules () ((_ x) x))))\n";
  for (const Sexp& form : forms.items)
    text += fmt::format("(eval '(same {}) (interaction-environment))\n", line_of(form));
  return text;
}

// The macros are local, so that they leave the library alone.
std::string with_naive_forms(const Sexp& forms) {
  return fmt::format("((lambda ()\n{}{}))\n", law_file("derived"), program_text(forms));
}

// A built-in name keeps its meaning until it is changed, and the library never sees the change.
std::string among_redefinitions(const Sexp& forms) {
  std::string text;
  for (const std::string_view name : {"car", "cdr", "cons", "apply", "null?", "reverse", "map"}) {
    text += fmt::format(fmt::runtime(!mentions(forms, name) ? "(define {0} 'wrong)\n"
                                     : text.size() % 2 == 0 ? "(define {0} {0})\n"
                                                            : "(set! {0} {0})\n"),
                        name);
  }
  return text + program_text(forms);
}

// Each procedure of R5RS that it uses is defined anew, once the program is done with it.
std::string before_redefinitions(Sexp forms) {
  // With no import, only a direct call of member or assoc takes a third argument.
  static const Vocabulary kR5rs({}, std::array<std::string, 3>{"member", "assoc", "error"});
  forms.items.back() = {"(", {{"define"}, {"final-result"}, forms.items.back()}};
  const std::string plain = program_text(forms);
  std::string text = plain;
  for (const std::string_view name : built_in_words(plain)) {
    const bool is_procedure = find_primitive(name) != nullptr || prelude_source(name);
    if (is_procedure && kR5rs.has(name)) text += fmt::format("(define {} 'wrong)\n", name);
  }
  return text + "final-result\n";
}

void print_ornately(const Sexp& form, bool is_upper, std::string& out) {
  constexpr std::string_view kBlanks[] = {
      " ", "\t", " ; (\n", " #;(a #;b) ", "\n\f", " #|)#|\"|#|# ", " #; #; a b ", "  "};
  const bool is_square = form.text == "(" && out.size() % 3 == 0;
  std::string word = is_square ? "[" : form.text;
  if (is_upper && word.find_first_of("\"#|") == std::string::npos)
    std::ranges::transform(word, word.begin(), [](unsigned char c) { return std::toupper(c); });
  out += word;
  for (const Sexp& item : form.items) {
    print_ornately(item, is_upper, out);
    out += kBlanks[out.size() % std::size(kBlanks)];
  }
  if (form.is_compound()) out += is_square ? ']' : ')';
}

std::string ornate(const Sexp& forms) {
  constexpr std::string_view kPreambles[] = {"#!/bin/sh\nexec aam run \"$0\" (\n!#\n", "#!r6rs\n",
                                             "#!/usr/bin/env aam\n#lang scheme\n", ""};
  std::string text(kPreambles[forms.size() % std::size(kPreambles)]);
  const std::string plain = program_text(forms);
  for (bool is_upper = false; const Sexp& form : forms.items) {
    is_upper = !is_upper && plain == to_lower(plain);
    text += is_upper ? "#!fold-case\n" : "#!no-fold-case ";
    print_ornately(form, is_upper, text);
    text += '\n';
  }
  return text;
}

struct Encoding {
  const char* name;
  int width;  // of a unit, in bytes
  bool is_big_endian;
  bool has_mark;
};

std::string encoded(std::u32string text, const Encoding& encoding) {
  if (encoding.has_mark) text.insert(0, 1, U'\uFEFF');
  if (encoding.width == 1) return to_utf8(text);
  std::string bytes;
  const auto add = [&](char32_t unit) {
    for (int i = 0; i < encoding.width; ++i)
      bytes +=
          static_cast<char>(unit >> (8 * (encoding.is_big_endian ? encoding.width - 1 - i : i)));
  };
  for (const char32_t code : text) {
    const bool is_pair = encoding.width == 2 && code > 0xFFFF;
    if (is_pair) add(0xD800 + (code - 0x10000) / 1024);
    add(is_pair ? 0xDC00 + code % 1024 : code);
  }
  return bytes;
}

std::optional<Verdict> misread(const std::string& text, const std::string& bytes,
                               std::string_view how) {
  try {
    if (decode_source("<saved>", bytes).text == text) return std::nullopt;
    return Verdict::fail(fmt::format("saved as {}, it reads back as another text", how));
  } catch (const InputError& error) {
    return Verdict::fail(fmt::format("saved as {}, it is refused: {}", how, error.cause));
  }
}

}  // namespace

oracle::Judge rewrites_agree() {
  const auto decide = [](oracle::Subject& subject, const Allocator& /*allocator*/) {
    const Sexp forms = read_sexp(subject.program.source().text);
    const Run& plain = subject.concrete_run();
    if (plain.limit) return oracle::stopped({"the program", plain});
    if (!is_plain(forms)) return Verdict::skipped("its definitions cannot be moved apart");
    if (const auto verdict = if_it_cannot_be_moved(subject.program, plain)) return *verdict;
    if ((plain.outcome->output + plain.outcome->value.value_or("")).find("#<procedure") !=
        std::string::npos)
      return Verdict::skipped("it shows a procedure, which may gain a name");
    Verdict worst = Verdict::pass();
    for (const auto& [how, text] :
         {std::pair("in libraries", in_libraries(forms)),
          std::pair("under eval", subject.program.inspects_stack() ? "" : evaluated(forms)),
          std::pair("with naive derived forms", with_naive_forms(forms)),
          std::pair("before redefinitions",
                    subject.program.has_prompts() ? "" : before_redefinitions(forms)),
          std::pair("among redefinitions", among_redefinitions(forms)),
          std::pair("with comments, brackets and capitals", ornate(forms))}) {
      const std::string name = fmt::format("the program {}", how);
      try {
        if (!text.empty())
          worst = worse(worst, same_ending(plain, "the program", run_text(text, subject), name));
      } catch (const InputError& error) {
        return Verdict::fail(fmt::format("{} is refused: {}\n{}", name, error.cause, text));
      }
      if (worst.failed()) return Verdict::fail(worst.detail + '\n' + text);
    }
    return worst;
  };
  return {{"worklist"}, decide};
}

oracle::Judge encodings_agree() {
  const auto decide = [](oracle::Subject& subject, const Allocator& /*allocator*/) {
    constexpr Encoding kEncodings[] = {{"UTF-8", 1, false, false},    {"UTF-8", 1, false, true},
                                       {"UTF-16LE", 2, false, false}, {"UTF-16LE", 2, false, true},
                                       {"UTF-16BE", 2, true, false},  {"UTF-16BE", 2, true, true},
                                       {"UTF-32LE", 4, false, true},  {"UTF-32BE", 4, true, true}};
    const std::string text =
        "; A line that is enough to tell the encoding by.\n\n" + subject.program.source().text;
    for (const std::u32string_view ending : {U"\n", U"\r\n", U"\r"}) {
      std::u32string characters;
      for (std::size_t offset = 0; offset < text.size();) {
        const char32_t code = next_char(text, offset);
        characters += code == '\n' ? ending : std::u32string_view(&code, 1);
      }
      for (const Encoding& encoding : kEncodings) {
        if (auto verdict = misread(text, encoded(characters, encoding), encoding.name))
          return *verdict;
      }
    }
    return misread(text + "; €‚“Ÿ\u00A0éÿ", text + "; \x80\x82\x93\x9F\xA0\xE9\xFF\x1A",
                   "Windows-1252")
        .value_or(Verdict::pass());
  };
  return {{}, decide};
}

}  // namespace aam::properties
