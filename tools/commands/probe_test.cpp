// Probing, batches, known findings, and tools that stay alive.
#include "aam/properties/outside/screen.hpp"
#include "aam/tools/cli/outside_fixture.hpp"

namespace aam::cli {
namespace {

class Guile : public Outside {
 protected:
  // With these definitions loaded first.
  std::string with(const std::string& text) {
    return "guile --no-auto-compile -q -l '" + file("planted.scm", text) + "' {}";
  }
  int fuzz(const std::string& tool, std::vector<std::string> more) {
    more.insert(more.begin(), {"fuzz", "--json", "--timeout", "600", "--interpreter", tool});
    return aam(more);
  }
};

constexpr char kBadRound[] = "(define round (lambda (x) (floor (+ x 1/2))))";

TEST_F(Guile, HasWhatItLacksListedApartFromFailures) {
  const std::string tool = with(
      "(variable-unset! (module-variable the-root-module 'vector-fill!))"
      "(variable-unset! (module-variable the-root-module 'angle))");
  ASSERT_EQ(aam({"probe", "--interpreter", tool}), 0) << err;
  EXPECT_EQ(out,
            "--supports r5rs,signed-zero,infinities,nan,complex --without 'vector-fill!,angle'\n");
  EXPECT_EQ(fuzz(tool, {"--cases", "100", "--out", folder / "cases"}), 0) << out;
  EXPECT_EQ(json()["missing"],
            Json::parse(R"({"required":["vector-fill!"],"optional":["angle"]})"));
  EXPECT_EQ(aam({"probe", "--interpreter", "true"}), 2);
}

TEST_F(Guile, PassesOnKnownFindingsUntilThereIsAnother) {
  const std::vector<std::string> few = {"--supports", "define,write,newline,round,max,floats",
                                        "--cases", "150"};
  const auto run = [&](const std::string& bugs, std::vector<std::string> more) {
    more.insert(more.end(), few.begin(), few.end());
    return fuzz(with(bugs), more);
  };
  const std::string known = folder / "known";
  ASSERT_EQ(run(kBadRound, {"--out", known}), 1);
  ASSERT_EQ(json()["counterexamples"].size(), 1U) << out;
  EXPECT_EQ(aam({"check", "--interpreter", with(kBadRound), "--known", known,
                 file("p.scm", "(list 1 (round 4.5))")}),
            0)
      << out;
  EXPECT_EQ(run(kBadRound, {"--known", known, "--out", folder / "same"}), 0) << out;
  EXPECT_GT(json()["known"], 0);
  EXPECT_EQ(run(kBadRound + std::string("(define max min)"),
                {"--known", known, "--out", folder / "more"}),
            1);
  EXPECT_EQ(json()["counterexamples"].size(), 1U) << out;
  EXPECT_EQ(run("", {"--known", known, "--out", folder / "fixed"}), 0);
  EXPECT_EQ(json()["fixed"].size(), 1U);
}

TEST_F(Guile, RunsManyCasesInOneProcessAndLosesOnlyTheOneThatCrashes) {
  const std::string tool =
      script("echo >>\"$0.runs\"; exec guile --no-auto-compile -q -l '" +
             file("crash.scm", "(define (gcd . all) (kill (getpid) SIGKILL))") + "' \"$1\"");
  EXPECT_EQ(fuzz(tool, {"--supports", "r5rs", "--cases", "300", "--out", folder / "cases"}), 1);
  ASSERT_EQ(json()["counterexamples"].size(), 1U) << out;
  EXPECT_EQ(json()["counterexamples"][0]["symptom"], "crash");
  EXPECT_GT(json()["passed"], 590);
  EXPECT_LT(fs::file_size(folder / "tool.sh.runs"), 200U);
}

TEST_F(Guile, ShrinksATableToOneCall) {
  const std::string tool =
      with("(define (modulo a b) ((if (> (abs b) 1e19) remainder floor-remainder) a b))");
  ASSERT_EQ(fuzz(tool, {"--supports", "define,write,newline,map,quote,modulo", "--cases", "40",
                        "--out", folder / "cases"}),
            1);
  ASSERT_EQ(json()["counterexamples"].size(), 1U) << out;
  EXPECT_EQ(json()["counterexamples"][0]["nodes"], 4) << out;
}

TEST_F(Guile, GroupsFindingsByWhatItSays) {
  const std::string tool =
      with(R"((define (max . all) (error "string-ref: index" (length all))) (define min max))");
  ASSERT_EQ(fuzz(tool, {"--supports", "define,write,newline,max,min", "--cases", "40", "--out",
                        folder / "cases"}),
            1);
  EXPECT_EQ(json()["counterexamples"].size(), 1U) << out;
}

TEST_F(Guile, StaysAlive) {
  const std::string server = " '" AAM_EXAMPLES "/stay-alive/guile.scm'";
  EXPECT_EQ(fuzz("guile --no-auto-compile" + server,
                 {"--stay-alive", "--cases", "20", "--out", folder / "cases"}),
            0)
      << out << err;
  EXPECT_EQ(json()["passed"], 40);
  const std::string dies = "sh -c 'read -r path; kill -s USR1 $$'";
  EXPECT_EQ(only_check("--interpreter", dies, "1", {"--stay-alive"})["symptom"], "crash");
  EXPECT_EQ(
      only_check("--interpreter", "sleep 99", "1", {"--stay-alive", "--timeout", "0.1"})["symptom"],
      "hang");
}

TEST_F(Guile, IsHeldToTheFeaturesThatProbingFinds) {
  const std::string tool = with("(define (abs x) (if (< x 0) (- x) x))");
  EXPECT_EQ(only_check("--interpreter", tool, "(abs -0.)")["verdict"], "fail");
  EXPECT_EQ(only_check("--interpreter", tool, "(abs -0.)", {"--without", "signed-zero"})["verdict"],
            "skipped");
  const std::string library =
      "(define-library (a) (export x) (import (scheme base)) (begin (define x #\\λ))) (import (a)) "
      "x";
  EXPECT_EQ(only_check("--interpreter", "guile --no-auto-compile --r7rs -q {}", library,
                       {"--supports", "r7rs"})["verdict"],
            "pass")
      << out;
}

TEST_F(Guile, IsGivenNoBatchThatDefinesANameTwice) {
  const std::string tool = script(R"(cat "$1" >>"$0.all"
      grep -o '^(define (*[^ )]*' "$1" | tr -d '(' | sort | uniq -d >>"$0.twice"
      exec guile --no-auto-compile -q "$1")");
  const std::vector<std::string> programs(8, "(define (f x) (list 'f x)) (define x 1) (f x)");
  const properties::Screen screen(
      {.interpreter = outside::Tool{"", outside::CommandTemplate(tool), {.seconds = 600}}});
  for (const auto& verdict : screen(programs, {}, /*is_search=*/false))
    EXPECT_TRUE(verdict && verdict->passed());
  EXPECT_GT(fs::file_size(folder / "tool.sh.all"), 8 * programs[0].size());
  EXPECT_EQ(load_source(folder / "tool.sh.twice").text, "");
}

TEST_F(Outside, NamesALimitApartFromBugs) {
  const std::string few_arguments =
      script("! grep -Eq '( [0-9]+){20}' \"$1\" && exec '" AAM_COMMAND "' run \"$1\"");
  std::string call = "(+";
  for (int i = 0; i < 25; ++i) call += " 1";
  const Json limited =
      only_check("--interpreter", few_arguments, call + ")", {"--supports", "r5rs"});
  EXPECT_EQ(limited["verdict"], "skipped");
  EXPECT_TRUE(limited["detail"].get<std::string>().ends_with("a call of 25 arguments")) << limited;

  // It stops on any program that counts down from 100 or more.
  const std::string shallow =
      script("! grep -Eq '[(]f [0-9]{3}' \"$1\" && exec '" AAM_COMMAND "' run \"$1\"");
  const auto verdict = [&](const std::string& step) {
    return only_check("--interpreter", shallow,
                      "(define (f n) (if (= n 0) 0 " + step + ")) (f 500)",
                      {"--supports", "r5rs"})["verdict"];
  };
  EXPECT_EQ(verdict("(+ 1 (f (- n 1)))"), "skipped");
  EXPECT_EQ(verdict("(f (- n 1))"), "fail");
}

TEST_F(Outside, SaysWhenTheReferenceCannotConfirmAFinding) {
  const auto detail = [&](const char* count) {
    const std::string program = std::string("(do ((i 0 (+ i 1))) ((= i ") + count + ") i))";
    return only_check("--interpreter", printing("0\naam-done"), program,
                      {"--supports", "r5rs"})["detail"]
        .get<std::string>();
  };
  EXPECT_EQ(detail("20").find("not confirmed"), std::string::npos);
  EXPECT_NE(detail("20001").find("not confirmed by the reference"), std::string::npos);
}

TEST_F(Outside, ComparesNumbersByMeaning) {
  const auto verdict = [&](const std::string& program, const std::string& printed) {
    return only_check("--interpreter", printing(printed + "\naam-done"), program)["verdict"];
  };
  EXPECT_EQ(verdict("(list (/ 1. 2) 100.)", "(.5 1e2)"), "pass");
  EXPECT_EQ(verdict("(/ 4. 2)", "2"), "fail");
  EXPECT_EQ(verdict("(+ .1 .2)", ".3"), "fail");
  EXPECT_EQ(verdict("(sin 1.)", ".84147098481"), "pass");
  EXPECT_EQ(verdict("(sin 1.)", ".8414"), "fail");
  EXPECT_EQ(verdict("(number->string 255 16)", "\"FF\""), "pass");
  EXPECT_EQ(verdict("\"ff\"", "\"FF\""), "fail");
  EXPECT_EQ(verdict("(list (sqrt 4) (sqrt 1/4))", "(2. .5)"), "pass");
  EXPECT_EQ(verdict("(sqrt 4)", "3"), "fail");
  EXPECT_EQ(verdict("(list #\\newline #\\space 'a.b)", R"((#\nl #\sp a\.b))"), "pass");
  EXPECT_EQ(verdict("#\\a", "#\\nl"), "fail");
}

TEST_F(Outside, ShowsTheLineThatNamesTheCause) {
  const std::string tool = script(
      "printf 'Warning: old\\nError: (car) bad argument\\n\\tCall history:\\n\\t<eval> (f)\\n' "
      ">&2; exit 70");
  EXPECT_EQ(only_check("--interpreter", tool, "1")["detail"],
            "the interpreter exited with status 70, saying: Error: (car) bad argument");
}

TEST_F(Outside, HoldsAnAnalyzerToEveryValueAndToContents) {
  const auto verdict = [&](const std::string& program, const std::string& values) {
    return only_check(
        "--analyzer",
        printing(R"({"bindings":[{"name":"x","line":1,"column":9,"values":[)" + values + "]}]}"),
        program)["verdict"];
  };
  const std::string counts = "(define x (+ 1 1)) (set! x (+ x 1))";
  const std::string two = R"({"kind":"number","value":"2"})";
  EXPECT_EQ(verdict(counts, two), "fail");
  EXPECT_EQ(verdict(counts, two + R"(,{"kind":"number","value":"3"})"), "pass");
  const std::string changes = "(define x (cons 2 2)) (set-car! x 'a)";
  const std::string pair = R"({"kind":"pair","line":1,"column":11,)";
  EXPECT_EQ(verdict(changes, pair + R"("cdr":[)" + two + "]}"), "pass");
  EXPECT_EQ(verdict(changes, pair + R"("car":[)" + two + "]}"), "fail");
}

TEST_F(Outside, WantsNoValueForALetThatWasLeftHalfway) {
  const std::string nothing = printing(R"({"bindings":[]})");
  EXPECT_EQ(only_check("--analyzer", nothing, "(let ((x 1) (y 2) (z (car 0))) x)")["verdict"],
            "pass");
  EXPECT_EQ(only_check("--analyzer", nothing, "(let ((x 1) (y 2)) (car 0))")["verdict"], "fail");
}

TEST_F(Outside, ProbesAnAnalyzer) {
  ASSERT_EQ(aam({"probe", "--analyzer", kOurAnalyzer}), 0) << err;
  EXPECT_EQ(out, "--supports r5rs\n");
  const std::string picky =
      script("! grep -q '(reverse ' \"$1\" && exec '" AAM_COMMAND "' analyze --json \"$1\"");
  ASSERT_EQ(aam({"probe", "--analyzer", picky}), 0) << err;
  EXPECT_EQ(out, "--supports r5rs --without reverse\n");
}

}  // namespace
}  // namespace aam::cli
