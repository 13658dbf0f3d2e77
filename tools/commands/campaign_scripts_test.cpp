// What the scripts of examples/campaigns hand on. tools/test-slurm has a real cluster.
#include "aam/oracle/outside/process.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

class CampaignScripts : public Command {
 protected:
  // Runs the script where `program` only notes its arguments, and prints `answer`.
  std::string run(const std::string& program, const std::string& answer,
                  std::vector<std::string> words) {
    const std::string noter = "#!/bin/sh\nprintf '<%s>' \"$@\" >>\"$0.log\"; echo '" + answer + "'";
    fs::permissions(file(program, noter), fs::perms::owner_all);
    words[0] = AAM_EXAMPLES "/campaigns/" + words[0];
    words.insert(words.begin(), {"sh", "-c", R"(PATH=$0:$PATH PARALLEL_HOME=$0 "$@")", folder});
    const outside::Finished finished = outside::run_process(words, "", {0});
    EXPECT_TRUE(finished.succeeded()) << finished.err;
    out = finished.out;
    return load_source(folder / (program + ".log")).text;
  }
};

TEST_F(CampaignScripts, KeepTheOptionsFromGnuParallel) {
  const std::string tool = "x {} {.} {#} {/} {%} {1} {= $_=1 =} 'a b'\n$HOME";
  EXPECT_EQ(run("aam", "", {"with-parallel.sh", "{.}", "1", "--interpreter", tool, ":::"}),
            "<fuzz><--shard><1/1><--jobs><1><--out><{.}/shards><--interpreter><" + tool +
                "><:::><merge><{.}/shards><--out><{.}/merged>");
}

TEST_F(CampaignScripts, MergeOnTheClusterThatSlurmChose) {
  const std::string asked = run("sbatch", "41;north", {"with-slurm.sh", "out", "2"});
  EXPECT_NE(asked.find("<--dependency=afterany:41><--clusters=north>"), std::string::npos) << asked;
  EXPECT_EQ(out, "41\n");
}

}  // namespace
}  // namespace aam::cli
