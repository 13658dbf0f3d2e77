#include "aam/oracle/outside/process.hpp"

#include <gtest/gtest.h>

#include <csignal>
#include <fstream>
#include <thread>

namespace aam::outside {
namespace {

using Words = std::vector<std::string>;
using enum Finished::Ending;

Finished shell(const std::string& script, const ProcessLimits& limits = {.seconds = 0}) {
  return run_process({"sh", "-c", script}, "", limits);
}

// A signal takes a moment to arrive, and no one may be there to reap an orphan.
bool dies(const std::string& id) {
  for (int attempt = 0; attempt < 3000; ++attempt) {
    std::string field;
    std::ifstream("/proc/" + id + "/stat") >> field >> field >> field;
    if (field.empty() || field == "Z") return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  return false;
}

TEST(CommandTemplate, SplitsWordsAsAShellWould) {
  EXPECT_EQ(CommandTemplate(R"(a 'b c'd "e\"\n" f\ g '' --in={})").words_for("x"),
            (Words{"a", "b cd", R"(e"\n)", "f g", "", "--in=x"}));
  EXPECT_EQ(CommandTemplate("cat").words_for("-n"), (Words{"cat", "./-n"}));
  EXPECT_EQ(CommandTemplate("cat {}").words_for("a b; $(c) '{}"), (Words{"cat", "a b; $(c) '{}"}));
  for (const char* bad : {"", " ", "a 'b", "a \"b", "a {} | b", "a < {}"})
    EXPECT_THROW(CommandTemplate{bad}, std::invalid_argument) << bad;
}

TEST(Process, PassesMoreThanAPipeHoldsBothWays) {
  const std::string text(1'000'000, 'x');
  const Finished finished = run_process({"sh", "-c", "cat; echo oh >&2; exit 4"}, text, {0});
  EXPECT_EQ(finished.ending, kExited);
  EXPECT_EQ(finished.code, 4);
  EXPECT_TRUE(finished.out == text);
  EXPECT_EQ(finished.err, "oh\n");
  EXPECT_GT(finished.peak_memory_kb, 0U);
  EXPECT_TRUE(run_process({"true"}, text, {0}).succeeded());
}

TEST(Process, TellsEachEndingApart) {
  const Finished crashed = shell("kill -s USR1 $$");
  EXPECT_EQ(crashed.ending, kSignalled);
  EXPECT_EQ(crashed.code, SIGUSR1);
  EXPECT_EQ(shell("exec >&- 2>&-; sleep 999", {.seconds = 0.05}).ending, kTimedOut);
  EXPECT_EQ(shell("yes", {.seconds = 0, .output_bytes = 1000}).ending, kFlooded);
  EXPECT_EQ(shell("yes >&2", {.seconds = 0, .output_bytes = 1000}).ending, kFlooded);
  EXPECT_THROW(run_process({"/no/such/command"}), std::invalid_argument);
}

TEST(Process, EndsWhatTheChildLeftBehind) {
  const Finished finished = shell("sleep 999 & printf $!");
  ASSERT_TRUE(finished.succeeded());
  EXPECT_TRUE(dies(finished.out));
}

TEST(Process, SeesACrashThoughSigchldIsIgnored) {
  const auto before = std::signal(SIGCHLD, SIG_IGN);
  EXPECT_EQ(shell("kill -s USR1 $$").ending, kSignalled);
  std::signal(SIGCHLD, before);
}

Finished asked(const std::string& script) {
  return Server({"sh", "-c", script}).ask("question", {.seconds = 600});
}

TEST(Server, GivesAPipeAsInput) {
  const Finished finished = asked("head -n 1 /dev/stdin; echo aam-status 7; sleep 999");
  EXPECT_EQ(finished.out, "question\n") << finished.err;
  EXPECT_EQ(finished.code, 7);
}

TEST(Server, TellsEachEndingApart) {
  const Finished exited = asked("exec >&-; sleep 0.1; exit 3");
  EXPECT_EQ(exited.ending, kExited);
  EXPECT_EQ(exited.code, 3);
  const Finished crashed = asked("sleep 999 & kill -s USR1 $$");
  EXPECT_EQ(crashed.ending, kSignalled);
  EXPECT_EQ(crashed.code, SIGUSR1);
}

TEST(Server, ExchangesMoreThanAPipeHolds) {
  const std::string text(1'000'000, 'x');
  const auto is_all = [&](std::string_view out) { return out.size() == text.size(); };
  Server echo({"cat"});
  for (int turn = 0; turn < 2; ++turn) EXPECT_TRUE(echo.exchange(text, {0}, is_all).out == text);
  Server deaf({"true"});
  EXPECT_EQ(deaf.exchange(text, {0}, is_all).out, "");
  EXPECT_FALSE(deaf.is_alive());
}

TEST(ProcessDeathTest, DoesNotCountTimeSpentSuspended) {
  const auto suspended = [] {
    const std::string script = "kill -s STOP $PPID; sleep 2.1; kill -s CONT $PPID; sleep 0.1";
    std::_Exit(shell(script, {.seconds = 2}).succeeded() ? 0 : 1);
  };
  EXPECT_EXIT(suspended(), testing::ExitedWithCode(0), "");
}

TEST(ProcessDeathTest, EndsTheChildWhenTheCallerIsKilled) {
  const std::string note = testing::TempDir() + "aam-orphan-" + std::to_string(getpid());
  // The pause lets the caller tell its guard which group to watch.
  const std::string script = R"(sleep 999 & printf $! >"$1"; sleep 1; kill -s KILL $PPID; wait)";
  EXPECT_EXIT(run_process({"sh", "-c", script, "sh", note}, "", {0}),
              testing::KilledBySignal(SIGKILL), "");
  std::string id;
  std::ifstream(note) >> id;
  std::remove(note.c_str());
  ASSERT_NE(id, "");
  EXPECT_TRUE(dies(id));
}

}  // namespace
}  // namespace aam::outside
