// Macros, quasiquotation, libraries, and names that mean something else.
#include "aam/properties/scheme/generator/constructs.hpp"

namespace aam::properties {

namespace {

Phrase with_macro(Writer& w, const std::string& name, const std::string& rules, Want want,
                  const std::function<Phrase(Want)>& use) {
  const std::string_view keyword = w.word({"let-syntax", "letrec-syntax", "define-syntax"});
  const bool may_define = want.place == Want::Place::kTopLevel || w.has("letrec*");
  if (keyword == "define-syntax" && may_define)
    return w.with_definitions(fmt::format("(define-syntax {} {})", name, rules), want, use);
  const Phrase last = use(want.as_expression());
  // Only one rule of the macro calls it again, so a second binding serves in place of recursion.
  const std::string inner =
      fmt::format("({} (({} {})) {})", keyword == "let-syntax" ? keyword : "letrec-syntax", name,
                  rules, last.text);
  return {keyword == "let-syntax" ? fmt::format("(letrec-syntax (({} {})) {})", name, rules, inner)
                                  : inner,
          last.value};
}

// The macro binds a name that its operand uses, and uses one that is bound again round the use.
Phrase hygiene(Writer& w, Want want) {
  const std::string name = w.unique("m");
  const Binding* found = w.variable([](const Binding& one) { return one.name.size() == 1; });
  const Phrase free = found != nullptr ? Phrase{found->name, found->value} : w.closed(types::kAny);
  const std::string bound = w.name();
  const std::string value = w.closed(types::kAny).text;
  const bool defines = w.has("define") && w.random.percent(25);
  const std::string inner = fmt::format("{} e", w.observation({bound, w.integer(0).value}));
  const std::string filled =
      defines ? fmt::format("((lambda () (define {} {}) {}))", bound, value, inner)
              : w.let(bound, value, inner);
  const std::string rules =
      fmt::format("(syntax-rules (to) ((_ to) {}) ((_ e) {}) ((_ d e ...) ({} e ...)) ((_) {}))",
                  free.text, filled, name, w.has("syntax-error") ? "(syntax-error \"no\")" : "0");
  return with_macro(w, name, rules, want, [&](Want place) {
    const Phrase operand = w.rest(place);
    const std::string use =
        fmt::format("({} {}{})", name, w.random.one_of({"", "", "0 ", "to (1) "}), operand.text);
    if (found == nullptr || w.random.percent(50)) return Phrase{use, operand.value};
    const std::string look =
        w.let(free.text, "0",
              w.let("now", '(' + name + " to)", w.observation({"now", free.value}) + " now"));
    return Phrase{w.let("ignored", look, use), operand.value};
  });
}

// A macro that writes definitions, or another macro.
Phrase defining_macro(Writer& w, Want want) {
  const std::string name = w.unique("m");
  const Phrase value = w.part();
  const Writer::Block block(w);
  const std::string defined = w.unique("d");
  // The value becomes part of a template, where an ellipsis has another meaning.
  const bool writes_a_macro =
      w.random.percent(40) && !w.marks_places && value.text.find("...") == std::string::npos;
  const std::string rules =
      writes_a_macro ? "(syntax-rules () ((_ n e) (define-syntax n (syntax-rules () ((n) e)))))"
                     : "(syntax-rules () ((_ n e) (begin (define hidden e) (define (n) hidden))))";
  if (!writes_a_macro) w.bind(defined, in_all_lanes(w.remember({.result = value.value})));
  const Phrase last = w.using_up({'(' + defined + ')', value.value}, want.as_expression());
  return {fmt::format("(let () (define-syntax {0} {1}) ({0} {2} {3}) {4})", name, rules, defined,
                      value.text, last.text),
          last.value};
}

// A template, with the value that it makes.
Phrase quasi_template(Writer& w, int levels) {
  if (levels == 0 || w.random.percent(30)) {
    if (w.random.percent(50)) {
      const Phrase unquoted = w.operand();
      return {w.random.percent(85) ? ',' + unquoted.text : "(unquote " + unquoted.text + ')',
              unquoted.value};
    }
    const std::string datum = w.values.datum(1);
    return {datum, w.literal(datum).value};
  }
  std::vector<Phrase> parts;
  std::string text;
  for (int count = w.random.between(1, 3); count > 0; --count) {
    const bool is_spliced = w.random.percent(25);
    std::vector<Phrase> items(is_spliced ? w.random.below(3) : 1);
    for (Phrase& item : items) item = is_spliced ? w.operand() : quasi_template(w, levels - 1);
    text += is_spliced ? fmt::format(" {}(list{}){}", count % 2 == 0 ? ",@" : "(unquote-splicing ",
                                     spaced(items), count % 2 == 0 ? "" : ")")
                       : spaced(items);
    parts.insert(parts.end(), items.begin(), items.end());
  }
  const bool is_vector = w.has("vector") && w.random.percent(25);
  const Lanes unknown = in_all_lanes(w.unknown());
  if (!is_vector && w.random.percent(20))
    return {fmt::format("({} . ,{})", text, w.operand().text), unknown};
  return {fmt::format("{}({})", is_vector ? "#" : "", text),
          w.apply(primitive(is_vector ? "vector" : "list"), parts).value_or(unknown)};
}

Phrase quasiquote(Writer& w, Want want) {
  const Phrase made = quasi_template(w, 2);
  return w.using_up(
      {w.random.percent(85) ? '`' + made.text : "(quasiquote " + made.text + ')', made.value},
      want);
}

// A built-in name is bound round code that does not mention it, though its expansion may.
Phrase shadowing(Writer& w, Want want) {
  Phrase body = w.rest(want);
  const std::set<std::string_view> used = built_in_words(body.text);
  const std::string_view name =
      w.random.percent(70) ? w.word({"if", "let", "begin", "lambda", "cons", "list", "append",
                                     "memv", "eqv?", "apply", "else", "set!", "not", "car",
                                     "values", "dynamic-wind", "call/cc", "=>"})
                           : w.random.pick(words_of_scheme());
  if (!w.has(name) || name == "λ" || name.find("quote") != std::string::npos ||
      body.text.find(name) != std::string::npos || used.contains(standard_spelling(name)))
    return body;
  const std::string call = w.random.percent(40) ? fmt::format("({} 1 2) ", name) : "";
  return {fmt::format("((lambda ({}) {}{}) list)", name, call, body.text), body.value};
}

// A built-in procedure is given a new meaning, which has to hold only from then on.
Phrase redefinition(Writer& w, Want want) {
  const Builtin& builtin = w.random.pick(w.dialect.builtins);
  const std::string saved = w.unique("old");
  const std::string meaning = fmt::format("(lambda all {} (apply {} all))",
                                          w.observation({"all", w.integer(0).value}), saved);
  const bool is_defined = want.place == Want::Place::kTopLevel && w.random.percent(60);
  // A library may assign only its own names.
  if (builtin.name == "write" || builtin.name == "apply" || w.has_planned("library"))
    return w.next(want);
  const std::string change =
      is_defined ? fmt::format("(define {0} {1}) (define {1} {2})", saved, builtin.name, meaning)
                 : fmt::format("(let (({0} {1})) (set! {1} {2}))", saved, builtin.name, meaning);
  const Phrase last = primitive_call(w, builtin, want.as_expression()).value_or(w.leaf(want));
  return {is_defined ? change + '\n' + last.text : fmt::format("(begin {} {})", change, last.text),
          last.value};
}

// Forms that only pass a value on.
Phrase transparent(Writer& w, Want want) {
  const std::string_view keyword =
      w.word({"begin", "cond-expand", "time", "and", "or", "cond", "let*", "do"});
  const Phrase body = w.rest(want);
  std::string text = fmt::format("({} {})", keyword, body.text);
  if (keyword == "cond") text = fmt::format("(cond (#f) (else {}))", body.text);
  if (keyword == "let*") text = fmt::format("(let* () {})", body.text);
  if (keyword == "do") text = fmt::format("(do () (#t {}))", body.text);
  if (keyword == "cond-expand") {
    text = fmt::format(
        "(cond-expand (({}) 0) ({} {}))",
        w.random.one_of({"or", "not r7rs", "and r7rs no-such", "library (no such)"}),
        w.random.one_of({"else", "r7rs", "(and)", "(library (scheme base))", "(or no-such r7rs)"}),
        body.text);
  }
  return {text, body.value};
}

// A library with state of its own, a procedure that it renames, and a macro that uses both.
Phrase library(Writer& w, Want want) {
  if (want.place != Want::Place::kTopLevel || !w.is_at_start()) return w.next(want);
  constexpr std::string_view kImports =
      "(scheme base) (scheme write) (scheme char) (scheme cxr) (scheme inexact) (scheme complex) "
      "(scheme lazy) (scheme read) (scheme case-lambda)";
  const std::string name = w.unique("lib");
  const Phrase first = w.closed(types::kInteger);
  const Phrase made = w.procedure([&] {
    w.bind("state", first.value);
    w.scope.back().depth = 0;
    w.scope.back().is_changed = true;
    return w.part();
  });
  const std::string prefix = w.random.one_of({"", "my-"});
  const std::string set = prefix.empty() ? fmt::format("(only ({}) use peek)", name)
                                         : fmt::format("(prefix ({}) my-)", name);
  const Writer::Block block(w);
  const Phrase callee = w.bind(prefix + "use", made.value, /*is_assignable=*/false);
  const Phrase call = w.call(callee, true).value();
  const Phrase last = w.with_variable(call, want, [&](const Phrase& /*result*/, Want inner) {
    return w.using_up({'(' + prefix + "peek)", in_all_lanes(w.unknown())}, inner);
  });
  return {fmt::format("(define-library ({0}) (export (rename inner use) peek) (import {1})\n "
                      "(begin (define state {2}) "
                      "(define inner {3}) (define-syntax peek (syntax-rules () ((_) "
                      "state)))))\n(import {1} {4})\n{5}",
                      name, kImports, first.text, made.text, set, last.text),
          last.value};
}

constexpr Construct kSyntaxConstructs[] = {
    {"hygiene", hygiene, 10, 3, "letrec-syntax begin"},
    {"defining macro", defining_macro, 10, 1, "define-syntax define begin let letrec*"},
    {"quasiquote", quasiquote, 14, 3, "quasiquote quote list"},
    {"shadowing", shadowing, 4, 2, "list begin"},
    {"redefinition", redefinition, 24, 2, "", in_our_scheme},
    {"transparent", transparent, 2, 2, "begin"},
    {"library", library, 20, 1, "define-library import define define-syntax"},
};

}  // namespace

std::span<const Construct> syntax_constructs() { return kSyntaxConstructs; }

}  // namespace aam::properties
