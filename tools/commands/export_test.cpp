// aam export, and --baseline.
#include "aam/tools/cli/outside_fixture.hpp"

namespace aam::cli {
namespace {

TEST_F(Outside, HoldsAnAnalysisToItsBaseline) {
  const std::string text = "(define (id x) x)\n(define a (id #t))\n(id #f)\n(if a 1 (list 2))\n";
  const std::string stored = folder / "baseline.json";
  const auto check = [&](const std::string& program, const char* allocator,
                         const char* flag = "--strict") {
    return aam({"check", "--property", "facts-match-baseline", "--alloc", allocator, "--baseline",
                stored, flag, file("p.scm", program)});
  };
  const auto says = [&](const char* part) { return out.find(part) != std::string::npos; };
  EXPECT_EQ(check(text, "1cfa"), 2);
  EXPECT_EQ(check(text, "1cfa", "--update-baseline"), 0);
  EXPECT_EQ(check(text, "1cfa"), 0);
  EXPECT_FALSE(says("precise at")) << out;
  EXPECT_EQ(check("; moved\n1\n" + text, "1cfa"), 0);
  EXPECT_FALSE(says("precise at")) << out;
  EXPECT_EQ(check("; moved\n1\n" + text, "0cfa"), 1);
  EXPECT_TRUE(says("less precise at 4:9 a: was #t; now #f, #t")) << out;
  EXPECT_TRUE(says("less precise at 6:9 expression: was unreachable; now reachable")) << out;
  EXPECT_EQ(check(text, "0cfa", "--update-baseline"), 0);
  EXPECT_EQ(check(text, "1cfa"), 0);
  EXPECT_TRUE(says("more precise at 2:9 a: was #f, #t; now #t")) << out;

  const std::string later = "{\"kind\": \"aam-baseline\",\n \"format\": 2}";
  file("baseline.json", later);
  EXPECT_EQ(check(text, "0cfa", "--update-baseline"), 2);
  EXPECT_NE(err.find("baseline.json:2:12: error: format is 2"), std::string::npos) << err;
  EXPECT_EQ(load_source(stored).text, later);
}

TEST_F(Outside, ExportsASuiteThatRunsWithoutUs) {
  const std::string suite = folder / "suite";
  file("sum.in", "4");
  ASSERT_EQ(aam({"export", "--json", "--cases", "6", "--out", suite,
                 file("sum.scm", "((λ (x) (+ x 1)) (read))"), file("open.scm", "(eq? 1 1)")}),
            0)
      << err;
  EXPECT_EQ(json()["programs"], 7);
  EXPECT_EQ(json()["left_out"].size(), 1U);
  EXPECT_EQ(load_source(suite + "/sum.out").text, "5\naam-done\n");
  const auto run = [&](const char* option, const std::string& tool) {
    const std::string printed =
        outside::run_process({"python3", suite + "/run.py", option, tool}, "", {0}).out;
    return printed.substr(printed.rfind('\n', printed.size() - 2) + 1);
  };
  EXPECT_EQ(run("--interpreter", kGuile), "7 passed, 0 failed, 0 inconclusive\n");
  EXPECT_EQ(run("--analyzer", kOurAnalyzer), "7 passed, 0 failed, 0 inconclusive\n");
  EXPECT_EQ(run("--interpreter", "cat"), "0 passed, 7 failed, 0 inconclusive\n");
  EXPECT_EQ(run("--analyzer", printing(R"({"result":[]})")),
            "0 passed, 7 failed, 0 inconclusive\n");
  EXPECT_EQ(aam({"export", "--out", folder}), 2);
}

TEST_F(Outside, ExportsWhatTheReferenceConfirmsAndNamesTheRest) {
  ASSERT_EQ(aam({"export", "--json", "--out", folder / "suite", file("short.scm", "(+ 1 2)"),
                 file("long.scm", "(do ((i 0 (+ i 1))) ((= i 20001) i))")}),
            0)
      << err;
  ASSERT_EQ(json()["unconfirmed"].size(), 1U) << out;
  EXPECT_EQ(json()["unconfirmed"][0]["name"], "long");
  const Json programs = Json::parse(load_source(folder / "suite/suite.json").text)["programs"];
  for (const Json& program : programs) EXPECT_EQ(program["confirmed"], program["name"] == "short");
  ASSERT_EQ(aam({"export", "--json", "--cases", "3", "--out", folder / "terms",
                 AAM_CORPUS "/limp/cesk.limp"}),
            0)
      << err;
  EXPECT_LT(json()["unconfirmed"].size(), json()["programs"]) << out;
}

TEST_F(Outside, HoldsAnAnalyzerToItsBaseline) {
  const std::vector<std::string> check = {"check",
                                          "--analyzer",
                                          kOurAnalyzer,
                                          "--baseline",
                                          folder / "baseline.json",
                                          "--json",
                                          file("p.scm", "(car '(1))")};
  std::vector update = check;
  update.emplace_back("--update-baseline");
  EXPECT_EQ(aam(update), 0) << err;
  EXPECT_EQ(aam(check), 0) << err;
  EXPECT_EQ(json()["checks"][0]["property"], "analyzer-covers-run");
  EXPECT_EQ(json()["passed"], 2);
}

TEST_F(Outside, DoesNotPassABaselineThatItCouldNotLineUp) {
  std::string text;
  for (int i = 0; i < 3'000; ++i) text += "(car '(1))\n";
  const auto check = [&](const std::string& program, const char* flag) {
    aam({"check", "--json", "--property", "facts-match-baseline", "--baseline",
         folder / "baseline.json", flag, file("p.scm", program)});
    return json()["checks"][0]["verdict"];
  };
  check(text + "0", "--update-baseline");
  EXPECT_EQ(check("1 " + text + "0", "--strict"), "pass");
  EXPECT_EQ(check("1 " + text + "(if #t 0)", "--strict"), "pass");
  std::string other;
  for (int i = 0; i < 3'000; ++i) other += "(cdr (cons 2 3))\n";
  EXPECT_EQ(check(other + "0", "--strict"), "inconclusive");
}

TEST_F(Outside, ShrinksWithTheInputBesideAProgram) {
  file("echo.in", "7");
  const std::string deaf =
      script("exec '" AAM_COMMAND "' run --stdin '" + file("8", "8") + "' \"$1\"");
  ASSERT_EQ(aam({"shrink", "--json", "--interpreter", deaf,
                 file("echo.scm", "(list 1 (+ 2 (read)))"), "--out", folder / "cases"}),
            1)
      << err;
  const std::string replay = json()["counterexamples"][0]["replay"];
  EXPECT_NE(replay.find("--stdin '" + (folder / "echo.in").string()), std::string::npos) << replay;
}

TEST_F(Outside, ExportsAgainWithoutHarmToTheSuite) {
  const fs::path suite = folder / "suite";
  const std::string program = file("p.scm", "(read-char) 1");
  file("p.in", "x");
  ASSERT_EQ(aam({"export", "--out", suite, program}), 0);
  ASSERT_TRUE(fs::exists(suite / "p.in"));
  const std::string index = load_source(suite / "suite.json").text;
  EXPECT_EQ(aam({"export", "--out", suite, folder / "missing.scm"}), 2);
  EXPECT_EQ(load_source(suite / "suite.json").text, index);
  fs::remove(folder / "p.in");
  EXPECT_EQ(aam({"export", "--out", suite, program}), 0);
  EXPECT_FALSE(fs::exists(suite / "p.in"));
}

TEST_F(Outside, ReadsClaimsAsTheExportedRunnerDoes) {
  const fs::path suite = folder / "suite";
  ASSERT_EQ(aam({"export", "--out", suite, file("p.scm", "(define p (list 1)) (car p)")}), 0);
  const std::string tool = printing(
      R"({"bindings":[{"name":"p","line":1,"column":9,"values":[{"kind":"pair","value":"x","line":null}]}]})");
  EXPECT_EQ(aam({"check", "--analyzer", tool, suite / "p.scm"}), 0) << out;
  EXPECT_EQ(outside::run_process({"python3", suite / "run.py", "--analyzer", tool}, "", {0}).out,
            "1 passed, 0 failed, 0 inconclusive\n");
}

}  // namespace
}  // namespace aam::cli
