#include <fmt/format.h>

#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

constexpr const char* kCesk = AAM_CORPUS "/limp/cesk.limp";

TEST_F(Command, RunsASchemeProgramOnASpecification) {
  const std::string program = file("id.scm", "((λ (x) x) (λ (y) y))");
  for (const char* way : {"one", "all", "states", "collecting"}) {
    EXPECT_EQ(aam({"limp", kCesk, program, "--json", "--way", way}), 0);
    EXPECT_EQ(json()["finals"], Json({"(done (clo (lam y.1 (var y.1)) (map)))"}));
    EXPECT_EQ(json()["stats"]["steps"], 6);
  }
  EXPECT_EQ(aam({"limp", kCesk, program, "--graph", "json"}), 0);
  EXPECT_EQ(json()["edges"][2], Json({{"from", 2}, {"to", 3}, {"rule", "enter"}}));
}

TEST_F(Command, GivesEachEndingOfASpecificationItsExitCode) {
  EXPECT_EQ(aam({"limp", kCesk, "omega-never-answers", "--fuel", "100"}), 3);
  EXPECT_EQ(aam({"limp", kCesk, "(lam x 3)"}), 2);
  EXPECT_TRUE(err.starts_with("<term>:1:8: error: expected a term of the sort e")) << err;
  const std::string grammar =
      "(limp 1) (define-language [n ::= (z) (s (inline n))]) (define-input n n)";
  EXPECT_EQ(aam({"limp", file("grows.limp", grammar + "(define-reduction (--> x (s x)))"), "(z)"}),
            3);
  const std::string endless =
      "(define-reduction (--> x (f 0))) (define-metafunction [(f n) (f (+ n 1))])";
  EXPECT_EQ(aam({"limp", file("endless.limp", grammar + endless), "(z)"}), 3);
  EXPECT_EQ(aam({"check", file("wrong.limp", grammar + "(define-example e (z) (expect (s (z))))")}),
            1);
  EXPECT_NE(out.find("example e: it ends in {(z)}, not in {(s (z))}"), std::string::npos) << out;

  // The command that replays it gives the case on standard input, where it has no extension.
  EXPECT_EQ(aam({"check", "--json", folder / "wrong.limp"}), 1);
  const Json found = json()["counterexamples"][0];
  const std::string replay = found["replay"];
  const std::size_t open = replay.find('\'') + 1;
  EXPECT_EQ(aam({"check", "--json", "-"}, replay.substr(open, replay.rfind('\'') - open)), 1)
      << err;
  EXPECT_EQ(json()["counterexamples"][0]["detail"], found["detail"]);
}

// Each is the forms of a specification in which (s (z)) starts a run or a step with no end.
std::vector<std::string> endless_specifications() {
  const char* const growths[] = {"(p x x)", "(s x)", "(p (twice x) (twice x))",
                                 "(t (string-append (text x) (text x)))"};
  const char* const loops[] = {
      "(define-reduction (--> x {0}))", "(define-reduction (--> x {0}) (--> x (p x {0})))",
      "(define-reduction (--> x (f x))) (define-metafunction [(f x) (f {0})])",
      ("(define-reduction (--> x y (j x y))) "
       "(define-judgment (j in out) [(j x x)] [(j y x) --- (j y {0})])"),
      "(define-reduction (--> x (c a) (where a (alloc e)) (update a {0})))"};
  std::vector<std::string> all;
  for (std::size_t i = 0; i < std::size(loops); ++i) {
    for (std::size_t j = i % 2; j < std::size(growths); j += i == 0 ? 1 : 2)
      all.push_back(
          "(limp 2) (define-language [e ::= (z) (s e) (p e e) (t string) (c (address e))])"
          "(define-metafunction [(twice (p x y)) (p (twice x) (twice y))] [(twice x) (p x x)])"
          "(define-metafunction [(text (t x)) x] [(text _) \"a\"])"
          "(define-example start (s (z))) (define-claim c (never (t _) (side-condition #f)))" +
          fmt::format(fmt::runtime(loops[i]), growths[j]));
  }
  return all;
}

// No limit here is a time, so this would hang if some work went uncharged.
TEST_F(Command, EndsWithinItsBudgetOnEndlessSpecifications) {
  const std::vector<std::vector<std::string>> commands = {
      {"limp", "start"},
      {"limp", "start", "--trace", "--verbose", "--json"},
      {"limp", "start", "--way", "states", "--reference"},
      {"check", "--jobs", "1", "--property", "limp-direct-*", "--property", "claim-*"},
      {"fuzz", "--jobs", "1", "--cases", "1", "--property", "claim-*", "--out", folder / "out"}};
  for (const std::string& text : endless_specifications()) {
    for (std::vector<std::string> words : commands) {
      const bool is_run = words[0] == "limp";
      words.insert(words.begin() + 1, file("endless.limp", text));
      words.insert(words.end(), {"--fuel", is_run ? "40" : "10", "--max-work", "20000"});
      const int code = aam(words);
      EXPECT_TRUE(is_run ? code == 3 : code != 2) << code << ' ' << text << '\n' << err;
      EXPECT_EQ(err.find("metafunction"), std::string::npos) << err;
      fs::remove_all(folder / "out");
    }
  }
}

TEST_F(Command, StopsAnEndlessSpecificationAtItsTimeout) {
  const std::string spec = file("doubling.limp", endless_specifications()[0]);
  EXPECT_EQ(aam({"limp", spec, "start", "--trace", "--timeout", "0.05"}), 3);
  EXPECT_NE(err.find("--timeout"), std::string::npos) << err;
  EXPECT_TRUE(out.starts_with("    0  start       (s (z))\n"));
  EXPECT_EQ(aam({"check", spec, "--property", "claim-*", "--timeout", "0.01", "--json"}), 3);
  EXPECT_NE(json()["checks"][0].value("detail", "").find("--timeout"), std::string::npos) << out;
}

}  // namespace
}  // namespace aam::cli
