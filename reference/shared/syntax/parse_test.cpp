#include "aam/reference/shared/syntax/parse.hpp"

#include <gtest/gtest.h>

#include "aam/reference/shared/syntax/core/language.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam {
namespace {

using namespace std::string_literals;

std::string reread(std::string_view text) {
  SyntaxPool pool;
  Heap heap;
  return write(to_datum(*Reader(text, pool, heap).read_file().at(0), heap, 0));
}

// "line:column: cause", or "accepted".
std::string refusal(const std::string& bytes) {
  try {
    parse(decode_source("f.scm", bytes));
    return "accepted";
  } catch (const InputError& error) {
    return to_string(error.position) + ": " + error.cause;
  }
}

std::string repeated(std::string_view text, int count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

TEST(Reader, ReadsEachKindOfDatum) {
  const std::pair<const char*, const char*> cases[] = {
      {"(a . (b . (c)))", "(a b c)"},
      {"(a . (b . #(c)))", "(a b . #(c))"},
      {"(a . #;(x) (b . 'c) #;(y))", "(a b quote c)"},
      {"(a . ())", "(a)"},
      {"(σ′ x∗ a…z)", "(σ′ x∗ a…z)"},
      {"[a #(1 #T) . b]", "(a #(1 #t) . b)"},
      {"`(a ,b ,@c)", "(quasiquote (a (unquote b) (unquote-splicing c)))"},
      {"(a #;(b c) #;#;d e #| x #| y |# |# f)", "(a f)"},
      {R"((#\a #\( #\SPACE #\x41 #\λ))", R"((#\a #\( #\space #\A #\λ))"},
      {"\"a\\n\\x41;\\\"\\  \n  b\"", R"("a\nA\"b")"},
      {"(|a b| |12| ... + - 1+ -x)", "(|a b| |12| ... + - 1+ -x)"},
      {"(010 #x-FF #b101 #e1.5 #i1/4 2/4 -0.0 1e2 .5 1# 1e21 1e-7)",
       "(10 -255 5 3/2 0.25 1/2 -0.0 100.0 0.5 10.0 1.0e21 1.0e-7)"},
      {"(+i 1e1-2e-1i 3+0i +inf.0 1e999 1/0)", "(0.0+1.0i 10.0-0.2i 3 +inf.0 +inf.0 1/0)"},
      {"(4611686018427387904 -100000000000000000000000000)",
       "(4611686018427387904 -100000000000000000000000000)"},
      {"(4.9e-324 1.7976931348623157e308 9007199254740993e0)",
       "(5.0e-324 1.7976931348623157e308 9007199254740992.0)"},
      {"#!/usr/bin/env scheme\n#!fold-case (A #!no-fold-case B)", "(a B)"},
      {"#lang r5rs\nx", "x"},
  };
  for (const auto& [text, written] : cases) EXPECT_EQ(reread(text), written) << text;
}

TEST(Source, IsTheSameHoweverItWasSaved) {
  for (const std::string& bytes :
       {"\xEF\xBB\xBF(a \xC3\xA9)\nb"s, "(a \xE9)\r\nb"s, "(a \xE9)\rb\x1A"s,
        "\xFF\xFE(\0a\0 \0\xE9\0)\0\r\0\n\0b\0"s, "\xFE\xFF\0(\0a\0 \0\xE9\0)\0\n\0b"s,
        "(\0a\0 \0\xE9\0)\0\n\0b\0"s}) {
    EXPECT_EQ(decode_source("f", bytes).text, "(a é)\nb");
  }
}

TEST(Source, KnowsUtf16WithNoMarkThatBeginsWithALambda) {
  EXPECT_EQ(decode_source("f", "(\0\xBB\x03 \0"s).text, "(λ ");
}

TEST(Source, ShowsTheLineWithACaretThatCountsCharacters) {
  EXPECT_EQ(format_diagnostic({"f.scm", "1\n(λ\tx)"}, {2, 4}, "error", "why"),
            "f.scm:2:4: error: why\n  (λ\tx)\n    \t^");
}

TEST(Parse, RefusesBadInputWithItsPositionAndCause) {
  const std::pair<std::string, const char*> cases[] = {
      {"(f\n  (g x)", "1:1: this bracket is never closed"},
      {"(f x))", "1:6: this ')' closes nothing"},
      {"(f [x)", "1:6: expected ']'"},
      {"(λ (x) \"a)", "1:8: this \" is never closed"},
      {"#| a", "1:1: this comment is never closed"},
      {"(a . b c)", "1:8: only one datum"},
      {"(a . (b) c)", "1:10: only one datum"},
      {"(a . (b) (c))", "1:10: only one datum"},
      {"(a . (. b))", "1:7: a dot belongs"},
      {"(f ')", "1:4: a datum must follow"},
      {"#\\bogus", "1:1: no character is named"},
      {"(f ‘a)", "1:4: U+2018 is a typographic quote"},
      {"(f\u00A0a)", "1:3: U+00A0 is a no-break space"},
      {"(f ′a)", "1:4: U+2032 is a typographic quote"},
      {"(deﬁne x 1)", "1:4: U+FB01 is a ligature"},
      {"(f x …)", "1:6: U+2026 is a typographic ellipsis"},
      {"\x1B[1m(f)", "1:1: U+001B is the start of a terminal's colour code"},
      {"(f \"a” \"b\")", "1:10: this \" is never closed; the typographic quote at 1:6"},
      {"\xFF\xFE(\0f\0)"s, "1:3: the file is UTF-16, but this character is broken"},
      {"1\n\x7F"
       "ELF\x02\x01"s,
       "2:5: this is a binary file"},
      {"(if)", "1:1: malformed if"},
      {"(let ((x)) x)", "1:7: malformed let"},
      {"(lambda (x x) x)", "1:12: x is bound twice"},
      {"(lambda (1) 1)", "1:10: expected a name"},
      {"(+ 1 (define x 2))", "1:6: define cannot stand"},
      {"(cond (else 1) (#t 2))", "1:7: else must be the last"},
      {"(f ())", "1:4: () calls nothing"},
      {"(map if '())", "1:6: if is syntax"},
      {"`,@x", "1:2: ,@ belongs"},
      {"(import (srfi 1))", "1:9: cannot find the library (srfi 1)"},
      {"(define-record-type p (make y) p? (x px))", "1:29: y is not a field"},
      {"(define-syntax m (syntax-rules () ((_ a) a)))\n(m)", "2:1: no rule of m matches"},
      {"(define-syntax m (syntax-rules () ((_ a ...) a)))", "1:46: a needs another ellipsis"},
      {"(define-syntax m (syntax-rules () ((_ a) (a ...))))", "1:43: no pattern variable"},
      {"(m)\n(define-syntax m (syntax-rules () ((_) 1)))", "1:2: the macro m is used before"},
      {"(DEFINE (F) ())", "1:13: () calls nothing; the empty list is '() (for upper-case code"},
      {repeated("(", 20'000), "1:10001: nested more than 10000 deep"},
      {"(and " + repeated("1 ", 60'000) + ")", "1:1: this expands to code nested more than"},
  };
  for (const auto& [text, start] : cases)
    EXPECT_TRUE(refusal(text).starts_with(start)) << refusal(text);
}

TEST(Parse, StopsEveryKindOfRunawayMacro) {
  for (const char* expansion : {"(m x ...)", "(m (x ...) (x ...))", "(m x ... x ...)",
                                "(+ 1 (m x ...))", "(m (x ...))", "(begin (m x ...) (m x ...))"}) {
    const std::string text =
        "(define-syntax m (syntax-rules () ((_ x ...) "s + expansion + ")))\n(m 1)";
    EXPECT_NE(refusal(text).find("macro expansion"), std::string::npos) << expansion;
  }
}

TEST(Parse, StopsARunawayMacroWhateverItSpendsItsTimeOn) {
  std::string variables;
  for (int i = 0; i < 5'000; ++i) variables += " v" + std::to_string(i);
  for (const std::string& text :
       {"(define-syntax m (syntax-rules () ((_ (" + variables + ")) 1) ((_ x) (m x)))) (m 1)",
        "(define-syntax m (syntax-rules () ((_) (m))))" + repeated("(lambda (x) ", 9'000) + "(m)" +
            repeated(")", 9'000)}) {
    EXPECT_NE(refusal(text).find("macro expansion does not end"), std::string::npos);
  }
}

TEST(Parse, CopiesOnlyTheClauseOfALibraryProcedureThatACallChooses) {
  const auto clauses_of_map = [](const std::string& text) {
    const Program program = parse(text);
    return program.get<Lambda>(program.get<Call>(program.root()).parts[0]).clauses.size();
  };
  EXPECT_EQ(clauses_of_map("(map car '())"), 1U);
  EXPECT_EQ(clauses_of_map("(map car)"), 3U);
}

TEST(Parse, WarnsOnceOfANameThatIsNeverDefined) {
  const Program program = parse("(define (f) (g (g)))\n(CAR 1)");
  ASSERT_EQ(program.warnings().size(), 2U);
  EXPECT_EQ(program.warnings()[0].position, (Position{1, 14}));
  EXPECT_EQ(program.warnings()[0].message, "g is never defined");
  EXPECT_EQ(program.warnings()[1].message,
            "CAR is never defined; to read it as car, use --fold-case");
}

TEST(Language, NamesTheFirstFormOutsideIt) {
  const Program program = parse("((λ (x) (if x 1 \"s\")) (λ (y) y))");
  EXPECT_EQ(program[first_outside(program, Language::kLambda).value()].position.column, 9U);
  EXPECT_EQ(program[first_outside(program, Language::kLambdaIf).value()].position.column, 17U);
  EXPECT_FALSE(first_outside(program, Language::kScheme));
}

}  // namespace
}  // namespace aam
