// R7RS programs: several files, the system, and what an analysis says of them.
#include "aam/tools/cli/outside_fixture.hpp"

namespace aam::cli {
namespace {

class R7rs : public Outside {
 protected:
  std::string value_of(const std::string& program) {
    EXPECT_EQ(aam({"run", "--json", "-"}, program), 0) << program << out;
    return json().value("value", "");
  }
  std::string with_library(const std::string& body) {
    fs::create_directories(folder / "lib/my");
    file(
        "lib/my/first.sld",
        "(define-library (my first) (export first) (import (scheme base)) (include \"body.scm\"))");
    file("lib/my/body.scm", body);
    return file("main.scm", "(import (scheme base) (my first))\n(first 1)");
  }
};

TEST_F(R7rs, GivesTheValuesThatItsProgramsState) {
  const std::pair<const char*, const char*> cases[] = {
      {"raise-while-unwinding", "(late 1)"}, {"guard-after-wind", "(\"no disk\" (open close))"}};
  for (const auto& [name, value] : cases)
    EXPECT_EQ(
        value_of(load_source(fs::path(AAM_CORPUS) / "r7rs" / (name + std::string(".scm"))).text),
        value);
  EXPECT_EQ(value_of("(eval '(let ((x 6)) (* x 7)) (environment '(scheme base)))"), "42");
  EXPECT_EQ(value_of("(let ((x '#0=(a . #0#))) (eq? x (cdr x)))"), "#t");
  EXPECT_EQ(
      value_of(R"((list (string->symbol "\\a") (string->symbol "+inf.0x") (sqrt -1.0-0.0i)))"),
      R"((|\\a| |+inf.0x| 0.0+1.0i))");
}

TEST_F(R7rs, SplicesLetSyntaxOnlyWithoutAnImport) {
  const std::string program = "(define x 1) (let () (let-syntax () (define x 2) #f) x)";
  EXPECT_EQ(value_of(program), "2");
  EXPECT_EQ(value_of("(import (scheme base)) " + program), "1");
}

TEST_F(R7rs, LetsAProgramKeepItsOwnRaiseAndGuard) {
  EXPECT_EQ(
      value_of(
          "(define (f) (guard (raise 1) 2)) (define (raise x) (+ x 1)) (define guard list) (f)"),
      "(2 2)");
}

TEST_F(R7rs, ExitsWithTheStatusAfterUnwinding) {
  EXPECT_EQ(
      aam({"run", "-", "a b"},
          "(dynamic-wind list (lambda () (exit 7)) (lambda () (write (cdr (command-line)))))"),
      7);
  EXPECT_EQ(out, "(\"a b\")");
  EXPECT_EQ(aam({"check", "--json", "-"}, "(exit 7)"), 0) << out;
  EXPECT_EQ(json()["files"][0]["ended"], "value");
}

TEST_F(R7rs, ReportsOnlyWhatMayGoUncaught) {
  ASSERT_EQ(aam({"analyze", "--json", "-"},
                "(guard (e (#t 0)) (car 1))\n(guard (e ((string? e) 0)) (raise 1))"),
            0);
  ASSERT_EQ(json()["errors"].size(), 1U) << out;
  EXPECT_EQ(json()["errors"][0]["line"], 2);
}

TEST_F(R7rs, SaysWhereAnAnalysisMeetsEval) {
  EXPECT_EQ(aam({"analyze", "--json", "-"}, "1\n(eval (read) (interaction-environment))"), 3);
  EXPECT_EQ(json()["complete"], false);
  EXPECT_NE(json()["limit"].get<std::string>().find("2:1"), std::string::npos) << out;
}

TEST_F(R7rs, NamesTheFileOfEachPosition) {
  const std::string main = with_library("(define (first x)\n  (car x))");
  const std::string body = folder / "lib/my/body.scm";
  EXPECT_EQ(aam({"run", main}), 2);
  EXPECT_NE(err.find((folder / "my/first.sld").string()), std::string::npos) << err;
  EXPECT_EQ(aam({"run", "--library-path", folder / "lib", main}), 1);
  EXPECT_TRUE(err.starts_with(body + ":2:3: error")) << err;
  ASSERT_EQ(aam({"analyze", "--json", "--html", folder / "page.html", "--library-path",
                 folder / "lib", main}),
            0);
  EXPECT_EQ(json()["errors"][0]["file"], body);
  EXPECT_NE(load_source(folder / "page.html").text.find("body.scm</h2>"), std::string::npos);
}

TEST_F(R7rs, FollowsALibraryThatHasChangedSinceTheBaseline) {
  const auto check = [&](const std::string& body, std::vector<std::string> more) {
    more.insert(more.begin(),
                {"check", "--property", "facts-match-baseline", "--baseline", folder / "facts.json",
                 "--library-path", folder / "lib", with_library(body)});
    return aam(more);
  };
  ASSERT_EQ(check("(define (first x) (let ((y x)) y))", {"--update-baseline"}), 0) << err;
  EXPECT_EQ(check("\n\n(define (first x) (let ((y x)) y))", {}), 0) << out;
  EXPECT_EQ(check("\n\n(define (first x) (let ((y x)) y)) (first 2)", {}), 1) << out;
  EXPECT_NE(out.find("lib/my/body.scm:3:"), std::string::npos) << out;
}

TEST_F(R7rs, ShrinksSeveralFilesToOneCase) {
  EXPECT_EQ(
      aam({"shrink", "--analyzer", printing(R"({"errors": []})"), "--supports", "r7rs,include",
           "--library-path", folder / "lib", with_library("(define (first x) (car x))")}),
      1)
      << err;
  EXPECT_EQ(out.find("include"), std::string::npos) << out;
}

TEST_F(R7rs, JudgesAnotherImplementationWhereTheStandardFixesTheResult) {
  const std::string guile = "guile --no-auto-compile --r7rs -q ";
  const std::string program =
      "(let ((p (make-parameter 1))) (with-exception-handler (lambda (e) (p))"
      " (lambda () (parameterize ((p 2)) (raise-continuable 0)))))";
  EXPECT_EQ(only_check("--interpreter", guile + "{}", program, {"--supports", "r7rs"})["verdict"],
            "pass");
  const std::string broken =
      script("sed 's/(raise-continuable 0)/1/' \"$1\" >\"$1.2\"; exec " + guile + "\"$1.2\"");
  EXPECT_EQ(only_check("--interpreter", broken, program, {"--supports", "r7rs"})["verdict"],
            "fail");
  // An error in a primitive need not be signalled, so what a handler makes of it is no finding.
  EXPECT_EQ(only_check("--interpreter", printing("2"), "(guard (e (#t 1)) (car 0))",
                       {"--supports", "r7rs"})["verdict"],
            "skipped");
}

}  // namespace
}  // namespace aam::cli
