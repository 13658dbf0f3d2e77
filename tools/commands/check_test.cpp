// What aam check says of a file, and guided campaigns.
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

class Check : public Command {
 protected:
  Json answers(const std::string& program, std::vector<std::string> more = {}) {
    more.insert(more.begin(),
                {"check", "--json", "--property", "run-*", "--property", "worklist-[ic]*", "-"});
    aam(more, program);
    return json()["files"][0];
  }
  std::string advice(const std::string& program) {
    aam({"check", "--property", "run-matches-cek", "-"}, program);
    return out;
  }
};

TEST_F(Check, AnswersThreeQuestions) {
  const Json file = answers("(define (f x) (if x 1 (car x))) (f #t)");
  for (const char* question : {"runs", "sound", "exact"}) EXPECT_EQ(file[question], "pass");
  EXPECT_EQ(file["ended"], "value");
  EXPECT_EQ(file["reached_share"],
            file["reached"].get<double>() / file["expressions"].get<double>());
  EXPECT_EQ(answers("(car 0)")["ended"], "error");
}

TEST_F(Check, DecidesTheAnalysisOfAProgramThatNeverEnds) {
  const Json file = answers("(let again ((n 0)) (again (+ n 1)))", {"--fuel", "100000"});
  EXPECT_EQ(file["runs"], "inconclusive");
  EXPECT_EQ(file["sound"], "pass");
  EXPECT_EQ(file["exact"], "pass");
  EXPECT_EQ(file["ended"], "limit");
}

TEST_F(Check, CarriesALongRunPastTheReference) {
  EXPECT_EQ(answers("(do ((i 0 (+ i 1)) (xs '() (cons i xs))) ((= i 100000) (length xs)))")["runs"],
            "pass");
  const auto is_cut = [](const Json& check) {
    return check["property"] == "run-matches-reference" && check["verdict"] == "inconclusive";
  };
  EXPECT_TRUE(std::ranges::any_of(Json(json()["checks"]), is_cut)) << out;
}

TEST_F(Check, SaysWhatWouldTakeARunFurther) {
  for (const auto& [program, help] :
       {std::pair("(+ 1 (read))", "--stdin"),
        {"(open-input-file \"x\")", "--files"},
        {"(missing)", "1:2: missing is not defined"},
        {"(define (f) (list 1 2 3 4))", "never reaches the code at 1:13"}})
    EXPECT_NE(advice(program).find(help), std::string::npos) << out;
  aam({"check", "--fuel", "5000", "--property", "run-matches-cek", "-"}, "(let again () (again))");
  EXPECT_NE(out.find("try --property run-matches-cek --alloc fresh --fuel"), std::string::npos)
      << out;
}

TEST_F(Check, FollowsASpecificationToTheEndOfEachRun) {
  const auto verdict = [&](const std::string& spec, const char* fuel) {
    aam({"check", "--json", "--property", "limp-abstract-matches-concrete", "--fuel", fuel, spec});
    return json()["checks"][0]["verdict"];
  };
  EXPECT_EQ(verdict(AAM_CORPUS "/limp/long-run.limp", "200"), "inconclusive");
  EXPECT_EQ(verdict(AAM_CORPUS "/limp/long-run.limp", "2000"), "pass");
}

TEST_F(Check, CountsBoundedPassesApart) {
  std::string nested = "(λ (z) z)";
  for (int i = 0; i < 14; ++i) nested.insert(0, "((λ (x) x) ").append(")");
  aam({"check", "--json", "--property", "context-irrelevance", "--alloc", "0cfa", "-"}, nested);
  EXPECT_EQ(json()["bounded"], 1);
}

TEST_F(Check, AGuidedCampaignKeepsResumesAndMergesItsInputs) {
  const auto kept_in = [&](const std::string& name) {
    return Json::parse(
        load_source(fs::directory_iterator(folder / name)->path()).text)["tested"][0]["kept"];
  };
  const auto fuzz = [&](const char* cases, const char* shard, const char* name) {
    return aam({"fuzz", "--guided", "--property", "unwidened-matches-reference", "--cases", cases,
                "--shard", shard, "--out", folder / name});
  };
  ASSERT_EQ(fuzz("40", "1/2", "one"), 0) << out;
  const Json first = kept_in("one");
  ASSERT_GT(first.size(), 0U);
  ASSERT_EQ(fuzz("120", "1/2", "one"), 0);
  EXPECT_EQ(kept_in("one")[0], first[0]);
  ASSERT_EQ(fuzz("120", "2/2", "two"), 0);
  ASSERT_EQ(aam({"merge", "--out", folder / "both", folder / "one", folder / "two"}), 0) << err;
  EXPECT_EQ(kept_in("both").size(), kept_in("one").size() + kept_in("two").size());
}

}  // namespace
}  // namespace aam::cli
