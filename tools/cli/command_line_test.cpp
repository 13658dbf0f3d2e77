#include "aam/tools/cli/command_line.hpp"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "aam/tools/reports/json.hpp"

namespace aam::cli {
namespace {

namespace fs = std::filesystem;
using reports::Json;

class Command : public testing::Test {
 protected:
  void SetUp() override {
    std::string pattern = testing::TempDir() + "aam é XXXXXX";
    folder = mkdtemp(pattern.data());
  }
  void TearDown() override { fs::remove_all(folder); }

  int aam(const std::vector<std::string>& arguments, const std::string& input = "") {
    std::istringstream in(input);
    std::ostringstream printed;
    std::ostringstream complained;
    const int code = run_command_line(arguments, {in, printed, complained});
    out = printed.str();
    err = complained.str();
    return code;
  }

  std::string file(const std::string& name, const std::string& text) {
    std::ofstream(folder / name) << text;
    return folder / name;
  }

  Json json() const { return Json::parse(out); }

  fs::path folder;
  std::string out;
  std::string err;
};

TEST_F(Command, RunsAProgram) {
  EXPECT_EQ(aam({"run", "--print-value", "-"}, "(display \"hi\") '(1 \"2\")"), 0);
  EXPECT_EQ(out, "hi\n(1 \"2\")\n");
  EXPECT_EQ(aam({"run", "--json", "-"}, "(display \"\\\"\") '(1 2)"), 0);
  EXPECT_EQ(json(),
            Json::parse(R"j({"format":1,"status":"value","value":"(1 2)","output":"\""})j"));
  EXPECT_EQ(
      aam({"run", "--print-value", file("sum.scm", "(list (read) (read) (read))")}, "1 (2\n3)"), 0);
  EXPECT_EQ(out, "(1 (2 3) #<eof>)\n");
}

TEST_F(Command, GivesEachEndingItsExitCode) {
  EXPECT_EQ(aam({"run", "-"}, "(car 5)"), 1);
  EXPECT_EQ(err, "<stdin>:1:1: error: car: expected a pair, but got 5\n  (car 5)\n  ^\n");
  EXPECT_EQ(aam({"run", "-"}, "(if #f (oops))"), 0);
  EXPECT_TRUE(err.starts_with("<stdin>:1:9: warning: oops is never defined"));
  EXPECT_EQ(aam({"run", "--json", "-"}, "(car"), 2);
  EXPECT_EQ(json()["error"]["column"], 1);
  EXPECT_EQ(aam({"run", "missing.scm"}), 2);
  EXPECT_EQ(err, "missing.scm:1:1: error: cannot read the file: No such file or directory\n");
  EXPECT_EQ(aam({"run", "--json", "--fuel", "9", "-"}, "(do () (#f))"), 3);
  EXPECT_EQ(json()["status"], "limit");
  EXPECT_EQ(aam({"run", "--timeout", "0.01", "-"}, "(do () (#f))"), 3);
  EXPECT_EQ(aam({"analyze", "--json", "--max-states", "1", "-"}, "(+ 1 2)"), 3);
  EXPECT_EQ(json()["complete"], false);
}

TEST_F(Command, RefusesBadUsage) {
  for (const auto& arguments :
       std::vector<std::vector<std::string>>{{},
                                             {"bogus"},
                                             {"run"},
                                             {"run", folder},
                                             {"list", "things"},
                                             {"run", "--fuel", "-1", "-"},
                                             {"analyze", "--alloc", "hash:0:1", "-"},
                                             {"analyze", "--machine", "none", "-"},
                                             {"run", "--machine", "ref-whole-space", "-"},
                                             {"check", "--property", "none*", "-"}}) {
    EXPECT_EQ(aam(arguments), 2) << testing::PrintToString(arguments);
    EXPECT_NE(err, "");
  }
}

TEST_F(Command, KeepsAProgramAwayFromRealFiles) {
  fs::create_directory(folder / "data");
  file("data/in", "(a)");
  file("secret", "(b)");
  const std::string data = folder / "data";
  EXPECT_EQ(
      aam({"run", "--print-value", "--files", data, "-"}, R"((call-with-input-file "in" read))"),
      0);
  EXPECT_EQ(out, "(a)\n");
  EXPECT_EQ(aam({"run", "--files", data, "-"}, R"((open-input-file "../secret"))"), 1);
  const std::string writer = R"((call-with-output-file "out" newline))";
  EXPECT_EQ(aam({"run", "--files", data, "-"}, writer), 0);
  EXPECT_FALSE(fs::exists(folder / "data/out"));
  EXPECT_EQ(aam({"run", "--allow-write", "--files", data, "-"}, writer), 0);
  EXPECT_EQ(fs::file_size(folder / "data/out"), 1U);
}

TEST_F(Command, AnalyzesInTheUsersOwnTerms) {
  const std::string text = "(define (f x) (if x (car x) 'no))\n(f (+ 1 2))\n";
  EXPECT_EQ(aam({"analyze", "--json", "-"}, text), 0);
  Json found = json();
  found.erase("stats");
  EXPECT_EQ(found,
            Json::parse(
                R"({"format":1,"complete":true,"machine":"worklist","allocator":"0cfa","result":[],
      "bindings":[{"name":"f","line":1,"column":10,"values":[{"kind":"procedure","line":1,"column":1}]},
                  {"name":"x","line":1,"column":12,"values":[{"kind":"number"}]}],
      "calls":[{"line":1,"column":21,"callees":[{"kind":"procedure","value":"car"}]},
               {"line":2,"column":1,"callees":[{"kind":"procedure","line":1,"column":1}]},
               {"line":2,"column":4,"callees":[{"kind":"procedure","value":"+"}]}],
      "errors":[{"line":1,"column":21,"kind":"wrong-type","message":"car: the argument may not be a pair"}],
      "unreachable":[{"line":1,"column":29}]})"));
  EXPECT_EQ(aam({"analyze", "-"}, text), 0);
  EXPECT_NE(out.find("Never reached\n  1:29     'no\n"), std::string::npos) << out;
}

TEST_F(Command, ChecksTheRestOfAFolderPastABadFile) {
  file("a.scm", "(");
  file("b.scm", "(if #t (display 1) (display 2))");
  file("b.out", "1");
  EXPECT_EQ(aam({"check", "--json", "--property", "run-*", folder}), 2);
  EXPECT_EQ(json()["passed"], 2);
  EXPECT_EQ(json()["errors"].size(), 1U);
  EXPECT_EQ(json()["files"][0]["reached"], 5);
  EXPECT_EQ(json()["files"][0]["expressions"], 8);
  file("b.out", "2");
  EXPECT_EQ(aam({"check", "--property", "run-*", folder / "b.scm"}), 1);
  EXPECT_NE(out.find("the run has \"1\", but the .out file has \"2\""), std::string::npos) << out;
}

TEST_F(Command, DoesNotCallAnUnfinishedCheckAPass) {
  const std::string loop = file("loop.scm", "(do () (#f))");
  EXPECT_EQ(aam({"check", "--fuel", "1000", "--property", "run-matches-reference", loop}), 3);
  EXPECT_EQ(aam({"check", "--fuel", "1000", "--property", "worklist-*", "--alloc", "0cfa", loop}),
            0);
  EXPECT_EQ(aam({"check", "--fuel", "1000", "--property", "worklist-*", "--alloc", "0cfa",
                 "--strict", loop}),
            3);
}

TEST_F(Command, ListsWhatThereIs) {
  for (const char* topic : {"machines", "properties", "allocators"}) {
    EXPECT_EQ(aam({"list", topic, "--json"}), 0);
    EXPECT_EQ(json()["format"], 1);
    EXPECT_TRUE(json()["items"][0]["name"].is_string());
  }
}

}  // namespace
}  // namespace aam::cli
