// --domain, on the tutorial's intervals and on faulty commands.
#include "aam/tools/cli/outside_fixture.hpp"

namespace aam::cli {
namespace {

class DomainCommand : public Outside {
 protected:
  // The example, with one piece of its text replaced.
  std::string intervals(const std::string& piece = "", const std::string& replacement = "") {
    std::string text = load_source(AAM_EXAMPLES "/domains/intervals.py").text;
    text.replace(text.find(piece), piece.size(), replacement);
    // The wrapper of a version manager starts slowly.
    const std::string python = fs::exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
    return python + " -S '" + file(std::to_string(text.size()) + ".py", text) + "'";
  }

  int fuzz(const std::string& domain, const char* cases, const char* timeout = "600") {
    fs::remove_all(folder / "out");
    return aam({"fuzz", "--json", "--domain", domain, "--cases", cases, "--timeout", timeout,
                "--out", folder / "out"});
  }
};

const std::string kDomainTutorial = AAM_EXAMPLES "/../docs/domain-tutorial.md";

TEST_F(DomainCommand, PassesTheExampleWithTheRemarksOfTheTutorial) {
  ASSERT_EQ(fuzz(intervals(), "30"), 0) << out << err;
  const Json remarks = json()["remarks"];
  const auto about_abs = std::ranges::find(
      remarks, "abs", [](const Json& one) { return one["about"].get<std::string>(); });
  ASSERT_NE(about_abs, remarks.end()) << out;
  EXPECT_EQ((*about_abs)["best"], 25);
  EXPECT_EQ((*about_abs)["answers"], 45);
  EXPECT_NE(load_source(kDomainTutorial).text.find((*about_abs)["text"].get<std::string>()),
            std::string::npos);
}

TEST_F(DomainCommand, SavesAndReplaysTheBugOfTheTutorial) {
  const std::string faulty = intervals("for x in a for y in b", "for x, y in zip(a, b)");
  ASSERT_EQ(fuzz(faulty, "20"), 1) << out << err;
  ASSERT_EQ(json()["counterexamples"].size(), 1U) << out;
  const Json found = json()["counterexamples"][0];
  EXPECT_EQ(found["symptom"], "unsound");
  for (const char* shown : {"program", "detail"}) {
    EXPECT_NE(load_source(kDomainTutorial).text.find(found[shown].get<std::string>()),
              std::string::npos)
        << found[shown];
  }
  EXPECT_EQ(aam({"check", "--domain", faulty, found["file"]}), 1);
  EXPECT_EQ(aam({"check", "--domain", intervals(), found["file"]}), 0);
  EXPECT_EQ(aam({"check", found["file"]}), 3);
  EXPECT_EQ(aam({"fuzz", "--domain", faulty, "--cases", "10", "--known", found["file"], "--out",
                 folder / "known"}),
            0);
}

TEST_F(DomainCommand, TracesACrashToItsRequest) {
  ASSERT_EQ(fuzz(intervals("a and [0, max(", "a and [0 // (a[0] + 2), max("), "10"), 1);
  const Json found = json()["counterexamples"][0];
  EXPECT_EQ(found["symptom"], "error-exit");
  EXPECT_NE(found["detail"].get<std::string>().find("request: [\"abs\",[-2, -2]]"),
            std::string::npos)
      << found["detail"];
}

TEST_F(DomainCommand, NamesEachMisbehaviour) {
  const std::string described = R"(read -r _; echo '{"values": "u8"}'; read -r _; )";
  for (const auto& [text, symptom] :
       std::vector<std::pair<std::string, std::string>>{{"kill -s USR1 $$", "crash"},
                                                        {"exit 0", "nonsense"},
                                                        {"exec yes", "nonsense"},
                                                        {R"(echo '{"values": "s65"}')", "nonsense"},
                                                        {"exec cat /dev/zero", "flood"},
                                                        {described + "echo '[1,'", "nonsense"},
                                                        {described + "exit 9", "error-exit"},
                                                        {described + "sleep 999", "hang"}}) {
    EXPECT_EQ(fuzz(script(text), "2", symptom == "hang" ? "0.3" : "600"), 1) << text;
    EXPECT_EQ(json()["failed"], 2) << text;
    EXPECT_EQ(json()["counterexamples"][0]["symptom"], symptom) << text;
  }
  EXPECT_EQ(fuzz("/no/such/domain", "1"), 2);
}

TEST_F(DomainCommand, HandsBackAnElementJustAsItWasWritten) {
  const std::string element = R"({"a,]": [1e999, 0.10, )" + std::string(400, '7') + "]}";
  const std::string domain = script("e='" + element + R"('
    while read -r line; do case $line in
      *describe*) echo '{"values": "s1", "operations": ["assume <", "sqrt"]}' ;;
      '["of",'*) echo "$e" ;;
      "[\"leq\",$e,$e]") printf 'true\r\n' ;;
      "[\"join\",$e,$e]") echo "$e" ;;
      "[\"assume <\",$e,$e]") echo "[$e, $e]" ;;
      *) exit 1 ;;
    esac; done)");
  EXPECT_EQ(fuzz(domain, "10"), 0) << out;
  EXPECT_NE(out.find("sqrt went unchecked"), std::string::npos);
}

}  // namespace
}  // namespace aam::cli
