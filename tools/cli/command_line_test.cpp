#include "aam/properties/catalogue.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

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
                                             {"run", "--timeout", "nan", "-"},
                                             {"analyze", "--alloc", "hash:0:1", "-"},
                                             {"analyze", "--machine", "none", "-"},
                                             {"run", "--machine", "ref-whole-space", "-"},
                                             {"check", "--property", "none*", "-"}}) {
    EXPECT_EQ(aam(arguments), 2) << testing::PrintToString(arguments);
    EXPECT_NE(err, "");
  }
}

TEST_F(Command, ExplainsBadUsageInJsonToo) {
  EXPECT_EQ(aam({"run", "--json", "--bogus", "-"}), 2);
  EXPECT_TRUE(json()["error"]["message"].is_string());
  EXPECT_EQ(aam({"frobnicate", "ok.scm"}), 2);
  EXPECT_EQ(err, "aam: error: unknown command frobnicate\nSee aam --help.\n");
}

TEST_F(Command, SpendsFuelWhenApplyCallsItself) {
  const std::string endless = "(define l (list apply #f)) (set-car! (cdr l) l) (apply apply l)";
  const std::string twice = "(apply apply (list apply (list + '(1 2))))";
  for (const char* machine : {"worklist", "ref-scheme", "imperative", "pushdown"}) {
    EXPECT_EQ(aam({"run", "--machine", machine, "--fuel", "100", "-"}, endless), 3) << machine;
    EXPECT_EQ(aam({"run", "--machine", machine, "--fuel", "1", "-"}, twice), 3) << machine;
    EXPECT_EQ(aam({"run", "--machine", machine, "--fuel", "2", "-"}, twice), 0) << machine;
  }
}

TEST_F(Command, GoesOnWhenAConcreteRunMeetsAStateAgain) {
  const std::string text = "(define k #f) (call/cc (λ (c) (set! k c))) (k 1)";
  for (const char* machine : {"pushdown", "pushdown-gc", "unwidened"})
    EXPECT_EQ(aam({"run", "--machine", machine, "--fuel", "100", "-"}, text), 3) << machine;
}

TEST_F(Command, WatchesTheClockInsideLongPrimitives) {
  // Too few calls are made for the machine itself to look at the clock.
  for (const char* work : {"(gcd x y)", "(sqrt x)", "(number->string x)", "(vector-fill! v i)"}) {
    const std::string text =
        "(define x (expt 3 600001)) (define y (expt 7 350000)) (define v (make-vector 3000000))"
        "(do ((i 0 (+ i 1))) ((= i 900)) " +
        std::string(work) + ")";
    EXPECT_EQ(aam({"run", "--timeout", "0.05", "-"}, text), 3) << text;
  }
}

TEST_F(Command, FindsNoFalseErrorInMapsOverVectorsAndStrings) {
  EXPECT_EQ(
      aam({"analyze", "--json", "-"}, R"((vector-map (λ (x) x) #(1 2)) (vector-map cons #(1) #(2))
      (string-for-each (λ (c) c) "ab") (vector-for-each display (vector 1 2)))"),
      0);
  EXPECT_EQ(json()["errors"], Json::array());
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
      "errors":[{"line":1,"column":21,"kind":"wrong-type","message":"car: the argument may not be a pair",
                 "rank":"seen"}],
      "unreachable":[{"line":1,"column":29}]})"));
  EXPECT_EQ(aam({"analyze", "-"}, text), 0);
  EXPECT_NE(out.find("Never reached\n  1:29     'no\n"), std::string::npos) << out;
  EXPECT_EQ(aam({"analyze", "-"}, R"-((if #f (list "\"" #\() 0) (list))-"), 0);
  EXPECT_NE(out.find(R"-((list "\"" #\())-"
                     "\n"),
            std::string::npos)
      << out;
}

TEST_F(Command, ChecksTheRestOfAFolderPastABadFile) {
  file("a.scm", "(");
  file("b.scm", "(if #t (display 1) (display 2))");
  file("b.out", "1");
  EXPECT_EQ(aam({"check", "--json", "--property", "run-*-[re][ex]*", folder}), 2);
  EXPECT_EQ(json()["passed"], 2);
  EXPECT_EQ(json()["errors"].size(), 1U);
  EXPECT_EQ(json()["files"][0]["reached"], 5);
  EXPECT_EQ(json()["files"][0]["expressions"], 8);
  file("b.out", "2");
  EXPECT_EQ(aam({"check", "--property", "run-*-[re][ex]*", folder / "b.scm"}), 1);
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

// An analysis that forgets every value of a variable but its first.
void plant_a_bug() {
  if (oracle::machines().back().name == "forgetful") return;
  Machine forgetful = oracle::machine_named("worklist");
  forgetful.name = "forgetful";
  forgetful.run = [sound = forgetful.run](const Program& program, const Options& options) {
    aam::Run run = sound(program, options);
    for (AtomSet& values : run.facts.bindings)
      values.resize(std::min<std::size_t>(values.size(), 1));
    return run;
  };
  oracle::register_machine(forgetful);
  properties::register_property({"planted",
                                 "",
                                 "",
                                 {Allocator::kcfa(1)},
                                 properties::programs(Language::kScheme),
                                 oracle::covers_concrete_run("forgetful")});
}

TEST_F(Command, FindsShrinksSavesAndReplaysABug) {
  plant_a_bug();
  ASSERT_EQ(aam({"fuzz", "--json", "--property", "planted", "--out", folder}), 1);
  const Json found = json()["counterexamples"][0];
  EXPECT_LT(found["nodes"], 15) << found["program"];
  const std::string saved = found["file"];
  EXPECT_EQ(found["replay"], "aam check --property planted --alloc 0cfa '" + saved + "'");
  EXPECT_EQ(aam({"check", "--json", "--property", "planted", saved}), 1);
  EXPECT_EQ(json()["checks"].back()["detail"], found["detail"]);

  EXPECT_EQ(aam({"shrink", "--json", "--property", "planted",
                 AAM_CORPUS "/programs/flow/message-passing.scm"}),
            1);
  EXPECT_LT(json()["counterexamples"][0]["nodes"], 15) << out;
  EXPECT_EQ(aam({"shrink", "--property", "worklist-covers-run", saved}), 3);
}

TEST_F(Command, FuzzesTheSameCasesWithAnyNumberOfJobs) {
  plant_a_bug();
  const auto campaign = [&](const char* jobs, const char* seed) {
    aam({"fuzz", "--json", "--jobs", jobs, "--seed", seed, "--property", "planted", "--property",
         "worklist-*", "--out", folder});
    Json report = json();
    report.erase("stats");
    report.erase("seed");
    return report;
  };
  EXPECT_EQ(campaign("1", "5"), campaign("3", "5"));
  EXPECT_NE(campaign("1", "5"), campaign("1", "6"));
}

TEST_F(Command, RefusesACaseThatItCannotReplay) {
  EXPECT_EQ(aam({"check", file("new.scm", ";; aam-case 2\n1")}), 2);
  EXPECT_NE(err.find("new.scm:1:1: error: this case has format 2"), std::string::npos);
  EXPECT_EQ(aam({"check", file("odd.scm", ";; aam-case 1\r\n;; property: none\r\n1")}), 2);
  EXPECT_NE(err.find("odd.scm:2:1: error: no property is named none"), std::string::npos);
}

TEST_F(Command, TracesEachRule) {
  EXPECT_EQ(aam({"trace", "--json", "--machine", "ref-cek", "-"}, "((λ (x) x) (λ (y) y))"), 0);
  std::string fired;
  for (const Json& step : Json(json()["steps"])) fired += step["rule"].get<std::string>() + " ";
  EXPECT_EQ(fired, "start call operand enter variable ");
  EXPECT_EQ(aam({"trace", "--machine", "ref-cek", "-"}, "(λ (x) 1)"), 2);
  EXPECT_EQ(err, "aam: error: ref-cek takes λ, and the form at 1:8 is outside it\n");
}

// Figure 3.
TEST_F(Command, GraphsLoseTheirDiamondsAndThenTheirCorridors) {
  struct Shape {
    std::size_t states = 0;
    std::size_t forks_at_variables = 0;
    std::size_t ev_states = 0;
  };
  const auto shape = [&](const char* machine) {
    EXPECT_EQ(aam({"graph", "--json", "--machine", machine,
                   AAM_CORPUS "/programs/flow/diamonds-and-corridors.scm"}),
              0);
    const Json graph = json();
    Shape found{graph["nodes"].size()};
    std::set<std::size_t> lookups;
    for (const Json& edge : graph["edges"])
      found.forks_at_variables +=
          edge["rule"] == "variable" && !lookups.insert(edge["from"].get<std::size_t>()).second
              ? 1U
              : 0U;
    for (const Json& node : graph["nodes"]) found.ev_states += node["kind"] == "ev" ? 1U : 0U;
    return found;
  };
  const Shape baseline = shape("deltas");
  const Shape lazy = shape("lazy");
  const Shape compiled = shape("compiled");
  EXPECT_GT(baseline.forks_at_variables, 0U);
  EXPECT_EQ(lazy.forks_at_variables, 0U);
  EXPECT_GT(lazy.ev_states, 0U);
  EXPECT_EQ(compiled.ev_states, 0U);
  EXPECT_GT(baseline.states, lazy.states);
  EXPECT_GT(lazy.states, compiled.states);
}

TEST_F(Command, KeepsTheUsersTextTextInAGraph) {
  EXPECT_EQ(aam({"graph", "--svg", "--verbose", "-"}, R"j("\"]; <b>&amp;\\")j"), 0);
  EXPECT_NE(out.find(R"(&quot;\&quot;]; &lt;b&gt;&amp;amp;\\&quot;)"), std::string::npos) << out;
}

TEST_F(Command, RefusesToMemoizeUnderInexactCollection) {
  EXPECT_EQ(aam({"analyze", "--machine", "pushdown", "--inexact-gc", "-"}, "1"), 2);
  EXPECT_NE(err.find("unsound under inexact collection"), std::string::npos);
  EXPECT_EQ(aam({"analyze", "--machine", "ref-cesk-xi", "--inexact-gc", "-"}, "(λ (x) x)"), 0);
  EXPECT_EQ(aam({"analyze", "--machine", "pushdown", "--max-states", "1000",
                 AAM_CORPUS "/programs/applications/sat-solver.scm"}),
            3);
  EXPECT_NE(err.find("--machine p4f"), std::string::npos);
}

TEST_F(Command, CountsEveryStateThatAReferenceSteps) {
  const std::string program = "((λ (f) (f (f (f (λ (y) y))))) (λ (x) x))";
  const auto states = [&](const char* machine) {
    EXPECT_EQ(aam({"analyze", "--max-states", "5", "--machine", machine, "-"}, program), 3);
    EXPECT_EQ(aam({"analyze", "--json", "--machine", machine, "-"}, program), 0);
    return json()["stats"]["states"];
  };
  EXPECT_EQ(states("ref-timestamped"), states("ref-frontier"));
  EXPECT_EQ(states("ref-deltas"), states("ref-frontier"));
  EXPECT_GE(states("ref-cesk-xi"), states("ref-cesk-t"));
}

TEST_F(Command, NamesTheLimitThatCutItShort) {
  for (const char* command : {"analyze", "trace", "graph"}) {
    EXPECT_EQ(aam({command, "--json", "--fuel", "1", "-"}, "(do () (#f))"), 3);
    EXPECT_TRUE(json()["limit"].get<std::string>().ends_with("after 1 step (--fuel)")) << out;
  }
}

TEST_F(Command, ListsWhatThereIs) {
  for (const char* topic : {"machines", "properties", "allocators"}) {
    EXPECT_EQ(aam({"list", topic, "--json"}), 0);
    EXPECT_EQ(json()["format"], 1);
    EXPECT_TRUE(json()["items"][0]["name"].is_string());
  }
}

TEST_F(Command, ReadsEveryNumberAsDecimal) {
  const std::vector<std::string> fuzz = {"fuzz", "--json", "--property", "print-then-read-*"};
  const auto with = [&](const std::string& option) {
    std::vector all = fuzz;
    all.push_back(option);
    return aam(all);
  };
  for (const auto& [text, seed] : {std::pair<const char*, std::uint64_t>("08", 8),
                                   {"010", 10},
                                   {"18446744073709551615", UINT64_MAX}}) {
    EXPECT_EQ(with(std::string("--seed=") + text), 0) << err;
    EXPECT_EQ(json()["seed"], seed);
  }
  EXPECT_EQ(with("--cases=010"), 0);
  EXPECT_EQ(json()["passed"], 10);
  for (const std::string option : {"--seed", "--cases", "--size", "--jobs", "--fuel",
                                   "--max-states", "--max-memory", "--time", "--timeout"}) {
    for (const char* text : {"-1", "0x10", "18446744073709551616", "nan", "1,5", "1 "}) {
      EXPECT_EQ(with(option + "=" + text), 2) << option << ' ' << text;
      EXPECT_TRUE(err.starts_with("aam: error: " + option + ": ")) << err;
    }
  }
  EXPECT_EQ(aam({"contracts", "--seed=-1", "-"}, "1"), 2);
  EXPECT_EQ(aam({"bench", "--repeat=0x2", "-"}, "1"), 2);
}

}  // namespace
}  // namespace aam::cli
