// Names, bytes and arguments that are legal, but that look like something else.
#include <fmt/core.h>

#include "aam/reference/shared/values/primitive.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

using namespace std::string_literals;

class OddInput : public Command {
 protected:
  std::string value_of(const std::string& program) {
    EXPECT_EQ(aam({"run", "--json", "-"}, program), 0) << program << out;
    return json().value("value", "");
  }
  bool says(const std::string& text) const { return (out + err).find(text) != std::string::npos; }
};

TEST_F(OddInput, TheNameOfARecordProcedureDecidesNothing) {
  for (const char* program :
       {"(define-record-type equation (equate a b) equation? (a left) (b right))"
        "(define (f x) (if (equate x 1) (car x) 0)) (f (list 2))",
        "(define-record-type box (make-box f) box? (f unbox fill)) (define b (make-box 0))"
        "(define done (fill b (lambda () late))) ((unbox b)) (define late 1)"}) {
    EXPECT_EQ(aam({"check", "--property", "worklist-covers-run", "-"}, program), 0) << out;
  }
}

TEST_F(OddInput, TheRowsThatLookLikeMutatorsSayThatTheyAre) {
  for (const Primitive& row : primitives()) {
    EXPECT_EQ(row.changes_an_argument, row.name.ends_with('!') && row.name != "%exchange-port!")
        << row.name;
    EXPECT_EQ(row.opens_a_port, row.name.starts_with("open-")) << row.name;
  }
}

TEST_F(OddInput, ReadsAndWritesAsR7rsSays) {
  const std::pair<const char*, const char*> cases[] = {
      {"(import (prefix (scheme r5rs) r:)) ((r:lambda (x) x) 1)", "1"},
      {"'(a|b c|d)", "(a |b c| d)"},
      {R"((list (string->symbol "x|y") 'λ))", R"((|x\|y| |λ|))"},
      {R"((let* ((p (open-input-string "#!fold-case A B")) (a (read p))) (list a (read p))))",
       "(a b)"},
      {R"s((read (open-input-string "#u8(1 2)")))s", "#u8(1 2)"},
      {R"((list (exact 1.5+0.0i) "\X41;"))", R"((3/2 "A"))"}};
  for (const auto& [program, value] : cases) EXPECT_EQ(value_of(program), value);
}

TEST_F(OddInput, EvalSharesTheLibrariesOfTheProgram) {
  const std::string library = R"(
    (define-library (counter) (export next! skip!) (import (scheme base))
      (begin (define-record-type cell (make-cell n) cell? (n count))
             (define now (make-cell 0))
             (define (next!) (set! now (make-cell (+ (count now) 1))) (count now))
             (define-syntax skip! (syntax-rules () ((_ n) (set! now (make-cell n)))))))
    (define (there datum) (eval datum (environment '(counter)))))";
  EXPECT_EQ(value_of(library + "(list (there '(next!)) (there '(next!)))"), "(1 2)");
  EXPECT_EQ(
      value_of(
          library +
          "(import (counter)) (list (next!) (there '(next!)) (begin (there '(skip! 7)) (next!)))"),
      "(1 2 8)");
}

TEST_F(OddInput, AProgramMatchesTheExactBytesOfItsOutput) {
  const std::string program = file("a.scm", R"((display "\xFEFF;a\rb\r\n\x0;\x1A;"))");
  ASSERT_EQ(aam({"run", program}), 0);
  file("a.out", out);
  EXPECT_EQ(aam({"check", "--property", "run-prints-expected-output", program}), 0) << out << err;
  file("b.out", "a\r\n");
  EXPECT_EQ(aam({"check", "--property", "run-prints-expected-output",
                 file("b.scm", R"((display "a\n"))")}),
            0);
  EXPECT_EQ(
      aam({"check", "--property", "run-prints-expected-output", file("b.scm", R"((display "a"))")}),
      1);
}

TEST_F(OddInput, AByteReadsTheSameWhereverItComesFrom) {
  const std::string bytes = "\xEF\xBB\xBF\r\n\0\xFF\r\x1A"s;
  const std::string listed = "#u8(239 187 191 13 10 0 255 13 26)";
  const std::string program = file("a.scm", "(write (read-bytevector 99))");
  aam({"run", program}, bytes);
  EXPECT_EQ(out, listed);
  aam({"run", "--stdin", file("a.in", bytes), program});
  EXPECT_EQ(out, listed);
  file("a.out", listed);
  EXPECT_EQ(aam({"check", "--property", "run-prints-expected-output", program}), 0) << out << err;
}

TEST_F(OddInput, NothingIsNoPass) {
  EXPECT_EQ(
      aam({"check",
           file("a.scm", ";; aam-case 1\n;; property: worklist-covers-run\n;; allocator: 0cfa\n")}),
      2);
  EXPECT_TRUE(says("a.scm:3:1: error: this case ends after its header")) << err;
  EXPECT_EQ(aam({"check", "--quick", file("a.scm", "; to do\n")}), 3);
  EXPECT_TRUE(says("there is no code here to check")) << out;
}

TEST_F(OddInput, UnreachedCodeMayAllBeInALibrary) {
  file("more.scm", "(define (f x) (list x x x x x x x x x x x x))");
  aam({"check", "--quick", file("a.scm", R"((include "more.scm") 1)")});
  EXPECT_TRUE(says("more.scm:1:15")) << out;
}

TEST_F(OddInput, AnArgumentInBracketsIsOneArgument) {
  aam({"run", "--print-value", file("a.scm", "(cdr (command-line))"), "--", "[a,b]", "[]"});
  EXPECT_EQ(out, "(\"[a,b]\" \"[]\")\n");
  EXPECT_EQ(aam({"check", "[x,y]"}), 2);
  EXPECT_TRUE(says("[x,y]:")) << err;
}

TEST_F(OddInput, AGraphHasNoControlCharacter) {
  ASSERT_EQ(aam({"graph", "--flow", "-"}, R"((define |a\x1;b| 1) |a\x1;b|)"), 0) << err;
  EXPECT_TRUE(says("a\uFFFDb")) << out;
}

TEST_F(OddInput, SarifKeepsTheResultsOfTheHighestRank) {
  std::string program = "(define (f x) (cond ((read) (car x)) (else (cdr 1)))) (f (read))";
  for (int count = 0; count < 25'000; ++count) program += "(if #f 1)";
  ASSERT_EQ(aam({"analyze", "--sarif", "-", "-"}, program), 0) << err;
  const Json run = json()["runs"][0];
  ASSERT_EQ(run["results"].size(), 25'000);
  EXPECT_EQ(run["results"][0]["properties"]["rank"], "seen");
  EXPECT_EQ(run["results"][1]["properties"]["rank"], "certain");
  EXPECT_TRUE(says("It left out 0 possible errors and")) << run["invocations"];
}

TEST_F(OddInput, ManyGuardsCostInProportion) {
  const auto steps = [&](int guards) {
    std::string program = "(define (check x) (if (< x 0) (raise x) x))";
    for (int i = 0; i < guards; ++i)
      program += fmt::format("(guard (e (#t 'bad{0})) (check (- {0} 3)))", i);
    EXPECT_EQ(aam({"analyze", "--json", "-"}, program), 0);
    return json()["stats"]["steps"].get<int>();
  };
  EXPECT_LT(steps(100), 15 * steps(10));
}

TEST_F(OddInput, AQuickCheckGivesJustTheAnswers) {
  ASSERT_EQ(aam({"check", "--quick", "--alloc", "m1", "--json", "-"}, "((lambda (x) x) 1)"), 0);
  for (const char* question : {"runs", "sound", "exact"})
    EXPECT_EQ(json()["files"][0][question], "pass");
  EXPECT_EQ(json()["checks"].size(), 5);
}

}  // namespace
}  // namespace aam::cli
