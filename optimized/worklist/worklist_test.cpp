// Precision. The catalogue sees to soundness, which an analysis that says "anything" would pass.
#include "aam/optimized/worklist/worklist.hpp"

#include <gtest/gtest.h>

#include "aam/oracle/explain/describe.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::optimized {
namespace {

// The result, then the kind of each possible error.
std::string findings(const std::string& text, const Allocator& allocator = Allocator::kcfa(0)) {
  const Program program = parse(text);
  const Facts facts = analyze_with_worklist(program, {allocator}).facts;
  std::string found = oracle::describe(program, facts.result);
  for (const Failure& failure : facts.errors) found += "; " + std::string(kind_name(failure.kind));
  return found;
}

TEST(Worklist, FindsNoMoreThanItMust) {
  const std::pair<const char*, const char*> cases[] = {
      {"(define (f x) (car x)) (f (cons 1 2))", "1"},
      {"(if (< 1 2) 'yes (car 0))", "'yes"},
      {"(case 'b ((a) 1) ((b c) 2) (else 3))", "2"},
      {"(cadr '(1 \"two\" 3))", "\"two\""},
      {"(vector-ref (vector 1 #\\b) 1)", "#\\b"},
      {"(define (fact n) (if (< n 1) 1 (* n (fact (- n 1))))) (modulo (fact 5) 2)", "any integer"},
      {"(define (len l) (if (null? l) 0 (+ 1 (len (cdr l))))) (len (list 1 2))", "any integer"},
      {"(cond ((assq 'a '((a . 1))) => cdr) (else 2))", "1, 2"},
      {"(define (f x) (and (pair? x) (car x))) (f 1) (f '(2))", "#f, 2"},
      {"(map car '((1))) (for-each - '(2)) (force (delay 'a))", "'a"},
      {"(call-with-values (λ () (values 1 2)) (λ (a b) b))", "2"},
      {"(call/cc (λ (k) (k 1) 2))", "1"},
      {"(define (e? n) (o? n)) (define table (list e?)) (define (o? n) n) ((car table) 1)", "1"},
      {"(define-record-type p (p x y) p? (x px) (y py)) (py (p 1 2))", "2"},
      {"(define (f) (f)) (f) (car 1)", "nothing"},
      {"(car 1) 2", "nothing; wrong-type"},
  };
  for (const auto& [text, expected] : cases) EXPECT_EQ(findings(text), expected) << text;
}

TEST(Worklist, GainsPrecisionWithEachCallSiteRemembered) {
  const std::string text = "(define (id x) x) (define (via y) (id y)) (via 1) (via 2)";
  EXPECT_EQ(findings(text, Allocator::kcfa(1)), "1, 2");
  EXPECT_EQ(findings(text, Allocator::kcfa(2)), "2");
}

TEST(Worklist, TakesVeryLongChainsOfClauses) {
  std::string text = "(let ((x (+ 1))) (cond";
  for (int clause = 0; clause < 10'000; ++clause) text += "((= x 0) #t)";
  EXPECT_EQ(findings(text + "))"), "#t, #<void>");
}

}  // namespace
}  // namespace aam::optimized
