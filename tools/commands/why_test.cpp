// What `aam analyze` and `aam graph` say of how values travel.
#include <fmt/core.h>

#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

constexpr const char* kMerging = R"((define (id x) x)
(define box (cons (id 1) '()))
(define pair (id (cons 2 3)))
(car pair)
(define (never) (car box))
)";

class Why : public Command {
 protected:
  // One line for each value: its kind, and the positions of its steps, with * where it is merged.
  std::string paths(const std::string& program, const std::string& place,
                    const std::string& allocator = "0cfa") {
    EXPECT_EQ(aam({"analyze", "--json", "--alloc", allocator, "--why", place, "-"}, program), 0)
        << err;
    std::string text;
    for (const Json report = json(); const Json& reason : report["why"]) {
      text += reason["value"].value("value", reason["value"]["kind"].get<std::string>());
      for (const Json& step : reason["steps"])
        text += fmt::format(" {}:{}{}", step["line"].dump(), step["column"].dump(),
                            step.contains("merged") ? "*" : "");
      text += '\n';
    }
    return text;
  }

  std::string ranks(const std::string& program) {
    EXPECT_EQ(aam({"analyze", "--json", "-"}, program), 0);
    std::string text;
    for (const Json report = json(); const Json& error : report["errors"])
      text += error["rank"].get<std::string>() + ' ';
    return text;
  }

  std::set<std::string> edges() const {
    std::set<std::string> all;
    const Json graph = json();
    const auto name = [&](const Json& id) {
      return graph["nodes"][id.get<std::size_t>()]["state"].get<std::string>();
    };
    for (const Json& edge : graph["edges"])
      all.insert(name(edge["from"]) + " > " + name(edge["to"]));
    return all;
  }
};

TEST_F(Why, AnErrorShowsItsCulpritAndWhereCallsWereMerged) {
  EXPECT_EQ(paths(kMerging, "4:1"), "1 2:23 1:13* 1:16 1:1* 3:14 3:9 4:6 4:1\n");
  EXPECT_EQ(aam({"analyze", "--why", "4:1", "-"}, kMerging), 0);
  EXPECT_NE(out.find("becomes the result of id, where 2 calls are merged"), std::string::npos)
      << out;
}

TEST_F(Why, ABindingShowsEachValueUnderItsAllocator) {
  EXPECT_EQ(paths(kMerging, "3:9", "1cfa"), "pair 3:18 1:13 1:16 1:1 3:14 3:9\n");
}

TEST_F(Why, ACallShowsItsCalleesThroughTheHeap) {
  EXPECT_EQ(paths("(define v (vector (lambda () 1)))\n((vector-ref v 0))", "2:1"),
            "procedure 1:19 1:11 2:2 2:1\n");
}

TEST_F(Why, ValuesAreFollowedThroughJumps) {
  EXPECT_EQ(paths("(define x (call/cc (lambda (k) (k 7))))", "1:9"), "7 1:35 1:11 1:9\n");
  EXPECT_EQ(paths("(define x (reset (car (shift k 7))))", "1:9"), "7 1:32 1:11 1:9\n");
}

TEST_F(Why, SaysWhenThereIsNothingToSay) {
  EXPECT_EQ(paths(kMerging, "5:17"), "");
  EXPECT_EQ(aam({"analyze", "--why", "4:3", "-"}, kMerging), 2);
  EXPECT_NE(err.find(":4:3: error: --why: no variable or expression starts here"),
            std::string::npos);
  for (const char* place : {"4", "0:1", "4:x", ":", "other.scm:4:1"})
    EXPECT_EQ(aam({"analyze", "--why", place, "-"}, kMerging), 2) << place;
  EXPECT_EQ(aam({"analyze", "--why", "4:1", "--alloc", "single", "-"}, kMerging), 2);
  EXPECT_EQ(aam({"analyze", "--why", "4:1", "--machine", "lazy", "-"}, kMerging), 2);
  EXPECT_EQ(aam({"analyze", "--json", "-"}, kMerging), 0);
  EXPECT_FALSE(json().contains("why"));
}

TEST_F(Why, ErrorsAreRanked) {
  EXPECT_EQ(ranks(kMerging), "possible ");
  EXPECT_EQ(ranks("(define (f x) (if (eof-object? (read)) x (car 5)))\n(f '(1))\n(cdr (f 1))"),
            "possible certain seen ");
}

TEST_F(Why, RankingWritesNoFile) {
  EXPECT_EQ(aam({"analyze", "--files", folder, "-"},
                R"((with-output-to-file "made" (lambda () (display 1))) (car 0))"),
            0);
  EXPECT_NE(out.find("(seen in a run)"), std::string::npos);
  EXPECT_FALSE(fs::exists(folder / "made"));
}

TEST_F(Why, SarifHasThePathAsACodeFlow) {
  EXPECT_EQ(aam({"analyze", "--sarif", "-", "-"}, kMerging), 0);
  const Json result = json()["runs"][0]["results"][0];
  EXPECT_EQ(result["properties"]["rank"], "possible");
  const Json steps = result["codeFlows"][0]["threadFlows"][0]["locations"];
  ASSERT_EQ(steps.size(), 8U);
  EXPECT_EQ(steps[0]["location"]["physicalLocation"]["region"]["startColumn"], 23);
  EXPECT_EQ(steps[7]["location"]["physicalLocation"], result["locations"][0]["physicalLocation"]);
}

TEST_F(Why, TheCallGraphSeesThroughApplyAndThePrelude) {
  for (const char* machine : {"worklist", "p4f"}) {
    EXPECT_EQ(aam({"graph", "--json", "--machine", machine, "-"},
                  "(define (f x) x)\n(define (g) (map f '(1)))\n(define (h) (h))\n(apply g '())"),
              0);
    EXPECT_EQ(edges(), (std::set<std::string>{"the top level > procedure g 2:1",
                                              "procedure g 2:1 > map", "map > procedure f 1:1"}));
  }
}

TEST_F(Why, TheFlowGraphHasEachDirectFlow) {
  EXPECT_EQ(aam({"graph", "--json", "--flow", "-"}, "(define (f x) x)\n(define y (f 1))"), 0);
  EXPECT_EQ(edges(),
            (std::set<std::string>{
                "procedure f 1:1 > f 1:10", "1 2:14 > x 1:12", "x 1:12 > the result of f 1:1",
                "the result of f 1:1 > a call of f 2:11", "a call of f 2:11 > y 2:9"}));
}

TEST_F(Why, PushdownShowsItsStates) {
  const std::string program = "(define (id x) x) (id 1) (+ 1 (reset (id (shift k (k 2)))))";
  for (const char* machine : {"pushdown", "pushdown-gc"}) {
    EXPECT_EQ(aam({"analyze", "--json", "--machine", machine, "-"}, program), 0);
    const std::size_t states = json()["stats"]["states"];
    EXPECT_EQ(aam({"graph", "--json", "--machine", machine, "-"}, program), 0);
    EXPECT_EQ(json()["nodes"].size(), states);
    EXPECT_EQ(aam({"trace", "--machine", machine, "-"}, program), 0);
    EXPECT_NE(out.find("τ"), std::string::npos);
    EXPECT_TRUE(out.ends_with("ans(3)\n")) << out;
  }
}

}  // namespace
}  // namespace aam::cli
