#include "aam/properties/scheme/vocabulary.hpp"

#include <fmt/format.h>
#include <algorithm>
#include <stdexcept>

#include "aam/reference/shared/syntax/expander/expander.hpp"
#include "aam/reference/shared/syntax/expander/prelude.hpp"

namespace aam::properties {
namespace {

constexpr std::string_view kNamedLet = "named-let";
constexpr std::string_view kRestArguments = "rest-arguments";

// Parts of other forms.
constexpr std::string_view kAlwaysSupported =
    "lambda else => unquote unquote-splicing syntax-rules";

// A tool is taken to have these unless it is said to lack them.
constexpr std::string_view kUsualFeatures =
    "rationals big-integers long-differences re-entrant-continuations";

// A tool is taken to lack these unless probing finds them, or it is said to have them.
constexpr std::string_view kExtraFeatures = "signed-zero infinities nan complex unicode";
constexpr std::string_view kLibrariesByEval = "libraries-by-eval";

// Less files and eval. With `error`, since a Scheme that lacks it stops there just the same.
constexpr std::string_view kR5rs =
    "named-let rest-arguments floats error quote quasiquote if set! define begin cond case and or "
    "let "
    "let* letrec do delay define-syntax let-syntax letrec-syntax eqv? eq? equal? number? complex? "
    "real? rational? integer? exact? inexact? = < > <= >= zero? positive? negative? odd? even? max "
    "min + * - / abs quotient remainder modulo gcd lcm numerator denominator floor ceiling "
    "truncate round rationalize exp log sin cos tan asin acos atan sqrt expt make-rectangular "
    "make-polar real-part imag-part magnitude angle exact->inexact inexact->exact number->string "
    "string->number not boolean? pair? cons car cdr set-car! set-cdr! caar cadr cdar cddr caaar "
    "caadr cadar caddr cdaar cdadr cddar cdddr caaaar caaadr caadar caaddr cadaar cadadr caddar "
    "cadddr cdaaar cdaadr cdadar cdaddr cddaar cddadr cdddar cddddr null? list? list length append "
    "reverse list-tail list-ref memq memv member assq assv assoc symbol? symbol->string "
    "string->symbol char? char=? char<? char>? char<=? char>=? char-ci=? char-ci<? char-ci>? "
    "char-ci<=? char-ci>=? char-alphabetic? char-numeric? char-whitespace? char-upper-case? "
    "char-lower-case? char->integer integer->char char-upcase char-downcase string? make-string "
    "string string-length string-ref string-set! string=? string-ci=? string<? string>? string<=? "
    "string>=? string-ci<? string-ci>? string-ci<=? string-ci>=? substring string-append "
    "string->list list->string string-copy string-fill! vector? make-vector vector vector-length "
    "vector-ref vector-set! vector->list list->vector vector-fill! procedure? apply map for-each "
    "force call-with-current-continuation values call-with-values dynamic-wind input-port? "
    "output-port? current-input-port current-output-port close-input-port close-output-port read "
    "read-char peek-char eof-object? char-ready? write display newline write-char";

std::vector<std::string_view> words_of(std::string_view text) {
  constexpr std::string_view kBetween = " \n()[]'`,@";
  std::vector<std::string_view> words;
  for (std::size_t start = 0; (start = text.find_first_not_of(kBetween)) != std::string::npos;) {
    words.push_back(text.substr(start, text.find_first_of(kBetween, start) - start));
    text.remove_prefix(start + words.back().size());
  }
  return words;
}

bool is_a_word(std::string_view name) {
  if (name.starts_with('%')) return false;
  return name == kNamedLet || name == kRestArguments || find_primitive(name) != nullptr ||
         prelude_source(name) ||
         Expander::is_keyword({.atom = Datum::symbol(name)}, name, Expander::base_scope());
}

// The libraries whose procedures give the same result everywhere.
constexpr std::string_view kTestedLibraries =
    "base write case-lambda char complex cxr inexact lazy read";

// Our own names for exact and inexact stand for them, and preface_to supplies those.
std::vector<std::string_view> r7rs_words() {
  std::vector words = words_of(
      "named-let rest-arguments floats import define-library exact->inexact inexact->exact");
  for (const std::string_view library : words_of(kTestedLibraries)) {
    std::ranges::copy_if(
        standard_libraries().at(library), std::back_inserter(words),
        [](std::string_view word) { return is_a_word(word) && word != "features"; });
  }
  return words;
}

std::vector<std::string_view> meaning_of(const std::string& word) {
  if (word == "r5rs") return words_of(kR5rs);
  if (word == "r7rs") return r7rs_words();
  if (word == "macros") return words_of("define-syntax let-syntax letrec-syntax");
  if (word == "multiple-values") return words_of("values call-with-values");
  for (const std::string_view features :
       {kUsualFeatures, kExtraFeatures, kLibrariesByEval, {"floats"}}) {
    if (std::ranges::count(words_of(features), word) > 0) return {word};
  }
  if (!is_a_word(word)) {
    throw std::invalid_argument(
        word + " is not a special form, a primitive, a feature or a standard; see aam probe");
  }
  return {standard_spelling(word)};
}

// What a form needs that has no name in it.
std::optional<std::string_view> nameless_need(const Sexp& form) {
  if (form.items.size() < 2) return std::nullopt;
  const Sexp& second = form.items[1];
  if (form.is_form("let") && !second.is_compound()) return kNamedLet;
  const bool is_lambda = form.is_form("lambda") || form.is_form("λ");
  const bool is_dotted = std::ranges::count(second.items, ".", &Sexp::text) > 0;
  if (is_lambda ? is_dotted || !second.is_compound() : is_dotted && form.is_form("define"))
    return kRestArguments;
  return std::nullopt;
}

}  // namespace

std::set<std::string_view> built_in_words(std::string_view text) {
  std::set<std::string_view> found;
  for (const std::string_view word : words_of(text)) {
    if (is_a_word(word)) found.insert(standard_spelling(word));
  }
  return found;
}

std::string_view standard_spelling(std::string_view name) {
  if (name == "λ") return "lambda";
  return name == "call/cc" ? "call-with-current-continuation" : name;
}

Vocabulary::Vocabulary(std::span<const std::string> supported, std::span<const std::string> without)
    : is_r7rs_(std::ranges::count(supported, "r7rs") > 0) {
  const auto add = [&](const std::vector<std::string_view>& words) {
    for (const std::string_view word : words) names_.emplace(word);
  };
  if (supported.empty()) add(words_of(kR5rs));
  for (const std::string& word : supported) add(meaning_of(word));
  add(words_of(kUsualFeatures));
  *this = this->without(without);
}

Vocabulary Vocabulary::without(std::span<const std::string> words) const {
  Vocabulary rest = *this;
  for (const std::string& word : words) {
    for (const std::string_view name : meaning_of(word))
      rest.names_.erase(*rest.ruled_out_.emplace(name).first);
  }
  for (const std::string_view word : words_of(kAlwaysSupported)) rest.names_.emplace(word);
  return rest;
}

std::vector<std::string> Vocabulary::possible_extras() const {
  std::vector<std::string> extras;
  for (const std::string_view word : words_of(kExtraFeatures)) {
    const bool has_basis = word == "unicode" ? is_r7rs_ : names_.contains("floats");
    if (has_basis && !names_.contains(word) && !ruled_out_.contains(word))
      extras.emplace_back(word);
  }
  return extras;
}

Vocabulary Vocabulary::with_extras(std::span<const std::string> extras) const {
  Vocabulary more = *this;
  more.names_.insert(extras.begin(), extras.end());
  return more;
}

outside::Features Vocabulary::features() const {
  const bool has_floats = names_.contains("floats");
  return {.rationals = names_.contains("rationals"),
          .big_integers = names_.contains("big-integers"),
          .floats = has_floats,
          .reentrant_continuations = names_.contains("re-entrant-continuations"),
          .long_differences = names_.contains("long-differences"),
          .is_r7rs = is_r7rs_,
          .signed_zero = has_floats && names_.contains("signed-zero"),
          .infinities = has_floats && names_.contains("infinities"),
          .nan = has_floats && names_.contains("nan"),
          .complex_numbers = has_floats && names_.contains("complex"),
          .unicode = is_r7rs_ && names_.contains("unicode")};
}

std::string Vocabulary::preface_to(std::string_view text) const {
  if (!is_r7rs_) return "";
  const std::set<std::string_view> used = built_in_words(text);
  std::string imports = "(import";
  for (const std::string_view library : words_of(kTestedLibraries)) {
    const auto is_used = [&](std::string_view name) { return used.contains(name); };
    if (library == "base" || std::ranges::any_of(standard_libraries().at(library), is_used))
      imports += fmt::format(" (scheme {})", library);
  }
  for (const auto& [name, ours] :
       {std::pair("exact", "inexact->exact"), std::pair("inexact", "exact->inexact")}) {
    if (used.contains(ours))
      imports += fmt::format(" (rename (only (scheme base) {0}) ({0} {1}))", name, ours);
  }
  return imports + ")\n";
}

std::string Vocabulary::as_a_program(std::string_view text) const {
  constexpr std::string_view kLibrary = "(define-library ";
  std::string program = preface_to(text);
  if (!names_.contains(kLibrariesByEval) || text.find(kLibrary) == std::string::npos)
    return program.append(text);
  program += "(import (prefix (scheme eval) aam-) (prefix (scheme repl) aam-))\n";
  for (const Sexp& form : read_sexp(std::string(text)).items) {
    program += form.is_form("define-library")
                   ? fmt::format("(aam-eval '{} (aam-interaction-environment))\n", line_of(form))
                   : line_of(form) + '\n';
  }
  return program;
}

bool Vocabulary::has(std::string_view name) const {
  return names_.contains(standard_spelling(name)) || !is_a_word(name);
}

bool Vocabulary::allows_words_of(std::string_view text) const {
  const auto lacks = [&](std::string_view sign, std::string_view name) {
    return text.find(sign) != std::string::npos && !has(name);
  };
  const std::size_t let = text.find("(let ");
  const bool is_named_let = let != std::string::npos && text[let + 5] != '(';
  return !lacks("'", "quote") && !lacks("`", "quasiquote") && !lacks(" . ", kRestArguments) &&
         (!is_named_let || has(kNamedLet)) &&
         std::ranges::all_of(words_of(text), [&](std::string_view word) { return has(word); });
}

std::optional<std::string> Vocabulary::first_outside(const Sexp& forms, const Program& program,
                                                     std::set<std::string_view> bound) const {
  if (!program.has_handlers()) bound.insert("guard");
  for (const Variable& variable : program.variables()) {
    if (variable.visible) bound.insert(variable.name);
  }
  // These are keywords only in forms of certain shapes.
  if (!program.inspects_stack()) bound.insert({"grant", "frame", "test", "reset", "shift"});
  for (std::vector pending = {&forms}; !pending.empty();) {
    const Sexp& form = *pending.back();
    pending.pop_back();
    const std::string_view word = nameless_need(form).value_or(form.text);
    if (!has(word) && !bound.contains(word)) return std::string(word);
    for (std::size_t i = form.is_form("quote") || form.is_form("import") ? 1 : form.items.size();
         i-- > 0;)
      pending.push_back(&form.items[i]);
  }
  return std::nullopt;
}

}  // namespace aam::properties
