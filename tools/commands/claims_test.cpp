// Users' own languages: claims, comparisons, and the forms that are translated to chapter 5.
#include <regex>

#include "aam/tools/cli/outside_fixture.hpp"

namespace aam::cli {
namespace {

const std::string kSamples = AAM_CORPUS "/../tools/commands/samples/";

constexpr const char* kSums = R"((limp 2)
(define-language [e ::= (num integer) (add e e)])
(define-context E hole (add E _) (add (num _) E))
(define-reduction (--> (in-hole E (add (num a) (num b))) (in-hole E (num (+ a b))) add))
)";

class Claims : public Outside {
 protected:
  static std::string replaced(std::string text, const std::string& old, const std::string& with) {
    return text.replace(text.find(old), old.size(), with);
  }
  Json check_of(const std::string& property, std::vector<std::string> words) {
    words.insert(words.begin(), {"check", "--json", "--property", property});
    aam(words);
    EXPECT_EQ(json()["checks"].size(), 1U) << out << err;
    return json()["checks"][0];
  }
  Json verdict_on(const std::string& claim) {
    return check_of("claim-c",
                    {file("s.limp", kSums + ("(define-claim c " + claim + ")"))})["verdict"];
  }
  std::string value_of(const std::string& forms, const std::string& call) {
    aam({"limp", file("v.limp", "(limp 2)\n" + forms), call});
    return out + err;
  }
};

// Its Scheme blocks make up the file, and its diffs change that. "..." stands for any text.
TEST_F(Claims, DoWhatTheTutorialSays) {
  std::ifstream page(AAM_CORPUS "/../docs/types-tutorial.md");
  struct Step {
    std::string spec, command, printed;
  };
  std::vector<Step> steps;
  std::string spec;
  std::string block;
  std::string old;
  for (std::string line; std::getline(page, line);) {
    if (line.starts_with("```")) {
      block = line.substr(3);
    } else if (block == "scheme") {
      spec += line + '\n';
    } else if (block == "diff") {
      if (line[0] == '+') spec = replaced(spec, old, line.substr(1));
      old = line.substr(1);
    } else if (block == "console" && line.starts_with("$ aam ")) {
      steps.push_back({spec, line.substr(5), ""});
    } else if (block == "console") {
      steps.back().printed += line == "..." ? line : line + '\n';
    }
  }
  ASSERT_GE(steps.size(), 7U);
  for (const Step& step : steps) {
    file("typed.limp", step.spec);
    const std::string printed =
        outside::run_process(
            {"sh", "-c", "cd \"$0\" && \"$1\"" + step.command, folder, AAM_COMMAND}, {},
            {.seconds = 0})
            .out;
    const std::regex gap(R"(\.\.\.)");
    std::size_t place = 0;
    for (std::sregex_token_iterator piece(step.printed.begin(), step.printed.end(), gap, -1), end;
         piece != end; ++piece)
      ASSERT_NE(place = printed.find(piece->str(), place), std::string::npos)
          << step.command << " lacks " << *piece << " in\n"
          << printed;
  }
}

TEST_F(Claims, FindAnUnsoundTypeCheckerAndReplayIt) {
  const std::string spec = kSamples + "unsound-types.limp";
  ASSERT_EQ(aam({"fuzz", spec, "--never", "went-wrong", "--json", "--seed", "1", "--cases", "8",
                 "--out", folder / "o"}),
            1)
      << out << err;
  EXPECT_NE(json()["counterexamples"][0].value("detail", "").find("well-typed"), std::string::npos);
  for (const auto& entry : fs::directory_iterator(folder / "o")) {
    if (entry.path().extension() != ".limp") continue;
    EXPECT_EQ(check_of("never-went-wrong", {entry.path()})["verdict"], "fail");
    EXPECT_EQ(aam({"limp", entry.path(), "witness"}), 0);
    EXPECT_EQ(out, "(went-wrong)\n");
  }
  const std::string fixed =
      replaced(load_source(spec).text, "(branch c a _) g) (type-of a g)",
               "(branch c a b) g) t (where t (type-of a g)) (where t (type-of b g))");
  EXPECT_EQ(aam({"check", file("fixed.limp", fixed), "--never", "went-wrong"}), 0) << out;
  EXPECT_EQ(aam({"check", spec, "--never", "went-rong"}), 2);
}

TEST_F(Claims, PassAndFailInEachForm) {
  const std::pair<const char*, const char*> cases[] = {
      {"(finally (num _))", "pass"},
      {"(finally (num 0))", "fail"},
      {"(deterministic)", "pass"},
      {"(always (e _))", "pass"},
      {"(always (add _ _))", "fail"},
      {"(never (num n) (side-condition (> n 3)))", "fail"},
      {"(for-all [a e] [b e]) (-->* (add a b) n) (-->* (add b a) n)", "pass"},
      {"(for-all [a e] [b e]) (-->* (add a b) n) (-->* (add a a) n)", "fail"},
      {"(given (where (add _ _) e)) (--> e _)", "pass"},
      {"(given (side-condition #f)) (finally (num _))", "inconclusive"}};
  for (const auto& [claim, verdict] : cases) EXPECT_EQ(verdict_on(claim), verdict) << claim;
  const std::string loose = replaced(kSums, "(add (num _) E)", "(add _ E)");
  EXPECT_EQ(
      check_of("claim-c", {file("s.limp", loose + "(define-claim c (deterministic))")})["verdict"],
      "fail");
}

TEST_F(Claims, WarnOfAnIllSortedRuleOrRefuseIt) {
  const std::string spec = kSamples + "ill-sorted.limp";
  EXPECT_EQ(aam({"limp", spec, "one"}), 0);
  EXPECT_EQ(out, "(done #t)\n");
  EXPECT_NE(err.find("ill-sorted.limp:9:38: warning"), std::string::npos) << err;
  EXPECT_EQ(aam({"check", spec}), 1);
  EXPECT_EQ(
      aam({"limp", file("two.limp", replaced(load_source(spec).text, "limp 1", "limp 2")), "one"}),
      2);
  for (const char* word : {"two.limp:9:38: error", "integer", "boolean"})
    EXPECT_NE(err.find(word), std::string::npos) << err;
  EXPECT_EQ(aam({"analyze", spec}), 2);
  EXPECT_NE(err.find("aam limp"), std::string::npos);
}

TEST_F(Claims, CompareTwoSpecificationsByAnswersOrByViews) {
  const std::string ours = file("ours.limp", kSums);
  const auto against = [&](const std::string& mine, const std::string& other) {
    return check_of("spec-matches-other",
                    {mine, "--against", file("other.limp", other)})["verdict"];
  };
  const std::string backwards =
      replaced(kSums, "(add E _) (add (num _) E)", "(add _ E) (add E (num _))");
  const std::string view = "(define-view [e e])";
  EXPECT_EQ(against(ours, backwards), "pass");
  EXPECT_EQ(against(ours, replaced(kSums, "(+ a b)", "(if (= a 3) b (+ a b))")), "fail");
  EXPECT_EQ(against(file("viewed.limp", kSums + view), kSums + view), "pass");
  EXPECT_EQ(against(folder / "viewed.limp", backwards + view), "fail");
}

TEST_F(Claims, CompareAnImplementationAndExportASuiteForIt) {
  const std::string ours = file("ours.limp", kSums);
  const std::string right = "'" AAM_COMMAND "' limp '" + ours + "' {}";
  const std::string wrong = printing("(num 0)");
  const auto verdict = [&](const std::string& tool) {
    return check_of("implementation-matches-spec", {ours, "--implementation", tool})["verdict"];
  };
  EXPECT_EQ(verdict(right), "pass");
  EXPECT_EQ(verdict(wrong), "fail");
  ASSERT_EQ(aam({"export", ours, "--cases", "6", "--seed", "1", "--out", folder / "suite"}), 0);
  for (const std::string& tool : {right, wrong})
    EXPECT_EQ(outside::run_process({"python3", folder / "suite/run.py", "--implementation", tool},
                                   {}, {.seconds = 0})
                  .succeeded(),
              tool == right);
}

TEST_F(Claims, HaveListsAndBinders) {
  const std::string forms = R"(
    (define-language [e ::= (var symbol) (lam (symbol ...) e) (app e e ...) (num integer)])
    (define-binders (var _) [(lam xs body) xs body])
    (define-metafunction [(doubled (app f (num n) ...)) (app f (num (* 2 n)) ...)])
    (define-metafunction [(last (app _ _ ... x)) x])
    (define-metafunction [(twice? (app _ _ ... x _ ... x _ ...)) #t] [(twice? _) #f])
    (define-metafunction [(put e x v) (substitute e (var x) v)])
    (define-metafunction [(put-is? e x v other) (alpha-equal? (put e x v) other)]))";
  const std::pair<const char*, const char*> cases[] = {
      {"(doubled (app (var f) (num 1) (num 2)))", "(app (var f) (num 2) (num 4))\n"},
      {"(last (app (var f) (num 1) (num 2)))", "(num 2)\n"},
      {"(twice? (app (var f) (num 1) (num 2) (num 1)))", "#t\n"},
      {"(twice? (app (var f) (num 1) (num 2)))", "#f\n"},
      {"(put (lam (list x) (var x)) x (num 1))", "(lam (list x) (var x))\n"},
      {"(put-is? (lam (list y) (var x)) x (var y) (lam (list z) (var y)))", "#t\n"},
      {"(put-is? (lam (list y) (var x)) x (var y) (lam (list y) (var y)))", "#f\n"}};
  for (const auto& [call, value] : cases) EXPECT_EQ(value_of(forms, call), value) << call;
}

TEST_F(Claims, IncludeFilesAndNameTheOneAtFault) {
  file("base.limp", kSums);
  const std::string more = R"((include "base.limp")
    (define-language [e ::= .... (neg e)])
    (define-reduction (--> (in-hole E (neg (num n))) (in-hole E (num (- 0 n))) neg)))";
  EXPECT_EQ(value_of(more, "(add (num 5) (neg (num 2)))"), "(num 3)\n");
  file("base.limp", replaced(kSums, "(+ a b)", "(+ a c)"));
  EXPECT_NE(value_of(more, "(num 1)").find("base.limp:4:79: error"), std::string::npos) << err;
  EXPECT_NE(value_of("(include \"none.limp\")", "(num 1)").find("v.limp:2:"), std::string::npos);
  file("base.limp", std::string(kSums) + "(include \"v.limp\")");
  EXPECT_EQ(value_of(more, "(neg (num 2))"), "(num -2)\n");
}

TEST_F(Claims, NameTheFormThatCannotBeAnalyzed) {
  EXPECT_EQ(aam({"limp", "--alloc", "0cfa", file("s.limp", kSums), "(num 1)"}), 2);
  EXPECT_NE(err.find("s.limp:4:24: error: in-hole cannot be analyzed"), std::string::npos) << err;
}

TEST_F(Claims, OpenTheStoredSampleOfFormatTwo) {
  EXPECT_EQ(check_of("claim-soundness", {AAM_CORPUS "/stored/claims.limp"})["verdict"], "pass");
}

}  // namespace
}  // namespace aam::cli
