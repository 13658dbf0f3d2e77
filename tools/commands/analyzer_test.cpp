// What an --analyzer may claim of numbers and expressions, its order, and --refines.
#include <fmt/core.h>

#include "aam/tools/cli/outside_fixture.hpp"

namespace aam::cli {
namespace {

class AnalyzerClaims : public Outside {
 protected:
  std::string saying(const std::string& claims) {
    return "sh -c 'cat \"$0\"' '" + file(std::to_string(++files_) + ".json", claims) + "'";
  }
  // "pass", or the symptom of a failure.
  std::string outcome(const std::string& claims, const std::string& program,
                      const std::vector<std::string>& more = {}) {
    const Json check = only_check("--analyzer", saying(claims), program, more);
    detail = check["detail"];
    return check.value("symptom", check["verdict"].get<std::string>());
  }
  bool detail_has(const char* part) const { return detail.find(part) != std::string::npos; }

  static std::string result_is(const std::string& members) {
    return R"({"result": [{"kind": "number", )" + members + "}]}";
  }

  std::string detail;

 private:
  int files_ = 0;
};

TEST_F(AnalyzerClaims, BoundsAndClasses) {
  const std::string huge = '1' + std::string(400, '0');
  for (const auto& [program, members, is_true] :
       std::vector<std::tuple<std::string, std::string, bool>>{
           {"5", R"("min": 5, "max": 5)", true},
           {"5", R"("min": 100, "max": 200)", false},
           {"5", R"("max": 4.5)", false},
           {"5", R"("min": -Infinity, "max": "+inf.0")", true},
           {"5", R"("value": "5", "min": 6)", false},
           {"1/3", R"("min": "1/3", "max": 0.5)", true},
           {"(/ 1. 10)", R"("min": 0.1, "max": 0.1)", true},
           {"(expt 10 23)", R"("min": 1e23, "max": 1e23)", true},
           {"(+ (expt 2 53) 1)", R"("max": 9007199254740992.0)", false},
           {"(+ (expt 2 64) 1)", R"("max": 18446744073709551616)", false},
           {"(expt 10 400)", R"("max": )" + huge, true},
           {"(+ (expt 10 400) 1)", R"("max": )" + huge, false},
           {"(sqrt -1.)", R"("min": 0)", false},
           {"(/ 0. 0.)", R"("min": 0)", false},
           {"-3", R"("modulus": 4, "remainder": 1)", true},
           {"-3", R"("modulus": 4, "remainder": 3)", false},
           {"5.", R"("modulus": 4, "remainder": -3)", true},
           {"1/2", R"("modulus": 1)", false},
           {"7", R"("modulus": 0, "remainder": 7)", true},
           {"8", R"("modulus": 0, "remainder": 7)", false}}) {
    EXPECT_EQ(outcome(result_is(members), program), is_true ? "pass" : "unsound")
        << program << members << detail;
  }
  for (const char* bad : {R"("min": "five")", R"("max": NaN)", R"("min": [])", R"("remainder": 1)",
                          R"("modulus": 4)", R"("modulus": 1.5, "remainder": 0)"})
    EXPECT_EQ(outcome(result_is(bad), "5"), "nonsense") << bad;
}

TEST_F(AnalyzerClaims, EveryValueOfTheRunCounts) {
  const auto up_to = [](int most) {
    return fmt::format(R"({{"bindings": [{{"name": "i", "line": 1, "column": 7, "values": )"
                       R"([{{"kind": "number", "min": 0, "max": {}}}]}}]}})",
                       most);
  };
  const std::string loop = "(do ((i 0 (+ i 1))) ((= i 20000)))";
  EXPECT_EQ(outcome(up_to(20'000), loop), "pass");
  EXPECT_EQ(outcome(up_to(19'999), loop), "unsound");
  EXPECT_EQ(detail.substr(0, detail.find('\n')),
            "unsound at 1:7 i: the run has 20000, but the analyzer has a number from 0 to 19999");
}

TEST_F(AnalyzerClaims, ExpressionsAndCertainErrors) {
  const std::string program = "(define (f x) (begin (* x 2)))\n(f 1)\n(f 4)\n(car (f 0))";
  for (const int column : {15, 22}) {
    const auto up_to = [&](int most) {
      return fmt::format(R"({{"expressions": [{{"line": 1, "column": {}, "values": )"
                         R"([{{"kind": "number", "max": {}}}]}}]}})",
                         column, most);
    };
    EXPECT_EQ(outcome(up_to(8), program), "pass");
    EXPECT_EQ(outcome(up_to(7), program), "unsound");
  }
  const std::string real = R"({"line": 4, "column": 1, "rank": "certain"})";
  EXPECT_EQ(outcome(R"({"errors": [)" + real + "]}", program), "pass");
  EXPECT_EQ(
      outcome(R"({"errors": [{"line": 4, "column": 6, "rank": "certain"},)" + real + "]}", program),
      "unsound");
  EXPECT_TRUE(detail_has("the run gets 0 from it")) << detail;
}

TEST_F(AnalyzerClaims, SaysWhatWentUnchecked) {
  const std::string claims = R"({"heap": 1, "result": [{"kind": "any", "min": 9}]})";
  EXPECT_EQ(aam({"check", "--analyzer", saying(claims), "-"}, "5"), 0);
  EXPECT_NE(out.find("heap, result[].min went unchecked"), std::string::npos) << out;
  EXPECT_EQ(outcome(result_is(R"("odd": true)"), "5"), "pass");
  EXPECT_TRUE(detail_has("result[].odd went unchecked")) << detail;
  EXPECT_EQ(only_check("--analyzer", kOurAnalyzer, "(car (list (car 5)))")["detail"]
                .get<std::string>()
                .find("unchecked"),
            std::string::npos);
}

TEST_F(AnalyzerClaims, BlamesTheAdapterForAFactWithNoPlace) {
  for (const auto& [line, column, cause] : {std::tuple(1, 19, "columns are counted from 0"),
                                            {0, 20, "lines are counted from 0"},
                                            {1, 23, "in bytes"},
                                            {1, 26, "that is a use of the variable"}}) {
    EXPECT_EQ(outcome(fmt::format(R"({{"bindings": [{{"name": "x", "line": {}, "column": {}, )"
                                  R"("values": [{{"kind": "any"}}]}}]}})",
                                  line, column),
                      "#| λλλ |#   (let ((x 5)) x)"),
              "misplaced");
    EXPECT_TRUE(detail_has(cause) && detail_has("The nearest is 1:20")) << detail;
  }
}

TEST_F(AnalyzerClaims, FollowsTheOrderOfOperands) {
  const std::string program = "(let ((x 1)) (+ (begin (set! x 5) 0) x))";
  const auto in = [&](const char* order, const char* members) {
    return outcome(result_is(members), program, {"--order", order});
  };
  EXPECT_EQ(in("left-to-right", R"("min": 5)"), "pass");
  EXPECT_EQ(in("right-to-left", R"("min": 5)"), "unsound");
  EXPECT_EQ(in("right-to-left", R"("max": 1)"), "pass");
  EXPECT_EQ(in("any", R"("max": 1)"), "unsound");
  EXPECT_EQ(in("any", R"("min": 5)"), "unsound");
  EXPECT_EQ(in("any", R"("min": 1, "max": 5)"), "pass");
  EXPECT_EQ(outcome(result_is(R"("max": 1)"), program), "unsound");
  EXPECT_TRUE(detail_has("say --order right-to-left")) << detail;

  for (const auto& [form, value, wanted] : {std::tuple("let", 1, "pass"),
                                            {"let", 5, "pass"},
                                            {"let f", 1, "pass"},
                                            {"let*", 1, "unsound"}}) {
    EXPECT_EQ(outcome(result_is(fmt::format(R"("value": "{}")", value)),
                      fmt::format("(define x 1) ({} ((a (set! x 5)) (b x)) b)", form),
                      {"--order", "right-to-left"}),
              wanted)
        << form;
  }
}

TEST_F(AnalyzerClaims, ComparesThePrecisionOfTwoAnalyzers) {
  const auto refines = [&](const std::string& newer, const std::string& older) {
    return outcome(result_is(newer), "(+ 2 3)",
                   {"--property", "analyzer-refines-other", "--refines", saying(result_is(older))});
  };
  const std::string also = R"(}, {"kind": "number", )";
  EXPECT_EQ(refines(R"("min": 1, "max": 9)", R"("min": 0)"), "pass");
  EXPECT_EQ(refines(R"("min": 5, "max": 5)", R"("value": "5")"), "pass");
  EXPECT_EQ(refines(R"("min": 0, "max": 9)", R"("max": 6)" + also + R"("min": 6)"), "pass");
  EXPECT_EQ(refines(R"("min": 0, "max": 9)", R"("max": 5)" + also + R"("min": 6)"), "less-precise");
  EXPECT_EQ(refines(R"("min": 0, "max": 8, "modulus": 4, "remainder": 1)",
                    R"("value": "1")" + also + R"("value": "5")"),
            "pass");
  EXPECT_EQ(refines(R"("modulus": 4, "remainder": 1)", R"("modulus": 2, "remainder": 1)"), "pass");
  EXPECT_EQ(refines(R"("modulus": 2, "remainder": 1)", R"("modulus": 4, "remainder": 1)"),
            "less-precise");
  EXPECT_TRUE(detail_has("the analyzer has 1 mod 2; the other has 1 mod 4")) << detail;

  const std::string twice = file("twice.scm", "(define (id x) x) (display 0) (id 1) (id 2)");
  ASSERT_EQ(aam({"shrink", "--json", "--analyzer", kOurAnalyzer, "--refines",
                 kOurAnalyzer + " --alloc 1cfa", "--supports", "r5rs", twice}),
            1);
  EXPECT_EQ(json()["counterexamples"][0]["program"].get<std::string>().find("display"),
            std::string::npos);
}

TEST_F(AnalyzerClaims, ListsTheLessPrecisePlacesAndKeepsBoundsInABaseline) {
  EXPECT_EQ(outcome(result_is(R"("min": 0)"), "5", {"--verbose"}), "pass");
  EXPECT_TRUE(detail_has("less precise at the result: the analyzer has a number from 0 up"));
  const auto against_baseline = [&](const char* members, std::vector<std::string> more) {
    more.insert(more.begin(), {"check", "--analyzer", saying(result_is(members)), "--baseline",
                               folder / "facts.json", file("five.scm", "5")});
    return aam(more);
  };
  ASSERT_EQ(against_baseline(R"("min": 1)", {"--update-baseline"}), 0);
  EXPECT_EQ(against_baseline(R"("min": 1)", {}), 0);
  EXPECT_EQ(against_baseline(R"("min": 0)", {}), 1);
}

}  // namespace
}  // namespace aam::cli
