// The strict check, read against R5RS and R7RS. Each clause that says "unspecified", "is an error",
// "may" or "is permitted" has a program here, beside one that the same clause leaves fixed.
#include <gtest/gtest.h>

#include "aam/properties/outside/portable.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

enum Standards : std::uint8_t { kR5 = 1, kR7 = 2, kBoth = 3 };

struct Clause {
  Standards standards;
  const char* program;
  const char* reason = "";  // a part of the objection; none if the result is fixed
};

std::string objection_to(const std::string& program, std::vector<std::string> supports) {
  std::string objection;
  with_deep_stack([&] {
    try {
      oracle::Subject subject(parse(program));
      const Portable portable(subject);
      const auto found = portable.refusal
                             ? portable.refusal
                             : portable.explained_strictness(Vocabulary(supports)).objection;
      if (found) objection = found->detail;
    } catch (const InputError& error) {
      objection = "not a program: " + error.cause;
    }
  });
  return objection;
}

void expect(std::initializer_list<Clause> clauses) {
  for (const auto& [standards, program, reason] : clauses) {
    for (const auto& [one, name] : {std::pair(kR5, "r5rs"), std::pair(kR7, "r7rs")}) {
      if ((standards & one) == 0) continue;
      const std::string objection =
          objection_to(program, {name, "signed-zero", "infinities", "nan", "complex", "unicode"});
      EXPECT_TRUE(*reason == 0 ? objection.empty() : objection.find(reason) != std::string::npos)
          << name << ": " << program << "\n  gives: " << objection;
    }
  }
}

// clang-format off

TEST(Strict, FollowsChapter2OnLexicalSyntax) {
  expect({
    {kR5, "'Abc", "read Abc differently"},
    {kR7, "(list 'Abc '->x '+a (symbol->string '|a b|))"},
    {kR5, "(define ->x 1) ->x", "read ->x"},
    {kBoth, "(define 1+ 1) 1+", "read 1+"},
    {kBoth, "(symbol? 'key:)", "read key:"},
    {kR5, "(char->integer #\\return)", "read #\\return"},
    {kR7, "(map char->integer (list #\\return #\\null #\\x1 #\\page #\\λ))"},
    {kR5, "(string-length \"\\r\")", "differently"},
    {kR7, "(string-length \"a\\r\\t\\x1;\")"},
    {kR7, "(car '#0=(1 . #0#))", "read #0="},
    {kR5, "(pair? '#u8(1))", "read #u8("},
    {kBoth, "(display \"#<procedure> | (quote x)\") 0"},
  });
}

TEST(Strict, FollowsChapter3OnStorage) {
  expect({
    {kBoth, "(define p '(1)) (set-car! p 2) p", "changes a constant"},
    {kBoth, "(vector-set! '#(1) 0 2)", "changes a constant"},
    {kBoth, "(string-set! \"a\" 0 #\\b)", "is an error"},
    {kBoth, "(string-set! (symbol->string 'a) 0 #\\b)", "changes a constant"},
    {kBoth, "(symbol->string 'a) (let ((s (string #\\a))) (string-set! s 0 #\\b) s)"},
    {kR7, "(eq? (bytevector) (bytevector))", "tell these values apart"},
  });
}

TEST(Strict, FollowsSection41OnPrimitiveExpressions) {
  expect({
    {kBoth, "(if #f nowhere 1)", "never defined"},
    {kR5, "(vector-ref #(1) 0)", "quoted"},
    {kR7, "(vector-ref #(1) 0)"},
    {kBoth, "(list (begin (write 1) 1) (begin (write 2) 2))", "order of evaluation"},
    {kBoth, "(define p (list 1)) (list (car p) (begin (set-car! p 2) 0))", "order of evaluation"},
    {kBoth, "(define p (list 1)) (define v (vector 1)) (list (car p) (begin (vector-set! v 0 2) 0))"},
    {kBoth, "(define (f . x) (write x) 0) (list (apply apply f '((1))) (apply apply f '((2))))", "order"},
    {kBoth, "((lambda (x x) x) 1 2)", "bound twice"},
    {kBoth, "(if #f ((lambda (x) x)) 1)", "number of arguments"},
    {kBoth, "(if (if #f #f) 1 2)", "unspecified value is tested"},
    {kBoth, "(define x 0) (not (set! x 1))", "unspecified value"},
    {kBoth, "(set! x 1) (define x 2) x", "is an error"},
    {kBoth, "(define (f) (set! x 1)) (define x 2) (f) x"},
  });
}

TEST(Strict, FollowsSection42OnConditionals) {
  expect({
    {kBoth, "(cond)", "needs a clause"},
    {kBoth, "(cond (else))", "needs an expression"},
    {kBoth, "(not (cond (#f 1)))", "unspecified value"},
    {kBoth, "(cond (1 => 2))", "is an error"},
    {kBoth, "(case 0 ((1) 2) ((1) 3) (else 4))", "distinct"},
    {kBoth, "(case 0 ((() ()) 2) (else 4))", "distinct"},
    {kBoth, "(case \"a\" ((\"a\") 2) (else 4))", "eqv? to anything"},
    {kR5, "(case 1 (else => list))", "no =>"},
    {kR7, "(case 1 (else => list))"},
    {kR7, "(cond-expand)", "needs a clause"},
    {kR7, "(cond-expand (guile 1) (else 2))", "requirement"},
    {kR7, "(cond-expand (ratios 1) (else 2))", "requirement"},
    {kR7, "(cond-expand ((library (srfi 1)) 1) (else 2))", "requirement"},
    {kR7, "(cond-expand ((not r7rs) 1)) 2", "no clause holds"},
    {kR7, "(cond-expand (r7rs)) 2", "needs a form"},
    {kR7, "(cond-expand (no-such-feature 0) ((or guile (library (scheme base))) 1) (guile 2))"},
  });
}

TEST(Strict, FollowsSection42OnBindings) {
  expect({
    {kBoth, "(let ((a (write 1)) (b (write 2))) 0)", "order of these bindings"},
    {kBoth, "( let* ((a (write 1)) (b (write 2))) 0)"},
    {kBoth, "(do ((i 0 (begin (write 1) 1)) (j 0 (begin (write 2) 1))) ((= i 1) 0))", "order"},
    {kBoth, "(not (do () (#t)))", "unspecified value"},
    {kBoth, "( letrec ((a 1) (b (+ a 1))) b)", "order of these definitions"},
    {kR7, "(define-syntax m (syntax-rules () ((_ k) (k ((a 1) (b a)) b)))) (m letrec)", "order"},
    {kR7, "( letrec* ((a 1) (b (+ a 1))) b)"},
    {kR7, "(letrec* ((a (begin (set! b 1) 1)) (b 2)) b)", "is an error"},
    {kR7, "(let ((k #f) (n 0)) (letrec* ((a (call/cc (lambda (c) (set! k c) 0))))"
          " (set! n (+ n 1)) (if (< n 2) (k 1) a)))", "is an error"},
    {kR7, "(letrec* ((a (call/cc (lambda (c) (c 0)))) (b a)) b)"},
    {kR7, "(define n 0) (define (t) (set! n (+ n 1)) n) (let-values (((a) (t)) ((b) (t))) a)", "order"},
    {kR7, "(define n 0) (define (t) (set! n (+ n 1)) n) (let*-values (((a) (t)) ((b) (t))) a)"},
    {kR7, "(let-values (((a) (values 1 2))) a)", "is an error"},
    {kBoth, "(let ((x (begin))) 1)", "may not be empty"},
  });
}

TEST(Strict, FollowsSection42OnPromisesAndParameters) {
  expect({
    {kBoth, "(force (delay (values 1 2)))", "value"},
    {kBoth, "(force 1)", "only a promise"},
    {kBoth, "(procedure? (delay 1))", "told from its value"},
    {kBoth, "(pair? (delay (cons 1 2)))", "told from its value"},
    {kBoth, "(if (delay #f) 1 2)", "told from its value"},
    {kBoth, "(eqv? (delay 1) 1)", "tell these values apart"},
    {kBoth, "(list? (cons 1 (delay '())))", "ends this list"},
    {kBoth, "(+ (delay 1) 1)", "is an error"},
    {kBoth, "(force (cdr (cons 1 (delay 2))))"},
    {kR7, "(promise? (lambda () 1))", "another type too"},
    {kR7, "(list (promise? (delay 1)) (force (make-promise (delay-force (delay 1)))))"},
    {kR7, "(define p (make-parameter 1)) (p 2) (p)", "is an error"},
    {kR7, "(parameterize ((list 1)) 2)", "no parameter"},
    {kR7, "(define p (make-parameter 1)) (parameterize ((p 2) (p 3)) (p))", "twice"},
    {kR7, "(define p (make-parameter 1)) (define q (make-parameter 1))"
          " (parameterize ((p (begin (write 1) 1)) (q (begin (write 2) 2))) 0)", "order"},
    {kR7, "(define l (make-parameter 'l)) (define r (make-parameter 'r))"
          " (list (l) (parameterize ((l (r)) (r (l))) (list (l) (r))))"},
    {kR7, "(guard (e) 1)", "needs a clause"},
    {kR7, "((case-lambda ((x) x)))", "is an error"},
  });
}

TEST(Strict, FollowsSection42OnQuasiquotation) {
  expect({
    {kBoth, "`(1 ,@0)", "is an error"},
    {kBoth, "`(1 ,@(cons 1 2))", "is an error"},
    {kBoth, "`(unquote 1 2)", "out of place"},
    {kBoth, "`(1 unquote-splicing)", "out of place"},
    {kBoth, "(let ((f (lambda (y) `(,y 2 3)))) (eq? (cdr (f 1)) (cdr (f 1))))", "tell these values apart"},
    {kBoth, "(let* ((y 1) (p `(,y 2))) (set-car! (cdr p) 0) p)", "changes a constant"},
    {kBoth, "(let* ((x (list 1)) (y `(0 ,@x))) (set-car! x 2) y)", "last splice"},
    {kBoth, "(let* ((x (list 1)) (y `(0 . ,x))) (set-car! x 2) y)"},
    {kBoth, "(let ((x '(2))) (list `(1 ,@x) `#(,@x) (length `(a `(b ,(c ,@x))))))"},
    {kBoth, "''a", "no standard spelling"},
    {kBoth, "'(quotes a)"},
  });
}

TEST(Strict, FollowsSection43OnMacros) {
  expect({
    {kBoth, "(define-syntax d (syntax-rules () ((_) (define tmp 1)))) (define tmp 0) (d) tmp", "renamed"},
    {kBoth, "(define-syntax d (syntax-rules () ((_ get) (begin (define tmp 1) (define (get) tmp)))))"
            " (d f) (d g) (f)", "renamed"},
    {kBoth, "(define-syntax d (syntax-rules () ((_) (define tmp 1)))) (let ((tmp 0)) (d) tmp)"},
    {kBoth, "(define-syntax m (syntax-rules () ((_ (a b ...) ...) '(((a b) ...) ...)))) (m (1 2))", "as many"},
    {kBoth, "(define-syntax m (syntax-rules () ((_ a b ...) '((a b) ...)))) (m 1 2 3)"},
    {kBoth, "(define-syntax m (syntax-rules () ((_ (a ...) ...) '(a ... ...)))) (m (1))", "ellips"},
    {kBoth, "(define-syntax m (syntax-rules () ((_ a a) 1))) (m 1 1)", "twice"},
    {kBoth, "(define-syntax m (syntax-rules () ((_ (a ...) (b ...)) '((a b) ...)))) (m (1) ())", "not a program"},
    {kR5, "(define-syntax m (syntax-rules () ((_ a ... b) b))) (m 1)", "ends its pattern"},
    {kR5, "(define-syntax m (syntax-rules () ((_ _) 1))) (m 1)", "wildcard"},
    {kR5, "(define-syntax m (syntax-rules (...) ((_) 1))) (m)", "literal"},
    {kR5, "(define-syntax m (syntax-rules () ((_) '(... ...)))) (m)", "ellipsis"},
    {kR7, "(define-syntax m (syntax-rules () ((_ _ a ... b) '(b (... (a ...)) ...)))) (m 1 2 3)"},
    {kR7, "(define-syntax m (syntax-rules dots () ((_ a dots) '(a dots ...)))) (m 1 2)"},
    {kBoth, "(let-syntax ((m (syntax-rules () ((_) 1))) (m (syntax-rules () ((_) 2)))) (m))", "bound twice"},
    {kBoth, "(let-syntax () (define x 1)) x", "scope is open"},
    {kBoth, "(define-syntax m (syntax-rules () ((_) (cond)))) (m)", "needs a clause"},
  });
}

TEST(Strict, FollowsChapter5OnDefinitions) {
  expect({
    {kBoth, "(set! reverse (lambda (x) 0)) (string->list \"a\")", "built-in name"},
    {kR5, "(define (reverse x) 0) (set! reverse car) (string->list \"a\")"},
    {kR5, "(define (memv . x) #f) (case 1 ((1) 2) (else 3))", "defined anew"},
    {kR7, "(begin (define-values (reverse) 1)) 0", "that it imports"},
    {kBoth, "(define (if x) x) 0", "keyword"},
    {kBoth, "(define ((f a) b) a) 0", "curried"},
    {kBoth, "(let ((letter #t)) (cond (letter (define x 1) x)))", "not allowed here"},
    {kBoth, "(let () (newline) (define x 1) x)", "definitions first"},
    {kBoth, "(let () (define x 1) (define x 2) x)", "twice"},
    {kBoth, "(define x 1) (begin (define x 2) x)"},
    {kBoth, "(define-syntax m (syntax-rules () ((_ x) (begin (define x 1) x)))) (m y)", "once it writes"},
    {kR5, "(let () (begin (define x 1) x))", "either definitions or expressions"},
    {kR5, "(let () (define a 1) (define b a) b)", "order of these definitions"},
    {kR7, "(let () (define a (begin (write 1) 1)) (define b (begin (write 2) a)) b)"},
    {kR5, "(let () (define-syntax m (syntax-rules () ((_) 1))) (m))", "top level"},
    {kR7, "(let () (define (f) (m)) (define-syntax m (syntax-rules () ((_) 1))) (f))", "earlier definition"},
    {kR7, "(define-values (a a) (values 1 2)) a", "twice"},
  });
}

TEST(Strict, FollowsChapter5OnRecords) {
  expect({
    {kR7, "(define-record-type t (make) t? (x get)) (not (get (make)))", "unspecified value"},
    {kR7, "(define-record-type t (make x) t? (x)) 0", "needs an accessor"},
    {kR7, "(define-record-type t (t x) t? (x get)) 0", "twice"},
    {kR7, "(define-record-type t (make x) t? (x get)) (symbol? t)", "need not be a variable"},
    {kR7, "(define-record-type t (make x) t? (x get)) (get 0)", "is an error"},
    {kR7, "(define-record-type t (make) t?) (eq? (make) (make))", "tell these values apart"},
    {kR7, "(define-record-type t (make x) t? (x get put)) (define r (make 1))"
          " (list (get r) (begin (put r 2) 0))", "order"},
    {kR7, "(define (f) (define-record-type t (make x) t? (x random)) (random (make 1))) (f)"},
  });
}

TEST(Strict, FollowsChapter5OnLibraries) {
  expect({
    {kR7, "(define-library (a) (export (rename m twice)) (import (scheme base)) (begin (define (f x) (* 2 x))"
          " (define-syntax m (syntax-rules () ((_ e) (f e)))))) (import (prefix (a) my-)) (write (my-twice 2)) 0"},
    {kR7, "(define-library (a) (export x) (begin (define x 1))) (import (a)) x", "does not import"},
    {kR7, "(define-library (a) (export x) (import (scheme base) (scheme write)) (begin (define x 1) (write x)))"
          " (import (a)) x", "is loaded"},
    {kR7, "(define-library (a) (export x) (import (scheme base)) (begin (define x (list 1))))"
          " (define-library (b) (export x) (import (a))) (import (a) (b)) x", "loaded again"},
    {kR7, "(define-library (a) (export x) (import (scheme base)) (begin (define x 1)))"
          " (import (a)) (set! x 2) x", "that it imports"},
    {kR7, "(define-library (a) (export x) (import (scheme base)) (begin (define x 1)))"
          " (import (a)) (define x 2) x", "that it imports"},
    {kR7, "(define-library (srfi 0)) 1", "reserved"},
    {kR7, "(import (rename (scheme base) (car first) (cdr first))) 1", "two bindings"},
    {kR7, "(import (rename (only (scheme base) car) (car cdr))) 1", "two bindings"},
    {kR7, "(import) 1", "needs an import set"},
    {kR7, "(newline) (import (scheme base)) 1", "come first"},
  });
}

TEST(Strict, FollowsSection61OnEquivalence) {
  expect({
    {kBoth, "(eqv? \"\" \"\")", "apart"},
    {kBoth, "(eqv? (vector) (vector))", "apart"},
    {kBoth, "(eqv? (lambda (x) x) (lambda (x) x))", "apart"},
    {kBoth, "(let ((p (lambda (x) x))) (list (eq? p p) (eqv? p 0)))"},
    {kBoth, "(eqv? '(b) (cdr '(a b)))", "apart"},
    {kBoth, "(eq? 2 2)", "apart"},
    {kBoth, "(eq? #\\a #\\a)", "apart"},
    {kBoth, "(memq 101 '(100 101))", "apart"},
    {kBoth, "(eqv? +nan.0 +nan.0)", "apart"},
    {kBoth, "(equal? (list +nan.0) (list +nan.0))", "apart"},
    {kR5, "(eqv? 0. -0.)", "apart"},
    {kR5, "(equal? '(0.) '(-0.))", "apart"},
    {kR7, "(eqv? 0. -0.)"},
    {kBoth, "(equal? (list car) (list car))", "apart"},
    {kR5, "(let ((p (list 1))) (set-cdr! p p) (equal? p p))", "apart"},
    {kR7, "(let ((p (list 1))) (set-cdr! p p) (equal? p (cons 1 p)))"},
  });
}

TEST(Strict, FollowsSection62OnNumbers) {
  expect({
    {kBoth, "(* 0 1.5)", "may or may not be exact"},
    {kBoth, "(* 0 +inf.0)", "may or may not be exact"},
    {kBoth, "(/ 0 2.)", "may or may not be exact"},
    {kBoth, "(/ 1. 0)", "is an error"},
    {kBoth, "(modulo 1 0)", "is an error"},
    {kBoth, "(expt 0 -1)", "is an error"},
    {kBoth, "(exact? (sqrt 4))", "precision or spelling"},
    {kBoth, "(< (sin 1.) 1)", "precision or spelling"},
    {kBoth, "(+ .1 .2 .3)", "order of rounding"},
    {kBoth, "(max 9007199254740993 1.)", "no float"},
    {kBoth, "(exact->inexact (expt 10 400))", "no float is near"},
    {kBoth, "(vector-ref (vector 1) 0.)", "is an error"},
    {kBoth, "(rational? 29.54)", "unreliable"},
    {kBoth, "(< 1)", "number of arguments"},
    {kR5, "(log 8 2)", "number of arguments"},
    {kR7, "(exact-integer? 'a)", "takes a number"},
    {kR7, "(exact .1)", "approximate"},
    {kR5, "(inexact->exact .1)"},
    {kBoth, "(* 1e-300 1e-10)", "subnormal"},
    {kBoth, "(list (/ -1. 0.) (- +inf.0 +inf.0) (- 0.) (< 1 +nan.0) (floor +inf.0) (rational? +inf.0))"},
    {kBoth, "(max 1. +nan.0)", "NaN"},
    {kBoth, "(/ 1. (- 0 0.))", "sign of this zero"},
    {kBoth, "(/ 1. (round -.4))", "sign of this zero"},
    {kBoth, "(atan +inf.0)", "precision"},
    {kBoth, "(imag-part (+ +nan.0 (* (make-rectangular 1. 2.) (make-rectangular 2. .5))))"},
    {kBoth, "(real? (make-rectangular 1. 0.))", "is real is open"},
    {kBoth, "(real-part (make-rectangular 1 2.))", "may or may not be exact"},
    {kBoth, "(make-polar 1. 2.)", "precision"},
    {kBoth, "(sqrt -4)", "precision"},
    {kBoth, "(number->string 1 3)", "radix"},
    {kBoth, "(string-length (number->string .5))", "precision or spelling"},
    {kR5, "(string->number \"#x7\")", "radix prefix"},
    {kR7, "(string->number \"#x7\")"},
    {kBoth, "(string->number \"1f2\")", "differently"},
    {kBoth, "(string->number \"1/0\")", "differently"},
  });
}

TEST(Strict, AsksOnlyForTheFeaturesThatAToolHas) {
  for (const auto& [program, feature] :
       {std::pair("(- 0.)", "signed-zero"), {"(* 1e200 1e200)", "infinities"}, {"+nan.0", "nan"},
        {"(make-rectangular 1. 2.)", "complex"}, {"(string-length \"é\")", "unicode"}}) {
    EXPECT_TRUE(objection_to(program, {"r7rs"}).ends_with(std::string("it needs ") + feature)) << program;
    EXPECT_EQ(objection_to(program, {"r7rs", feature}), "") << program;
  }
}

TEST(Strict, FollowsChapter6OnLists) {
  expect({
    {kBoth, "(car '())", "is an error"},
    {kBoth, "(list-tail '(1) 2)", "is an error"},
    {kBoth, "(list-ref (cons 1 2) 0)", "proper list"},
    {kR7, "(let ((p (list 1))) (set-cdr! p p) (list (list-ref p 5) (map + p '(1 2))))"},
    {kBoth, "(assq 'a '((a) 1))", "list of pairs"},
    {kR5, "(member 2 '(2) =)", "two arguments"},
    {kR7, "(member 2 '(1 2 3) <)", "which way round"},
    {kR7, "(assoc 2 '((1) (3)) (lambda (a b) (< a b)))", "which way round"},
    {kR7, "(member 2. '(1 2 3) =)"},
    {kR7, "(not (car (make-list 1)))", "unspecified value"},
    {kBoth, "(write (make-vector 1))", "no standard spelling"},
    {kBoth, "(let ((v (make-vector 1))) (vector-set! v 0 1) v)"},
    {kBoth, "(make-string 1)", "unspecified"},
    {kR7, "(make-bytevector 1)", "unspecified"},
    {kR7, "(vector-copy! (vector) 0 (vector 1))", "is an error"},
    {kR7, "(bytevector 256)", "is an error"},
  });
}

TEST(Strict, FollowsChapter6OnText) {
  expect({
    {kR5, "(string->symbol \"A\")", "no standard spelling"},
    {kBoth, "(string->symbol \"a b\")", "no standard spelling"},
    {kR5, "(char=? #\\a #\\a #\\a)", "number of arguments"},
    {kR5, "(char-ci<? #\\_ #\\a)", "folds up or down"},
    {kR7, "(char-ci<? #\\_ #\\a)"},
    {kR5, "(integer->char 955)", "need not exist"},
    {kR7, "(char-alphabetic? (integer->char #x1E900))", "version of Unicode"},
    {kR7, "(char-upcase #\\ſ)", "casing pair"},
    {kR7, "(list (char-upcase #\\λ) (string-upcase \"straße\") (digit-value #\\٤) (string->utf8 \"λ\"))"},
    {kR7, "(string-length (string #\\null))", "hold a null"},
    {kR7, "(let ((s (string #\\a))) (string-set! s 0 #\\null) 0)", "hold a null"},
    {kR7, "(string-downcase \"ΑΣ\")", "final sigma"},
    {kR7, "(let ((s (string #\\A))) (eq? s (string-upcase s)))", "apart"},
    {kR7, "(let* ((s (string #\\A)) (t (string-upcase s))) (string-set! s 0 #\\b) t)", "may share"},
    {kR5, "(string<? \"a\" \"b\")"},
    {kR7, "(string<? \"a\" \"B\")", "order of strings"},
    {kR7, "(list (string<? \"a\" \"a\") (string-ci>=? \"a\" \"A\"))"},
    {kR5, "(string-copy \"ab\" 1)", "number of arguments"},
    {kBoth, "(substring \"ab\" 1)", "number of arguments"},
    {kR7, "(utf8->string (bytevector 255))", "valid UTF-8"},
  });
}

TEST(Strict, FollowsChapter6OnControl) {
  expect({
    {kBoth, "(map (lambda (x) (write x) x) '(1 2))", "order"},
    {kR7, "(vector-map (lambda (x) (write x) x) #(1 2))", "order"},
    {kBoth, "(map car '() '())", "another number of arguments"},
    {kBoth, "(map (lambda (x) (values x x)) '(1))", "one value"},
    {kR5, "(map + '(1) '(1 2))", "one length"},
    {kR7, "(map + '(1) '(1 2))"},
    {kBoth, "(let ((l (list 1 2))) (for-each (lambda (x) (write x) (set-cdr! l '())) l) 0)", "reads ahead"},
    {kBoth, "(let ((l (list (list 1)))) (for-each (lambda (p) (set-car! p 0)) l) l)"},
    {kR7, "(let ((v (vector 1 2))) (vector-for-each (lambda (x) (vector-set! v 1 x)) v) v)", "may change"},
    {kR5, "(begin (values 1 2) 3)", "one value"},
    {kR7, "(begin (values 1 2) 3)"},
    {kBoth, "(let ((x (values))) 1)", "bound as one"},
    {kBoth, "(call/cc (lambda (k) (dynamic-wind (lambda () (k 1)) list list)))", "before or after"},
    {kBoth, "(define k #f) (define n (call/cc (lambda (c) (set! k c) 0))) (if (= n 0) (k 1)) n", "top-level"},
    {kR7, "(with-exception-handler (lambda () 0) (lambda () 1))", "another number of arguments"},
    {kR7, "(guard (e (#t 1)) (car 0))", "need not be signalled"},
    {kR7, "(guard (e ((symbol? e) 1) (else 2)) (with-exception-handler list (lambda () (raise 'a))))", "own"},
    {kR7, "(guard (e (else 2)) (with-exception-handler list (lambda () (raise 'a))))"},
    {kR7, "(guard (e (#t 1)) (error 'who \"what\"))", "takes a string"},
    {kR7, "(guard (e (#t (pair? e))) (error \"what\"))", "type of an error object"},
    {kR7, "(error-object? 'a)", "more objects"},
    {kR7, "(guard (e ((read-error? e) 0) ((error-object? e) (error-object-irritants e))) (error \"what\" 1))"},
    {kBoth, "(eval 1 (scheme-report-environment 5))", "real files"},
  });
}

TEST(Strict, FollowsChapter6OnPorts) {
  expect({
    {kBoth, "(input-port? (current-output-port))", "both input and output"},
    {kR7, "(binary-port? (open-input-string \"\"))", "both binary and textual"},
    {kR7, "(read-u8 (open-input-string \"a\"))", "wrong kind"},
    {kR7, "(let ((p (open-input-string \"a\"))) (close-port p) (read-char p))", "is an error"},
    {kR7, "(close-input-port (open-output-string))", "is an error"},
    {kR7, "(let* ((s (string #\\a)) (p (open-input-string s))) (string-set! s 0 #\\b) (read-char p))", "may share"},
    {kR7, "(get-output-string (current-output-port))", "own making"},
    {kR7, "(let ((p (open-input-string \"abcd\"))) (list (read-string 1 p) (read-string 2 p)))", "order"},
    {kR7, "(let* ((p (open-input-string \"hello\")) (a (read-string 3 p)) (b (read-string 3 p)))"
          " (list a b (eof-object? (read-string 3 p))))"},
    {kR7, "(eof-object? (read-string 9223372036854775807))", "make room"},
    {kR7, "(read-string 0 (open-input-string \"\"))", "no characters"},
    {kR7, "(read-line (open-input-string \"a\\r\\nb\"))"},
    {kR7, "(read-line (open-input-string \"a\\xc;b\"))", "may end a line"},
    {kR7, "(read (open-input-string \"#;a #|b|# (1 #\\\\x41 \\\"c\\\" . #(#true))\"))"},
    {kR7, "(read (open-input-string \"[1]\"))", "differently"},
    {kR7, "(guard (e ((read-error? e) 1)) (read (open-input-string \"(1\")))"},
    {kR7, "(guard (e ((read-error? e) 1)) (read (open-input-string \")\")))", "need not be signalled"},
    {kBoth, "(eq? (read-char) (read-char))", "apart"},
    {kBoth, "(char-ready?)", "any answer"},
    {kBoth, "(write car) 0", "no standard spelling"},
    {kBoth, "(write 1) (write .5) (newline)", "runs into"},
    {kR7, "(display \"λ\") 0", "encoding"},
    {kR7, "(let ((p (open-output-string))) (write .5 p) (string-length (get-output-string p)))", "spelling"},
    {kR7, "(let ((p (open-output-string))) (write '(1 \"a\") p) (get-output-string p))"},
    {kR7, "(let ((p (list 1))) (set-cdr! p p) p)", "labels"},
    {kR7, "(write-shared (list '(1) '(1))) 0", "labels"},
    {kR7, "(let ((p (list 1))) (write-shared (list p p)) 0)"},
    {kR7, "(call-with-output-file \"x\" newline)", "real files"},
    {kR7, "(current-jiffy)", "depends on the system"},
  });
}

// clang-format on

TEST(Strict, GivesThePositionInTheProgramAsItWasWritten) {
  EXPECT_EQ(objection_to("; first\n\n(list 1\n      (eq? 2 2))", {"r5rs"}),
            "4:7: eq?: it may or may not tell these values apart");
}

TEST(Strict, ComparesCharactersAndZerosByMeaning) {
  const outside::Leeway text{.has_free_text = true};
  EXPECT_TRUE(
      outside::means_the_same(R"((#\null #\λ "λ\r"))", R"((#\nul #\x3bb "\x3bb;\xd;"))", text));
  EXPECT_FALSE(outside::means_the_same(R"("λ")", R"("\x39b;")", text));
  EXPECT_FALSE(outside::means_the_same(R"("\\n")", R"("\n")", text));
  EXPECT_FALSE(outside::is_legible(R"(#\soh)"));
  EXPECT_TRUE(outside::means_the_same("(#0=(1) #0#)", "(#1=(1) #1#)", text));
  EXPECT_FALSE(outside::means_the_same("-0.0", "0."));
  EXPECT_TRUE(outside::means_the_same("-0.0", "0.", {.is_sign_of_zero_free = true}));
  EXPECT_TRUE(outside::means_the_same("(+nan.0 0.5+2.0i)", "(-nan.0 .5+2.i)"));
  EXPECT_FALSE(outside::means_the_same("+nan.0+2.0i", "+nan.0"));
}

}  // namespace
}  // namespace aam::properties
