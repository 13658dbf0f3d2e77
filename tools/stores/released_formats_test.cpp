// What the first release stored still opens. The samples in corpus/stored are as it wrote them.
#include "aam/oracle/outside/process.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

class FirstRelease : public Command {
 protected:
  static std::string sample(const std::string& name) { return AAM_CORPUS "/stored/" + name; }

  // Fields and the items of lists may be added, and none may change.
  static bool extends(const Json& now, const Json& old) {
    if (!old.is_structured()) return now == old;
    return std::ranges::all_of(old.items(), [&](const auto& part) {
      if (old.is_array())
        return std::ranges::any_of(now,
                                   [&](const Json& one) { return extends(one, part.value()); });
      return now.contains(part.key()) && extends(now[part.key()], part.value());
    });
  }
};

TEST_F(FirstRelease, ReportsKeepTheirFields) {
  Json analysis = Json::parse(load_source(sample("analysis.json")).text);
  analysis.erase("stats");
  ASSERT_EQ(aam({"analyze", "--json", sample("programs/tally.scm")}), 0);
  EXPECT_TRUE(extends(json(), analysis)) << out;

  Json check = Json::parse(load_source(sample("check.json")).text);
  check.erase("passed");
  for (const char* list : {"checks", "files"}) {
    for (Json& item : check[list]) item["file"] = sample(item["file"]);
  }
  ASSERT_EQ(
      aam({"check", "--json", "--property", "worklist-*", "--alloc", "0cfa", sample("programs")}),
      0);
  EXPECT_TRUE(extends(json(), check)) << out;
}

TEST_F(FirstRelease, CampaignsMergeAndResume) {
  fs::copy(sample("campaign-a7e65e2eab79-1of1.json"), folder);
  ASSERT_EQ(aam({"merge", "--json", folder}), 0);
  EXPECT_EQ(json()["passed"], 3);
  ASSERT_EQ(
      aam({"fuzz", "--json", "--property", "worklist-covers-run", "--cases", "1", "--out", folder}),
      0);
  EXPECT_EQ(json()["passed"], 3);
}

TEST_F(FirstRelease, ACampaignOfEveryPropertyResumes) {
  fs::copy(sample("default-campaign"), folder);
  EXPECT_EQ(aam({"fuzz", "--cases", "1", "--out", folder}), 0);
  EXPECT_NE(err.find("resuming from"), std::string::npos) << err;
  EXPECT_EQ(aam({"merge", folder}), 0) << err;
}

TEST_F(FirstRelease, ACampaignOfTheSecondReleaseResumes) {
  fs::copy(sample("laws-campaign"), folder);
  EXPECT_EQ(aam({"fuzz", "--json", "--property", "*-laws", "--cases", "3", "--out", folder}), 0);
  EXPECT_NE(err.find("resuming from"), std::string::npos) << err;
  EXPECT_EQ(aam({"merge", folder}), 0) << err;
}

TEST_F(FirstRelease, SavedCasesReplay) {
  const std::string empty = file("empty.json", R"({"format": 1, "result": []})");
  EXPECT_EQ(aam({"check", "--analyzer", "sh -c 'cat \"$0\"' '" + empty + "'", sample("case.scm")}),
            1);
  EXPECT_NE(out.find("unsound at the result"), std::string::npos) << out;
}

TEST_F(FirstRelease, BaselinesHold) {
  EXPECT_EQ(aam({"check", "--baseline", sample("baseline.json"), "--property",
                 "facts-match-baseline", "--strict", sample("programs")}),
            0)
      << out << err;
}

TEST_F(FirstRelease, SuitesRun) {
  const outside::Finished finished = outside::run_process(
      {"python3", sample("suite/run.py"), "--interpreter", "'" AAM_COMMAND "' run {}"}, {}, {});
  EXPECT_TRUE(finished.succeeded()) << finished.out << finished.err;
}

TEST_F(FirstRelease, SpecificationsEndAsTheyExpect) {
  EXPECT_EQ(aam({"check", "--property", "limp-examples-end-as-expected", "--strict",
                 sample("weak-cache.limp")}),
            0)
      << out << err;
}

}  // namespace
}  // namespace aam::cli
