// What the corpus cannot compare with Guile: errors, limits, and what the standard leaves open.
#include "aam/optimized/interpreter/interpreter.hpp"

#include <gtest/gtest.h>

#include "aam/oracle/judges/judges.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::optimized {
namespace {

// The value, or "line:column kind", or the limit.
std::string ending(const std::string& text, const Limits& limits = {}) {
  const Program program = parse(text);
  const Run run = interpret(program, {Allocator::fresh(), limits, {}, false});
  const auto& failure = run.outcome->failure;
  if (failure)
    return to_string(program[failure->site].position) + " " + std::string(kind_name(failure->kind));
  return run.limit ? *run.limit : run.outcome->value.value();
}

using Case = std::pair<const char*, const char*>;

// Each case also holds the reference to the same answer, and the analysis to covering it.
void expect_endings(std::initializer_list<Case> cases) {
  for (const auto& [text, expected] : cases) {
    EXPECT_EQ(ending(text), expected) << text;
    oracle::Subject subject(parse(text));
    for (const auto& verdict :
         {oracle::same_run("ref-scheme", "worklist")(subject, Allocator::fresh()),
          oracle::covers_concrete_run("worklist")(subject, Allocator::kcfa(0)),
          oracle::same_facts("ref-whole-space", "worklist")(subject, Allocator::kcfa(1))}) {
      EXPECT_TRUE(verdict.passed()) << text << '\n' << verdict.detail;
    }
  }
}

TEST(Interpreter, SettlesWhatTheStandardLeavesOpen) {
  expect_endings({
      {"", "#<void>"},
      {"(define x 1)", "#<void>"},
      {"(let* ((x '()) (note (λ (v) (set! x (cons v x))))) ((begin (note 1) list) (note 2) (note "
       "3)) x)",
       "(3 2 1)"},
      {"(let ((x 1)) (+ x (begin (set! x 10) x)))", "11"},
      {"(define (f) '(1)) (set-car! (f) 2) (f)", "(2)"},
      {"(define (f) (λ () 1)) (list (eq? (f) (f)) (eq? f f) (eq? map map))", "(#f #t #t)"},
      {"(let ((x (list 1 2))) (set-cdr! (cdr x) x) (list (list? x) x))", "(#f #0=(1 2 . #0#))"},
      {"(define (ring) (let ((x (list 1))) (set-cdr! x x) x)) (equal? (ring) (ring))", "#t"},
      {"(define old car) (define (car x) (list (old x))) (car '(1))", "(1)"},
      {"(define (f) (abs -1)) (define a (f)) (define (abs x) 7) (list a (f))", "(1 7)"},
      {"(set! + -) (+ 3 1)", "2"},
      {"(define (f) (time 1)) (define (time x) (+ x 1)) (f)", "2"},
      {"(define ((adder a) b) (+ a b)) ((adder 1) 2)", "3"},
      {"(define (map f x) 0) (vector-map - #(1 2))", "#(-1 -2)"},
      {"(with-output-to-file \"f\" (λ () (write '(a 1)))) (call-with-input-file \"f\" read)",
       "(a 1)"},
      {"(list (fl* (->fl 2) 1.5) (bitwise-and -2 7) (bitwise-not 5) (add1 1) (void))",
       "(3.0 6 -6 2 #<void>)"},
      {"(list (* 4611686018427387903 2) (- -4611686018427387904 1))",
       "(9223372036854775806 -4611686018427387905)"},
      {"(define k #f) (define fs '())"
       "(let ((a 0) (b (call/cc (λ (c) (set! k c) 1)))) (set! a (+ a b)) (set! fs (cons (λ () a) "
       "fs)))"
       "(if (null? (cdr fs)) (k 5)) (map (λ (f) (f)) fs)",
       "(5 1)"},
  });
}

TEST(Interpreter, KeepsNumbersRightAtTheEdges) {
  expect_endings({
      {"(number->string 10.5 16)", "1:1 out-of-range"},
      {"(list (expt -1. 9007199254740993) (expt -0. 3) (expt -2 2.))", "(-1.0 -0.0 4.0)"},
      {"(list (log (expt 10 400)) (log (expt 10 -400)))", "(921.0340371976183 -921.0340371976183)"},
      {"(sqrt (/ 2 (expt 10 400)))", "1.414213562373095e-200"},
      {"(list (sqrt (- (expt 10 400))) (expt (expt 4 600) .5) (sqrt 0))",
       "(0.0+1.0e200i 4.149515568880993e180 0)"},
      {"(map (λ (z) (positive? (imag-part z))) (list (asin 2) (acos 2) (asin -2) (acos -2)))",
       "(#f #t #t #f)"},
      {"(exact->inexact (/ (+ (expt 2 60) 1) (expt 2 1135)))", "5.0e-324"},
      {"(list (+ -0.) (fl+ -0.))", "(-0.0 -0.0)"},
      {"(map rationalize '(+inf.0 1 +inf.0 1) '(1 +inf.0 +inf.0 +nan.0))",
       "(+inf.0 0.0 +nan.0 +nan.0)"},
      {"(let ((c (expt 11 900))) (= c (gcd (* c (expt 3 9000)) (* c (expt -7 5001)))))", "#t"},
      {"(= (gcd (- (expt 2 30000) 1) (- (expt 2 21000) 1)) (- (expt 2 3000) 1))", "#t"},
  });
}

TEST(Interpreter, FollowsR7rsWhereItBorrows) {
  expect_endings({
      {"(list (vector-copy #(1 2 3) 1) (vector-copy #(1 2 3) 1 2))", "(#(2 3) #(2))"},
      {"(vector-copy #(1 2 3) 2 1)", "1:1 out-of-range"},
      {R"((call-with-output-string (λ (p) (write-string "abc" p 1) (write-string "abc" p 0 1))))",
       R"("bca")"},
      {"(map list-copy '(3 () (1 2) (1 . 2)))", "(3 () (1 2) (1 . 2))"},
      {R"((char-whitespace? #\xa0))", "#t"},
      {R"((map char-alphabetic? '(#\λ #\x93e #\x301 #\x663)))", "(#t #t #f #f)"},
      {R"((map char-upcase '(#\λ #\ß)))", R"((#\Λ #\ß))"},
      {"(let ((... 2)) (let-syntax ((m (syntax-rules () ((_ x ...) (list ... x))))) (m 1 3)))",
       "(3 1)"},
      {"(vector-map + #(1 2) #(3 4) #(5 6 7))", "#(9 12)"},
  });
}

TEST(Interpreter, ReportsEachErrorAtTheUsersCode) {
  expect_endings({
      {"(define (f x) (car x))\n(f 5)", "1:15 wrong-type"},
      {"1\n(map car '(1))", "2:1 wrong-type"},
      {"(for-each (λ (a b) a) '(1))", "1:1 wrong-arity"},
      {"(apply + 1 2)", "1:1 wrong-type"},
      {"(list (5 5))", "1:7 not-a-procedure"},
      {"(if #t (f) (g))", "1:9 unbound-variable"},
      {"(set! nowhere 1)", "1:1 unbound-variable"},
      {"(define (f) y) (define x (f)) (define y 1)", "1:13 uninitialized-variable"},
      {"(letrec ((a b) (b 1)) a)", "1:13 uninitialized-variable"},
      {"(define p (list #f)) (define q (set-car! p (λ () z))) ((car p)) (define z 1)",
       "1:50 uninitialized-variable"},
      {"(modulo 1 0)", "1:1 division-by-zero"},
      {"(vector-ref #(1) -1)", "1:1 out-of-range"},
      {"(string-set! \"abc\" 0 #\\x)", "1:1 immutable"},
      {"(open-input-file \"/etc/passwd\")", "1:1 input-output"},
      {"(error 'f \"no\" 1)", "1:1 user-error"},

      {"(define-record-type a (a x) a? (x ax)) (define-record-type b (b) b?)\n(ax (b))",
       "2:1 wrong-type"},
  });
}

// The limit is on the whole process, and a sanitizer alone takes more than this one.
#ifndef AAM_SANITIZED
TEST(Interpreter, RunsEndlessLoopsInConstantSpace) {
  // The heap and the stack may each have 16 MB. Keeping anything of each turn would take more.
  for (const char* turn :
       {"(loop (cons 1 2))", "(apply loop (list (make-vector 9 0)))", "(call/cc (λ (k) (loop k)))",
        "(begin (list (call/cc list)) (loop (λ () 1)))", "(loop (open-output-string))",
        "(cond (x => loop) (else (call-with-values list loop)))"}) {
    const Program program = parse(std::string("(let loop ((x 1)) ") + turn + ")");
    const aam::Run run = interpret(
        program, {Allocator::fresh(), {.fuel = 3'000'000, .max_memory_mb = 48}, {}, false});
    EXPECT_EQ(run.limit, "out of fuel after 3000000 steps (--fuel)") << turn;
  }
}
#endif

TEST(Interpreter, RecursesAsDeepAsMemoryAllows) {
  const std::string build =
      "(define (build n) (if (= n 0) '() (cons (call/cc (λ (k) n)) (build (- n 1)))))";
  EXPECT_EQ(ending(build + "(let ((x (build 1000000))) (and (equal? x (map + x)) (apply + x)))"),
            "500000500000");
  EXPECT_EQ(ending("(do ((i 0 (+ i 1)) (x '() (list x))) ((= i 300000) x))").size(), 600'002U);
  EXPECT_EQ(ending("(define (f) (+ 1 (f))) (f)", {.max_memory_mb = 64}),
            "more than 64 MB of memory (--max-memory)");
}

TEST(Interpreter, RefusesWhatCouldNeverFit) {
  EXPECT_EQ(ending("(expt 7 (expt 10 30))"), "an exact number of more than 1048576 bits");
  EXPECT_EQ(ending("(make-vector (expt 10 30))"), "a vector or string of more than 8 GB");
  EXPECT_EQ(ending("(let ((x (list 1))) (set-cdr! x x) (length x))"),
            "a walk along a circular list would never end");
}

TEST(Interpreter, RefusesToEvaluateWhatInspectsTheStack) {
  EXPECT_EQ(ending("(eval '(reset 1))"), "1:1 unsupported");
}

}  // namespace
}  // namespace aam::optimized
