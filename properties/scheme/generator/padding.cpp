#include "aam/properties/scheme/generator/padding.hpp"

#include <fmt/format.h>

#include "aam/properties/scheme/generator/values.hpp"

namespace aam::properties {

namespace {

using Text = const std::string&;

// Once for each number below `count`.
std::string times(int count, std::string_view pattern) {
  std::string all;
  for (int number = 0; number < count; ++number) all += fmt::format(fmt::runtime(pattern), number);
  return all;
}

constexpr std::string (*kPaddings[])(Text expression, int size) = {
    // Nesting.
    [](Text e, int n) {
      return fmt::format("{2}{0}{3}", e, n, times(n, "(let ((pad{0} {0})) "), times(n, ")"));
    },
    [](Text e, int n) {
      return fmt::format("{2}{0}{3}", e, n, times(n, "((λ (pad{0}) "), times(n, ") {0})"));
    },
    [](Text e, int n) {
      return fmt::format("{2}{0}{3}", e, n, times(n, "(if (number? {0}) "), times(n, " 0)"));
    },
    [](Text e, int n) {
      return fmt::format("{2}{0}{3}", e, n, times(n, "(begin {0} "), times(n, ")"));
    },
    [](Text e, int n) {
      return fmt::format("{2}{0}{3}", e, n, times(n, "(car (list "), times(n, "))"));
    },
    [](Text e, int n) {
      return fmt::format("{2}{0}{3}", e, n, times(n, "(let ((pad "), times(n, ")) pad)"));
    },
    [](Text e, int n) {
      return fmt::format("{2}{0}{3}", e, n, times(n, "(or (not {0}) "), times(n, ")"));
    },
    // Names, and closures over all of them.
    [](Text e, int n) {
      return fmt::format("(let ({2}) ((λ () {3}{0})))", e, n, times(n, "(pad{0} {0})"),
                         times(n, "pad{0} "));
    },
    [](Text e, int n) {
      return fmt::format("(let () {2} {3} {0})", e, n, times(n, "(define (pad{0}) {0})"),
                         times(n, "(pad{0})"));
    },
    [](Text e, int n) {
      return fmt::format("(let* ((pad {0}) {2}) pad)", e, n, times(n, "(pad pad)"));
    },
    // Arguments.
    [](Text e, int n) {
      return fmt::format("((λ ({2}pad) pad) {3}{0})", e, n, times(n, "pad{0} "), times(n, "{0} "));
    },
    [](Text e, int n) {
      return fmt::format("(list-ref ((λ pad pad) {2}{0}) {1})", e, n, times(n, "{0} "));
    },
    [](Text e, int n) {
      return fmt::format("(apply (λ ({2}pad) pad) (list {3}{0}))", e, n, times(n, "pad{0} "),
                         times(n, "{0} "));
    },
    [](Text e, int n) {
      return fmt::format("(call-with-values (λ () (values {2}{0})) (λ ({3}pad) pad))", e, n,
                         times(n, "{0} "), times(n, "pad{0} "));
    },
    // Fields, and quoted data.
    [](Text e, int n) {
      return fmt::format("(vector-ref (vector {2}{0}) {1})", e, n, times(n, "{0} "));
    },
    [](Text e, int n) {
      return fmt::format(
          "(let ((pad (make-vector (+ {1} 1) 0))) (vector-set! pad {1} {0}) (vector-ref pad {1}))",
          e, n);
    },
    [](Text e, int n) {
      return fmt::format(
          "(let () (define-record-type pad (pad-new {2}pad-last) pad? {3} (pad-last pad-get)) "
          "(pad-get (pad-new {4}{0})))",
          e, n, times(n, "pad{0} "), times(n, "(pad{0} pad-get{0})"), times(n, "{0} "));
    },
    [](Text e, int n) {
      return fmt::format("(if (memv (cadr (assv {1} '({2} ({1} {1})))) '({3}{1})) {0} 0)", e, n,
                         times(n, "({0} pad{0})"), times(n, "{0} "));
    },
    // Many values at one place: constants, objects, procedures.
    [](Text e, int n) {
      return fmt::format("(let ((pad (λ (pad) (if (eqv? pad 0) (+ pad pad) pad)))) {2} {0})", e, n,
                         times(n, "(pad {0})"));
    },
    [](Text e, int n) {
      return fmt::format("(let ((pad (λ (pad) (car pad)))) {2} (pad (list {0})))", e, n,
                         times(n, "(pad (cons 'pad{0} {0}))"));
    },
    [](Text e, int n) {
      return fmt::format("(let ((pad (λ (pad) (pad)))) {2} (pad (λ () {0})))", e, n,
                         times(n, "(pad (λ () {0}))"));
    },
    [](Text e, int n) {
      return fmt::format("(case {1} {2} (else {0}))", e, n, times(n, "(({0}) 0)"));
    },
    // Macros, which bind the names that generated programs use.
    [](Text e, int n) {
      return fmt::format("(let-syntax ((pad (syntax-rules () ((_ e) {2}e{3})))) (pad {0}))", e, n,
                         times(n, "(let ((a {0}) (b {0}) (f {0}) (h {0})) "), times(n, ")"));
    },
    [](Text e, int n) {
      return fmt::format(
          "(letrec-syntax ((pad (syntax-rules () ((_ e) e) ((_ d . more) (pad . more))))) (pad "
          "{2}{0}))",
          e, n, times(n, "{0} "));
    },
    [](Text e, int n) {
      return fmt::format(
          "(let-syntax ((pad (syntax-rules () ((_ d ... e) (begin 'd ... e))))) (pad {2}{0}))", e,
          n, times(n, "pad{0} "));
    },
    // Stack, and garbage.
    [](Text e, int n) {
      return fmt::format(
          "(let pad ((pad-left {1})) (if (= pad-left 0) {0} (car (list (pad (- pad-left 1))))))", e,
          n);
    },
    [](Text e, int n) {
      return fmt::format(
          "(let ((pad {0})) (do ((pad-left {1} (- pad-left 1))) ((= pad-left 0) pad) (make-vector "
          "2000 pad)))",
          e, n);
    },
};

}  // namespace

std::string padded(std::string marked, int most, Random& random) {
  for (std::size_t end = 0; (end = marked.find(kPadTo)) != std::string::npos;) {
    const std::size_t start = marked.rfind(kPadFrom, end);
    const auto chosen = random.pick(kPaddings);
    marked.replace(start, end + 1 - start,
                   chosen(marked.substr(start + 1, end - start - 1), threshold(most, random)));
  }
  return marked;
}

std::string unpadded(std::string marked) {
  std::erase_if(marked, [](char c) { return c == kPadFrom || c == kPadTo; });
  return marked;
}

}  // namespace aam::properties
