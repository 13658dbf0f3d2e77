// JUnit, SARIF and HTML, as the programs that read them see them.
#include "aam/oracle/judges/state_judges.hpp"
#include "aam/oracle/outside/process.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

class Reports : public Command {
 protected:
  static std::string xpath(const std::string& xml, const std::string& query) {
    const auto found =
        outside::run_process({"xmllint", "--xpath", "string(" + query + ")", "-"}, xml, {0});
    EXPECT_EQ(found.err, "");
    return found.out.substr(0, found.out.find_last_not_of('\n') + 1);
  }

  // What a JavaScript expression gives on the page, in headless Chromium. The page forbids scripts,
  // so it is put in a frame.
  std::string in_chromium(const std::string& page, const std::string& expression) {
    file("page.html", page);
    const std::string driver =
        file("driver.html", R"(<meta charset="utf-8"><iframe src="page.html"></iframe><script>
      onload = () => {
        const page = frames[0].document, all = (query) => [...page.querySelectorAll(query)];
        const tip = (one) => frames[0].getComputedStyle(one, '::after').content;
        document.body.textContent = '@@' + [)" +
                                expression + R"(].join(' | ') + '@' + '@';
      };</script>)");
    const auto shown = outside::run_process(
        {"chromium", "--headless", "--no-sandbox", "--disable-gpu",
         "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
         "--allow-file-access-from-files", "--user-data-dir=" + (folder / "profile").string(),
         "--dump-dom", "file://" + driver},
        "", {.seconds = 600});
    const std::size_t start = shown.out.find("<body>@@");
    if (start == std::string::npos) return shown.out + shown.err;
    return shown.out.substr(start + 8, shown.out.rfind("@@") - start - 8);
  }

  // A check with a pass, a failure and a file that cannot be read, all with awkward names or text.
  std::string check_as(const char* option) {
    file("<i>&\"\x01\xFF.scm", "(display \"same\\n]]><b>\\x1;\")");
    file("<i>&\"\x01\xFF.out", "same\nother");
    file("bad.scm", "(");
    EXPECT_EQ(aam({"check", "--property", "run-*-[re][ex]*", option, "-", folder}), 1);
    return out;
  }
};

TEST_F(Reports, JUnitHasEachCheck) {
  const std::string xml = check_as("--junit");
  EXPECT_EQ(xpath(xml, "concat(/*/@tests, count(//testcase), count(//failure), count(//error))"),
            "3311");
  EXPECT_EQ(xpath(xml, "//failure/../@name"), "run-prints-expected-output [fresh]");
  EXPECT_EQ(xpath(xml, "//testsuite/@name"), folder / "<i>&\"\uFFFD\uFFFD.scm");

  const std::string path = folder / "new/fuzz.xml";
  EXPECT_EQ(aam({"fuzz", "--analyzer", "false", "--cases", "2", "--junit", path, "--out", folder}),
            1);
  EXPECT_EQ(xpath(load_source(path).text, "//failure/@type"), "error-exit");
}

// The rules of Jenkins's junit-10.xsd, for the elements that we write.
TEST_F(Reports, JUnitKeepsToItsSchema) {
  const std::string xml = check_as("--junit");
  const auto others = [&](const std::string& nodes, const std::string& allowed) {
    return xpath(xml, fmt::format("count({}[not(contains(' {} ', concat(' ', name(), ' ')))])",
                                  nodes, allowed));
  };
  EXPECT_EQ(others("/testsuites/@*", "name time tests failures errors"), "0");
  EXPECT_EQ(others("/testsuites/*", "testsuite"), "0");
  EXPECT_EQ(others("//testsuite/@*", "name tests failures errors skipped time"), "0");
  EXPECT_EQ(others("//testsuite/*", "testcase"), "0");
  EXPECT_EQ(others("//testcase/@*", "name classname time"), "0");
  EXPECT_EQ(others("//testcase/*", "failure error skipped system-out"), "0");
  EXPECT_EQ(others("//testcase/*/@*", "type message"), "0");
  EXPECT_EQ(xpath(xml, "count(//testsuite[@name and @tests and @failures and @errors])"), "2");
}

TEST_F(Reports, SarifMessagesHoldNoLinkOrPlaceholder) {
  EXPECT_EQ(aam({"analyze", "--sarif", "-", "-"}, R"(|[a](1){0}\\[b\\](2)|)"), 0);
  EXPECT_EQ(json()["runs"][0]["results"][0]["message"]["text"],
            R"(\[a\](1){{0}}\\\[b\\\](2) is not defined)");
}

TEST_F(Reports, NeverOverwriteAProgram) {
  const std::string program = file("a.scm", "1");
  EXPECT_EQ(aam({"check", "--html", program, file("b.scm", "2")}), 2);
  EXPECT_EQ(load_source(program).text, "1");
  EXPECT_EQ(aam({"analyze", "--json", "--sarif", "-", program}), 2);
  EXPECT_EQ(aam({"analyze", "--sarif", program + "/under-a-file", program}), 3);
}

TEST_F(Reports, ReplaceNeitherALinkNorALog) {
  const std::string program = file("a.scm", "1");
  fs::create_symlink("later.sarif", folder / "link");
  EXPECT_EQ(aam({"analyze", "--sarif", folder / "link", program}), 0);
  EXPECT_TRUE(fs::is_symlink(folder / "link") && fs::exists(folder / "later.sarif"));
  const std::string log = file("log", "earlier\n");
  outside::run_process(
      {"sh", "-c", R"("$0" analyze --sarif /dev/stdout "$1" >>"$2")", AAM_COMMAND, program, log},
      "", {0});
  const std::string logged = load_source(log).text;
  EXPECT_TRUE(logged.starts_with("earlier\n") && logged.find("\"runs\"") != std::string::npos)
      << logged;
}

TEST_F(Reports, SarifPlacesErrorsAndDeadCode) {
  EXPECT_EQ(aam({"analyze", "--sarif", "-", file("a b.scm", "(if #t\n  (car \"λ\") 'no)")}), 0);
  const Json results = json()["runs"][0]["results"];
  ASSERT_EQ(results.size(), 2U);
  EXPECT_EQ(results[0]["ruleId"], "wrong-type");
  const Json dead = results[1]["locations"][0]["physicalLocation"];
  EXPECT_EQ(dead["region"], Json::parse(R"({"startLine":2,"startColumn":13})"));
  EXPECT_TRUE(dead["artifactLocation"]["uri"].get<std::string>().ends_with("/a%20b.scm"));
}

// Ubuntu has Chromium only as a snap, so tools/test cannot install it there.
class Pages : public Reports {
 protected:
  void SetUp() override {
    Reports::SetUp();
    if (!outside::run_process({"sh", "-c", "command -v chromium"}).succeeded())
      GTEST_SKIP() << "there is no chromium command";
  }
};

TEST_F(Pages, AnAnalysisShowsValuesOnFocus) {
  const std::string line = R"((define (f x) (if x (car x) '<img>)) (f "</pre>λ"))";
  EXPECT_EQ(aam({"analyze", "--html", "-", "-"}, line), 0);
  EXPECT_EQ(
      in_chromium(
          out,
          R"(all('img').length, all('.line')[0].textContent.length, all('s')[0].textContent.length,
      all('pre .error')[0].textContent, tip(all('.binder')[1]), (all('.binder')[1].focus(), tip(all('.binder')[1])),
      all('.call')[0].dataset.facts)"),
      R"(0 | 50 | 6 | (car | none | "x: \"&lt;/pre&gt;λ\"" | calls procedure f 1:1)");
}

TEST_F(Pages, AClickShowsThePathOfAValue) {
  EXPECT_EQ(aam({"analyze", "--html", "-", "-"}, "(define (f <b>) (car <b>))\n(f \"<i>\")"), 0);
  EXPECT_EQ(
      in_chromium(out, R"(all('b, i').length, all('aside').filter((a) => a.offsetHeight).length,
      (all('pre .error')[0].click(), all('aside').filter((a) => a.offsetHeight).length),
      all('aside:target li').map((step) => step.textContent.slice(0, 17)))"),
      "0 | 0 | 1 | 2:4 written here,1:12 bound to &lt;b&gt;,1:22 read from &lt;b,1:17 passed as "
      "ar");
}

TEST_F(Pages, ACheckShowsItsMatrixAndWhereOutputsPart) {
  EXPECT_EQ(in_chromium(check_as("--html"),
                        R"(all('b, i').length, all('.matrix td').map((cell) => cell.className),
      all(all('.matrix a')[0].hash + ' .traces td').map((cell) => cell.textContent))"),
            R"(0 | fail,pass | line 1,same,same,line 2,"]]&gt;&lt;b&gt;\x1;","other")");
}

TEST(Traces, LeadUpToTheStatesThatPart) {
  using namespace oracle;
  Subject subject(parse("((λ (x) x) 1)"));
  for (const Judge& judge :
       {bisimulation("ref-lazy", "ref-stored"),
        simulation("ref-lazy", "ref-stored", Simulated::kUnderTheSameAllocator)}) {
    const SideBySide both = judge(subject, Allocator::kcfa(0)).traces;
    EXPECT_EQ(both.left, "ref-lazy");
    ASSERT_EQ(both.rows.size(), 8U);
    EXPECT_EQ(both.rows[6].left, "enter: ev(x, halt)");
    EXPECT_EQ(both.rows[6].right, both.rows[6].left);
    EXPECT_NE(both.rows[7].left.find("addr(@x"), std::string::npos) << both.rows[7].left;
    EXPECT_EQ(both.rows[7].right.find("addr(@x"), std::string::npos);
  }
}

TEST_F(Reports, ColourIsOnlyForATerminalThatWantsIt) {
  const auto has_colour = [&](const std::string& setting) {
    const std::string command = "env -u NO_COLOR TERM=xterm " + setting +
                                " '" AAM_COMMAND "' fuzz --cases 1 --property worklist-covers-run";
    const std::string shown =
        outside::run_process({"script", "-qec", command, "/dev/null"}, "", {0}).out;
    EXPECT_NE(shown.find("1 passed"), std::string::npos);
    return shown.find("\x1B[32m") != std::string::npos;
  };
  EXPECT_TRUE(has_colour(""));
  EXPECT_FALSE(has_colour("NO_COLOR=1"));
  EXPECT_FALSE(has_colour("TERM=dumb"));
}

}  // namespace
}  // namespace aam::cli
