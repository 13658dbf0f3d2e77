// Campaigns that are resumed, split, joined and cut short, and the reports of them.
#include <fmt/core.h>

#include "aam/oracle/outside/process.hpp"
#include "aam/properties/engine/shard.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

using Words = std::vector<std::string>;

class Campaigns : public Command {
 protected:
  // Of an analyzer that crashes on `cons`, after running `prologue`.
  Words campaign(const std::string& name, Words more, const std::string& prologue = "") {
    const std::string tool = file("tool.sh", prologue +
                                                 "\ngrep -q cons \"$1\" && kill -s USR1 $$\n"
                                                 R"(echo '{"result":[{"kind":"any"}]}')");
    more.insert(more.begin(), {"fuzz", "--json", "--analyzer", "sh '" + tool + "' {}", "--size",
                               "30", "--out", folder / name});
    return more;
  }

  // Without what depends on the time or the folder.
  static Json gist(Json report) {
    report.erase("stats");
    for (Json& found : report["counterexamples"]) found["file"] = found["replay"] = nullptr;
    return report;
  }
  Json gist_of(const Words& arguments) {
    aam(arguments);
    return gist(json());
  }

  std::map<std::string, std::string> contents(const std::string& name) const {
    std::map<std::string, std::string> all;
    for (const auto& entry : fs::directory_iterator(folder / name))
      all[entry.path().filename()] = load_source(entry.path()).text;
    return all;
  }

  static outside::Finished in_a_shell(const std::string& script, Words words) {
    const std::string path = fs::path(AAM_COMMAND).parent_path();
    words.insert(words.begin(), {"sh", "-c", "PATH=$0:$PATH; " + script, path});
    return outside::run_process(words, "", {0});
  }
};

TEST(Shards, ShareOutEachCaseOnce) {
  for (const std::uint64_t count : {1U, 3U, 8U, 50U}) {
    std::vector<int> times(37);
    for (properties::Shard shard{1, count}; shard.number <= count; ++shard.number) {
      for (std::uint64_t nth = 0; nth < shard.share_of(times.size()); ++nth)
        ++times.at(shard.case_at(nth));
    }
    EXPECT_EQ(times, std::vector(37, 1));
  }
}

TEST_F(Campaigns, MergeIntoWhatOneRunGives) {
  const Json whole = gist_of(campaign("whole", {"--cases", "40"}));
  ASSERT_GT(whole["failed"], 1);
  for (const char* shard : {"1/3", "2/3"})
    aam(campaign("parts", {"--cases", "40", "--shard", shard}));
  aam({"merge", folder / "parts"});
  EXPECT_NE(err.find("1 of the 3 shards is missing: 3"), std::string::npos) << err;
  aam(campaign("last", {"--cases", "40", "--shard", "3/3"}));
  EXPECT_EQ(gist_of({"merge", "--json", folder / "last", folder / "parts", folder / "last", "--out",
                     folder / "merged"}),
            whole);
  EXPECT_EQ(contents("merged"), contents("whole"));

  aam(campaign("other", {"--cases", "1", "--shard", "3/3", "--seed", "9"}));
  EXPECT_EQ(aam({"merge", folder / "parts", folder / "other"}), 2);
  EXPECT_EQ(aam({"merge", folder / "parts", folder / "whole"}), 2);
  for (const char* bad : {"4/3", "1/0", "1", "a/b", "-1/2", "1/2x"})
    EXPECT_EQ(aam({"fuzz", "--shard", bad}), 2) << bad;
}

TEST_F(Campaigns, ResumeAfterAnySignal) {
  const Json whole = gist_of(campaign("whole", {"--cases", "30"}));
  for (const std::string signal : {"INT", "TERM", "KILL"}) {
    // Once a case is saved, the tool signals aam.
    const std::string prologue = fmt::format(
        R"(ls '{0}' 2>/dev/null | grep -q 'scm$' && mkdir "$0.{1}" && kill -s {1} $PPID)",
        (folder / signal).string(), signal);
    const auto cut = in_a_shell(R"(exec aam "$@")",
                                campaign(signal, {"--cases", "30", "--jobs", "1"}, prologue));
    EXPECT_EQ(cut.ending == outside::Finished::Ending::kSignalled, signal == "KILL") << cut.err;
    const Json saved = gist_of({"merge", "--json", folder / signal});
    EXPECT_EQ(saved["counterexamples"].size(), 1U);
    EXPECT_LT(saved["checks"][0]["cases"], 30);
    EXPECT_EQ(gist_of(campaign(signal, {"--cases", "30"})), whole);
    EXPECT_NE(err.find("resuming"), std::string::npos);
    EXPECT_EQ(contents(signal), contents("whole"));
  }
}

TEST_F(Campaigns, LoseNothingWhenTheDiskTakesNoMore) {
  const Json whole = gist_of(campaign("whole", {"--cases", "30"}));
  aam(campaign("full", {"--cases", "1"}));
  const auto full =
      in_a_shell(R"(ulimit -f 1; exec aam "$@")", campaign("full", {"--cases", "30"}));
  EXPECT_EQ(full.code, 1);
  EXPECT_NE(full.err.find("cannot write"), std::string::npos) << full.err;
  EXPECT_EQ(gist(Json::parse(full.out)), whole);
  EXPECT_EQ(gist_of(campaign("full", {"--cases", "30"})), whole);
  EXPECT_EQ(contents("full"), contents("whole"));
  EXPECT_EQ(in_a_shell(R"(ulimit -f 0; exec aam "$@")",
                       {"fuzz", "--property", "worklist-covers-run", "--out", folder / "none"})
                .code,
            3);
}

TEST_F(Campaigns, ReportTheirFindingsWhenNoProgramCanBeHandedOver) {
  // Once a case is saved, the tool takes away the folder for scratch files.
  const std::string prologue =
      "ls '" + (folder / "out").string() + R"(' | grep -q 'scm$' && rm -r "$TMPDIR")";
  Words words = campaign("out", {"--cases", "30", "--jobs", "1"}, prologue);
  words.insert(words.begin(), folder / "scratch");
  const auto cut = in_a_shell(R"(export TMPDIR="$1"; mkdir "$1"; shift; exec aam "$@")", words);
  EXPECT_EQ(cut.code, 1);
  EXPECT_NE(cut.err.find("aam: error: "), std::string::npos) << cut.err;
  EXPECT_EQ(Json::parse(cut.out)["counterexamples"].size(), 1U) << cut.out;
}

TEST_F(Campaigns, StopEveryPropertyAtTheFirstFailureOfAny) {
  EXPECT_EQ(aam({"fuzz", "--interpreter", "true {}", "--cases", "30", "--until-failure", "--json",
                 "--out", (folder / "out").string()}),
            1);
  const Json report = Json::parse(out);
  EXPECT_EQ(report["failed"], 1);
  EXPECT_EQ(report["checks"].at(1)["cases"], 0);
}

TEST_F(Campaigns, ShareOutTheirTimeAndCanBeExtendedToEqualCounts) {
  const auto fuzz = [&](const char* limit, const std::string& value, const char* name) {
    return gist_of({"fuzz", "--json", "--property", "print-*", "--property", "abstract-delta-dec*",
                    "--jobs", "2", limit, value, "--out", folder / name});
  };
  const Json timed = fuzz("--time", "0.1", "timed")["checks"];
  const std::string most = std::max(timed[0]["cases"], timed[1]["cases"]).dump();
  EXPECT_EQ(fuzz("--cases", most, "timed"), fuzz("--cases", most, "counted"));
}

TEST_F(Campaigns, StopAtTheFirstFailureOnlyIfAskedTo) {
  EXPECT_EQ(gist_of(campaign("out", {"--cases", "30", "--fail-fast"}))["failed"], 1);
  EXPECT_GT(gist_of(campaign("out", {"--cases", "30"}))["failed"], 1);
}

TEST_F(Campaigns, SayWhenTheToolHasBeenFixed) {
  const Words options = {"--cases", "30", "--fail-fast"};
  for (int sitting = 0; sitting < 2; ++sitting) EXPECT_EQ(aam(campaign("out", options)), 1);
  EXPECT_EQ(err.find("no longer fails"), std::string::npos) << err;
  aam(campaign("out", options, "grep() { false; }"));
  EXPECT_NE(err.find("no longer fails"), std::string::npos) << err;
}

TEST_F(Campaigns, KeepADamagedFileAsItIs) {
  aam(campaign("out", {"--cases", "1"}));
  const std::string name = contents("out").rbegin()->first;
  file("out/" + name, "{\"format\": 1,\n \"kind\": \"aam-camp");
  EXPECT_EQ(aam(campaign("out", {"--cases", "2"})), 2);
  EXPECT_NE(err.find(name + ":2:19: error: this is not JSON"), std::string::npos) << err;
  EXPECT_TRUE(contents("out")[name].ends_with("camp"));
}

TEST_F(Campaigns, RunUnderParallelAndAsAJobArray) {
  Words options = campaign("whole", {"--cases", "12"});
  aam(options);
  options = {options[2], options[3], options[4], options[5], "--cases", "12"};
  options.insert(options.begin(), {AAM_EXAMPLES "/campaigns", folder});
  const auto ran = in_a_shell(R"(scripts=$1 out=$2; shift 2; export PARALLEL_HOME="$out"
      "$scripts/with-parallel.sh" "$out/parallel" 3 "$@"
      for i in 1 2; do SLURM_ARRAY_TASK_ID=$i "$scripts/with-slurm.sh" "$out/slurm" 2 "$@"; done
      aam merge "$out/slurm/shards" --out "$out/slurm/merged")",
                              options);
  EXPECT_EQ(contents("parallel/merged"), contents("whole")) << ran.err;
  EXPECT_EQ(contents("slurm/merged"), contents("whole")) << ran.err;
}

TEST_F(Campaigns, MergeNeitherOverstatesNorUndoesProgress) {
  const auto fuzz = [&](const char* cases, const char* name) {
    return aam(
        {"fuzz", "--property", "worklist-covers-run", "--cases", cases, "--out", folder / name});
  };
  fuzz("4", "part");
  ASSERT_EQ(aam({"merge", folder / "part", "--out", folder / "whole"}), 0);
  fuzz("9", "whole");
  const auto longer = contents("whole");
  EXPECT_EQ(aam({"merge", folder / "part", "--out", folder / "whole"}), 0);
  EXPECT_EQ(contents("whole"), longer);

  const auto [name, text] = *contents("part").begin();
  Json unfinished = Json::parse(text);
  unfinished["cases"] = 5;
  EXPECT_EQ(aam({"merge", file("part/" + name, unfinished.dump())}), 3);
  EXPECT_NE(err.find("shard 1 has not reached --cases"), std::string::npos) << err;
}

}  // namespace
}  // namespace aam::cli
