// --interpreter and --analyzer, on real tools and on faulty ones.
#include "aam/tools/cli/outside_fixture.hpp"

namespace aam::cli {
namespace {

TEST_F(Outside, GuileAndChezAgreeWithTheReference) {
  for (const std::string& scheme : {kGuile, kChez}) {
    EXPECT_EQ(aam({"fuzz", "--json", "--interpreter", scheme, "--timeout", "600", "--cases", "30",
                   "--out", folder}),
              0)
        << out << err;
    EXPECT_EQ(json()["passed"], 60);
  }
}

TEST_F(Outside, ShrinksTheBugOfAnInterpreter) {
  const std::string faulty = script(
      R"((echo '(define max min)'; cat "$1") >"$1.2"; exec ')" AAM_COMMAND R"(' run "$1.2")");
  const std::string program =
      file("big.scm", "(define (f a b) (list a (max a b)))\n(display 1)\n(let ((x 5)) (f x 2))");
  ASSERT_EQ(aam({"shrink", "--json", "--interpreter", faulty, program, "--out", folder}), 1) << err;
  const Json found = json()["counterexamples"][0];
  EXPECT_LE(found["nodes"], 4) << found["program"];
  EXPECT_EQ(found["symptom"], "wrong-output");
  EXPECT_EQ(aam({"check", "--json", "--interpreter", faulty, program}), 1);
  EXPECT_EQ(json()["counterexamples"][0]["program"], found["program"]);
  EXPECT_EQ(aam({"check", "--interpreter", faulty, found["file"]}), 1);
  EXPECT_EQ(aam({"check", "--interpreter", kGuile, found["file"]}), 0);
  EXPECT_EQ(aam({"check", "--property", found["property"], found["file"]}), 3);

  ASSERT_EQ(aam({"fuzz", "--json", "--interpreter", faulty, "--supports", "define,max",
                 "--property", "*-primitives", "--cases", "30", "--out", folder}),
            1);
  EXPECT_EQ(json()["counterexamples"].size(), 1U) << out;
  EXPECT_GT(json()["counterexamples"][0]["duplicates"].size(), 0U);
}

TEST_F(Outside, ExcusesADifferenceOnlyWhereTheStandardIsOpen) {
  const std::string contrary = printing("something else\naam-done");
  for (const char* open :
       {"(list (begin (display 1) 1) (begin (display 2) 2))",
        "(define n 0) (define (next) (set! n (+ n 1)) n) (- (next) (next))",
        "(define p (list 1)) (let ((a (car p)) (b (begin (set-car! p 2) 0))) a)",
        "(map (lambda (x) (write x) x) '(1 2))",
        "(call/cc (lambda (k) (+ (k 1) (k 2))))",
        "(define (f x) (newline) x) (cons (apply f '(1)) (apply f '(2)))",
        "(letrec ((a 1) (b (+ a 1))) b)",
        "(define k #f) (define n (call/cc (lambda (c) (set! k c) 0))) (if (= n 0) (k 1)) n",
        "(eq? 2 2)",
        "(memq 2 '(2))",
        "(apply eq? '(2 2))",
        "(eqv? \"a\" \"a\")",
        "(eq? '(1) '(1))",
        "(define x 0) (if (set! x 1) 1 2)",
        "(not (newline))",
        "(write (make-vector 1))",
        "(define p '(1)) (set-car! p 2) p",
        "(car 5)",
        "(member 'a (cons 'a 0))",
        "(let ((f list-ref)) (f (cons 1 2) 0))",
        "`((unquote-splicing))",
        "`(unquote 1 2)",
        "(let () (newline) (define x 1) x)",
        "(case 1 (else => list))",
        "(define-syntax m (syntax-rules ::: () ((_ a :::) 1))) (m)",
        "(define-syntax m (syntax-rules () ((_ a ... b) b))) (m 1)",
        "(string-copy \"ab\" 1)",
        "(substring \"ab\" 1)",
        "(char=? #\\a)",
        "(string<=? \"a\")",
        "(if #f (< 1))",
        "(cond)",
        "(case 0)",
        "(case 0 ((1 1) 2))",
        "(string->number \"a\" 3)",
        "(begin (values 1 2) 3)",
        "(let ((x (values))) 1)",
        "(map + '(1) '(1 2))",
        "(apply char=? '(#\\a))",
        "(force 1)",
        "(assq 'a '((a) 1))",
        "(char-ci<? #\\_ #\\a)",
        "(* 0 1.5)",
        "(+ .1 .2 .3)",
        "(< (sin 1.) 1)",
        "(string-length (number->string .5))",
        "(/ 1. 0.)",
        "(exact? (sqrt 4))",
        "(begin (write 1) (write .5))",
        "(write 1) (exp 0)",
        "(expt 2. 0.)",
        "(expt 1 100000000000000000000)",
        "(let-syntax ((m (syntax-rules () ((_) #(a))))) (m))",
        "(string->number \"1/0\")",
        "(denominator .1)",
        "(string->number \"0e710\")",
        "`(,@0)",
        "(let ((x 0)) `(1 ,@x))",
        "`(1 ,@(cons 1 2))",
        "(let () (define x 1) (define x 2) x)",
        "(let () (define x 1))",
        "(if #t (begin (define x 1) x))",
        "(string-set! (symbol->string 'a) 0 #\\b)",
        "(string->symbol \"A\")",
        "(define 1+ 1) 1+",
        "(define-syntax m (syntax-rules () ((_) (cond)))) (m)",
        "(call-with-current-continuation (lambda (k) ((let ((f 0)) f) (k 0))))",
        "(display car)",
        "(string->number \"#xff\" 2)",
        "''a",
        "'Abc",
        "(when #t 1)",
        "(list (values 1 2))"}) {
    EXPECT_EQ(only_check("--interpreter", contrary, open)["verdict"], "skipped") << open;
  }
  for (const char* fixed :
       {"((λ (x) (add1 x)) 1)",
        "(let* ((a (begin (display 1) 1)) (b (begin (display 2) 2))) (+ a b))",
        "(define (fib n) (if (< n 2) n (+ (fib (- n 1)) (fib (- n 2))))) (fib 9)",
        "(define n 0) (define (next) (set! n (+ n 1)) n) (list 1 (next))",
        "(+ 1 (call/cc (lambda (k) (k 2))))",
        "(for-each display '(1 2))",
        "(eq? 'a 2)",
        "(number->string 255 16)",
        "(exact->inexact 1/3)",
        "(round 2.5)",
        "(sin 1.)",
        "(sqrt 4)",
        "(denominator 1.5)",
        "(let ((x '(2))) `(1 ,@x))",
        "`(,@(list 1))",
        "(string->number \"12\" 2)",
        "(= 9007199254740993 9007199254740992.)",
        "(let-syntax ((m (syntax-rules () ((_ #(a)) a)))) (m #(1)))",
        "(eq? 2 3)",
        "(eqv? 2 2)",
        "(member 'a (list 'a 0))",
        "`(,@(list 1) . ,2)",
        "(write (eq? 2 2)) (newline) (write 1) (newline) 0",
        "(map (lambda (x) (* x x)) '(1 2))",
        "(display 1) (error \"no\")",
        "(define x 1)",
        "(let loop ((i 0)) (define x 1) (+ i x))",
        "(define-syntax m (syntax-rules () ((_ test ...) (list test ... 0)))) (m 1)",
        ""}) {
    EXPECT_EQ(only_check("--interpreter", contrary, fixed)["verdict"], "fail") << fixed << out;
  }
  EXPECT_EQ(
      only_check("--interpreter", contrary, "(when #t 1)", {"--supports", "r5rs,when"})["verdict"],
      "fail");
}

TEST_F(Outside, WantsAnErrorToStopTheProgramWhateverItSays) {
  const std::string program = "(display 1) (error \"no\")";
  EXPECT_EQ(only_check("--interpreter", script("echo 1 Oops; exit 70"), program)["verdict"],
            "pass");
  EXPECT_EQ(only_check("--interpreter", printing("1\naam-done"), program)["verdict"], "fail");
  const std::string floats = "(write .5) (newline) (write '(.25)) (error \"no\")";
  EXPECT_EQ(only_check("--interpreter", printing(".5\n(.25)Oops"), floats)["verdict"], "pass");
  EXPECT_EQ(only_check("--interpreter", printing(".5\n(.2)Oops"), floats)["verdict"], "fail");
}

TEST_F(Outside, HandsOverNoProgramThatCouldTouchRealFiles) {
  const std::string tool = script("touch \"$0.ran\"");
  for (const char* text :
       {"(call-with-output-file \"x\" newline)", "(delete-file \"x\")", "(load \"x\")"})
    EXPECT_EQ(only_check("--interpreter", tool, text, {"--supports", "r5rs"})["verdict"], "skipped")
        << text;
  EXPECT_FALSE(fs::exists(folder / "tool.sh.ran"));
}

TEST_F(Outside, NamesEachMisbehaviourAndGoesOn) {
  for (const auto& [text, symptom] : {std::pair("kill -s USR1 $$", "crash"),
                                      {"exec yes", "flood"},
                                      {"echo oh >&2; exit 9", "error-exit"},
                                      {"printf '\\377\\0{'", "nonsense"},
                                      {"sleep 999", "hang"}}) {
    const char* timeout = symptom == std::string("hang") ? "0.2" : "600";
    EXPECT_EQ(aam({"fuzz", "--json", "--analyzer", script(text), "--cases", "2", "--size", "3",
                   "--timeout", timeout, "--out", folder / symptom}),
              1);
    EXPECT_EQ(json()["failed"], 2);
    EXPECT_EQ(json()["counterexamples"][0]["symptom"], symptom);
  }
  EXPECT_EQ(aam({"fuzz", "--interpreter", "/no/such/scheme {}", "--out", folder}), 2);
  EXPECT_EQ(aam({"fuzz", "--analyzer", "true", "--supports", "lambada"}), 2);
}

TEST_F(Outside, OurOwnAnalyzerPassesAndIsAsPreciseAsItself) {
  EXPECT_EQ(aam({"check", "--json", "--analyzer", kOurAnalyzer, AAM_CORPUS "/programs"}), 0);
  for (const Json& check : Json(json()["checks"])) {
    EXPECT_EQ(check["verdict"], "pass") << check;
    for (const char* trend : {"more", "less", "neither"})
      EXPECT_EQ(check["precision"][trend], 0) << check;
  }
  const std::string twice = "(define (id x) x) (define a (id 1)) (define b (id 2))";
  EXPECT_EQ(only_check("--analyzer", kOurAnalyzer + " --alloc 1cfa", twice)["precision"]["more"],
            2);
  EXPECT_EQ(only_check("--analyzer", kOurAnalyzer, twice, {"--alloc", "1cfa"})["precision"]["less"],
            2);
}

TEST_F(Outside, JudgesEachFieldThatAnAnalyzerGives) {
  const std::string program = "(define x (+ 1 2))\n(car x)";
  const auto x_is = [](const std::string& atom) {
    return R"({"bindings":[{"name":"x","line":1,"column":9,"values":[)" + atom + "]}]}";
  };
  for (const auto& [claims, verdict] : std::vector<std::pair<std::string, const char*>>{
           {x_is(R"({"kind":"number"})"), "pass"},
           {x_is(R"({"kind":"any"})"), "pass"},
           {x_is(R"({"kind":"number","value":"3"})"), "pass"},
           {x_is(R"({"kind":"number","value":"4"})"), "fail"},
           {x_is(R"({"kind":"pair"})"), "fail"},
           {R"({"bindings":[]})", "fail"},
           {R"({"calls":[]})", "fail"},
           {R"({"errors":[]})", "fail"},
           {"\uFEFF"
            R"({"errors":[{"line":2,"column":1}]})",
            "pass"},
           {R"({"errors":[{"line":2.0,"column":1.0}]})", "pass"},
           {R"({"errors":[{"line":2.5,"column":1}]})", "fail"},
           {R"({"unreachable":[{"line":2,"column":6}]})", "fail"},
           {R"({"complete":false})", "inconclusive"},
           {"{}", "fail"},
           {std::string(100'000, '[') + std::string(100'000, ']'), "fail"}}) {
    EXPECT_EQ(only_check("--analyzer", printing(claims), program)["verdict"], verdict)
        << claims.substr(0, 99);
  }
  EXPECT_EQ(only_check("--analyzer", printing(R"({"result":[]})"), "1")["verdict"], "fail");
  EXPECT_EQ(
      only_check("--analyzer",
                 printing("{\"a\":\"\\\"[\",\"result\":[{\"kind\":\"null\"},\n {\"kind\": 7}]}"),
                 "1")["detail"],
      "the analyzer printed nonsense at 2:11 of its output: result[1].kind should be a string");
}

TEST_F(Outside, FindsTheBugOfTheTutorial) {
  std::string text = load_source(AAM_EXAMPLES "/analyzer/cfa.py").text;
  // It is started hundreds of times, and the wrapper of a version manager starts slowly.
  const std::string python = fs::exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
  const auto fuzz = [&](const char* cases) {
    return aam({"fuzz", "--json", "--analyzer", python + " -S '" + file("cfa.py", text) + "' {}",
                "--supports", kExampleForms, "--cases", cases, "--fail-fast", "--timeout", "600",
                "--out", folder / std::to_string(text.size())});
  };
  ASSERT_EQ(fuzz("1000"), 1) << out << err;
  const Json found = json()["counterexamples"][0];
  const std::string page = load_source(AAM_EXAMPLES "/../docs/analyzer-tutorial.md").text;
  for (const char* shown : {"program", "detail"})
    EXPECT_NE(page.find(found[shown].get<std::string>()), std::string::npos) << found[shown];
  const std::string bug = "            if keyword == \"define\":\n    ";
  text.erase(text.find(bug), bug.size());
  EXPECT_EQ(fuzz("30"), 0) << out;
  EXPECT_EQ(aam({"check", "--analyzer", "python3 '" + file("cfa.py", text) + "'", found["file"]}),
            0);

  const std::string suite = folder / "suite";
  ASSERT_EQ(aam({"export", "--supports", "define,if,let,set!,+", "--cases", "5", "--out", suite}),
            0);
  const std::string tool = python + " '" + file("cfa.py", text) + "'";
  EXPECT_EQ(outside::run_process({python, suite + "/run.py", "--analyzer", tool}, "", {0}).out,
            "5 passed, 0 failed, 0 inconclusive\n");
}

}  // namespace
}  // namespace aam::cli
