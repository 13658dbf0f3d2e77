// No test here depends on how long anything takes.
#include "aam/oracle/outside/process.hpp"
#include "aam/tools/cli/command_fixture.hpp"
#include "aam/tools/reports/bench_results.hpp"

namespace aam::cli {
namespace {

class Benchmarks : public Command {
 protected:
  // Each run is the command again, in a process of its own.
  int bench(std::vector<std::string> words) {
    words.insert(words.begin(), {AAM_COMMAND, "bench", "--repeat=2"});
    const outside::Finished finished = outside::run_process(words, {}, {.seconds = 600});
    out = finished.out;
    err = finished.err;
    return finished.code;
  }

  std::string identity() {
    return file("id <&>.scm", "(define (id x) x) (define a (id 1)) (define b (id car)) (b a)");
  }
};

TEST_F(Benchmarks, ShowWhatContextBuys) {
  ASSERT_EQ(bench({"--json", "--machine=worklist", "--alloc=0cfa,m1", identity()}), 0) << err;
  const Json results = json()["results"];
  ASSERT_EQ(results.size(), 2U);
  EXPECT_EQ(results[0]["precision"], Json({{"bindings", 4},
                                           {"singleton_bindings", 1},
                                           {"calls", 3},
                                           {"resolved_calls", 3},
                                           {"possible_errors", 2}}));
  EXPECT_EQ(results[1]["subject"], "worklist m1");
  EXPECT_EQ(results[1]["precision"]["singleton_bindings"], 3);
  EXPECT_EQ(results[1]["precision"]["possible_errors"], 1);
  EXPECT_EQ(results[1]["runs_ms"].size(), 2U);
  EXPECT_GT(results[1]["peak_kb"], 0);
}

TEST_F(Benchmarks, ShowALimitAsABound) {
  ASSERT_EQ(bench({"--json", "--machine=deltas,worklist,ref-cek", "--max-states=30", identity()}),
            0)
      << err;
  EXPECT_EQ(json()["results"][0]["status"], "limit");
  EXPECT_FALSE(json()["results"][0].contains("precision"));
  EXPECT_TRUE(json()["results"][1]["speedup"].contains("at_least")) << out;
  EXPECT_EQ(json()["results"][2]["status"], "skipped");
  EXPECT_EQ(bench({"--machine=ref-cek", identity()}), 3);
}

TEST_F(Benchmarks, TakeAPeersOwnTime) {
  const auto with = [&](const std::string& peer, const std::string& pattern) {
    return bench(
        {"--json", "--machine=worklist", "--peer", peer, "--peer-time", pattern, identity()});
  };
  ASSERT_EQ(with("echo {} took 12.5 ms", "took ([0-9.]+)"), 0) << err;
  EXPECT_EQ(json()["results"][0]["median_ms"], 12.5);
  EXPECT_EQ(with("echo {}", "took ([0-9.]+)"), 1);
  EXPECT_EQ(json()["results"][0]["detail"], "nothing in its output matches --peer-time");
  EXPECT_EQ(with("false {}", "(1)"), 1);
  EXPECT_EQ(with(R"(sh -c 'printf "\033[2J" >&2; exit 1' {})", "(1)"), 1);
  EXPECT_EQ(json()["results"][0]["detail"].get<std::string>().find('\033'), std::string::npos);
  EXPECT_EQ(with("echo {}", "no group"), 2);
}

TEST_F(Benchmarks, GoOnPastABadFileAndKeepNamesAsText) {
  file("bad.scm", "(car");
  identity();
  const std::string plot = folder / "plot.svg";
  EXPECT_EQ(bench({"--machine=lazy,worklist", "--svg", plot, folder}), 2);
  EXPECT_NE(out.find("bad.scm:1:1: error:"), std::string::npos) << out;
  EXPECT_NE(out.find("1/4"), std::string::npos) << out;
  EXPECT_NE(load_source(plot).text.find("id &lt;&amp;&gt;.scm"), std::string::npos);
}

TEST(BenchResults, KeepBoundsThroughTheMean) {
  using reports::Timing;
  const Timing slow{.ms = {900, 400, 100}};
  const Timing fast{.ms = {3, 5}};
  const Timing stopped{.status = Timing::Status::kLimit, .ms = {1600}};
  EXPECT_EQ(slow.spread(), 400);
  reports::BenchResults results{{"a", "b"}, false, {{"x", {slow, fast}}, {"y", {stopped, fast}}}};
  const reports::Factor mean = results.geometric_mean(1).value();
  EXPECT_NEAR(mean.value, 200, 1e-9);
  EXPECT_EQ(mean.bound, reports::Factor::Bound::kAtLeast);
  results.rows.push_back({"z", {fast, stopped}});
  EXPECT_FALSE(results.geometric_mean(1));
}

}  // namespace
}  // namespace aam::cli
