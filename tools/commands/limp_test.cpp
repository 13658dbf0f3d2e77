#include <fstream>
#include <regex>

#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

constexpr const char* kCesk = AAM_CORPUS "/limp/cesk.limp";

// The words of a shell command, of which some may be in single quotes.
std::vector<std::string> words_of(const std::string& line) {
  static const std::regex word("'([^']*)'|(\\S+)");
  std::vector<std::string> words;
  for (std::sregex_iterator match(line.begin(), line.end(), word), end; match != end; ++match)
    words.push_back(match->str(1) + match->str(2));
  return words;
}

// Its Scheme blocks make up the file. "..." stands for any output.
TEST_F(Command, DoesWhatTheTutorialSays) {
  std::ifstream page(AAM_CORPUS "/../docs/limp-tutorial.md");
  std::string spec;
  std::vector<std::pair<std::string, std::string>> commands;
  std::string block;
  for (std::string line; std::getline(page, line);) {
    if (line.starts_with("```")) {
      block = line.substr(3);
    } else if (block == "scheme") {
      spec += line + '\n';
    } else if (block == "console" && line.starts_with("$ aam ")) {
      commands.emplace_back(line.substr(6), "");
    } else if (block == "console") {
      commands.back().second += line + '\n';
    }
  }
  ASSERT_GE(commands.size(), 5U);
  for (const auto& [command, printed] : commands) {
    std::vector<std::string> words = words_of(command);
    std::ranges::replace(words, std::string("bank.limp"), file("bank.limp", spec));
    EXPECT_EQ(aam(words), 0) << command << '\n' << out << err;
    EXPECT_EQ(printed == "...\n" ? printed : out, printed) << command;
  }
}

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

}  // namespace
}  // namespace aam::cli
