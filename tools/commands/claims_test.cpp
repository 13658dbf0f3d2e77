// Users' own languages: claims, comparisons, and the forms that are translated to chapter 5.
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

TEST_F(Claims, KeepAComparisonToAPrecondition) {
  const std::string zero = file("zero.limp", kSums + std::string("(define-claim zero (given (where "
                                                                 "(num 0) e)) (finally _))"));
  const std::string tool = printing("(num 0)");
  EXPECT_EQ(check_of("implementation-*", {zero, "--implementation", tool})["verdict"], "fail");
  EXPECT_EQ(
      check_of("implementation-*", {zero, "--implementation", tool, "--given", "zero"})["verdict"],
      "pass");
  EXPECT_EQ(aam({"check", zero, "--implementation", tool, "--given", "none"}), 2);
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

TEST_F(Claims, BindNamesInsideListsAndSubstituteForSeveralAtOnce) {
  const std::string forms = R"(
    (define-language [e ::= (var symbol) (lam (p ...) e) (rec (d ...) e) (two e e)]
      [p ::= (par symbol integer)] [d ::= (def symbol e)])
    (define-binders (var _) [(lam (list (par x _) ...) b) x b] [(rec (list (def x e) ...) b) x e b])
    (define-metafunction [(put e (list x ...) vs) (substitute e (list (var x) ...) vs)]))";
  const std::pair<const char*, const char*> cases[] = {
      {"(put (two (var x) (var y)) (list x y) (list (var y) (var x)))", "(two (var y) (var x))\n"},
      {"(put (var x) (list x x) (list (var a) (var b)))", "(var b)\n"},
      {"(put (var x) (list x y) (list (var a)))", "; it is stuck\n"},
      {"(put (lam (list (par x 1) (par a 2)) (two (var x) (two (var a) (var y)))) (list x y) "
       "(list (var b) (var a)))",
       "(lam (list (par x 1) (par a1 2)) (two (var x) (two (var a1) (var a))))\n"},
      {"(put (rec (list (def f (two (var f) (var x)))) (var f)) (list x) (list (var f)))",
       "(rec (list (def f1 (two (var f1) (var f)))) (var f1))\n"}};
  for (const auto& [call, value] : cases)
    EXPECT_TRUE(value_of(forms, call).starts_with(value)) << call << '\n' << out << err;
}

TEST_F(Claims, TableAJudgmentOverADenseGraph) {
  const std::string forms = R"(
    (define-language [n ::= integer])
    (define-judgment (below in out)
      [(side-condition (> n 0)) --- (below n (- n 1))] [(side-condition (> n 0)) (below (- n 1) m) --- (below n m)])
    (define-judgment (edge in out) [(below 30 m) --- (edge _ m)])
    (define-judgment (reach in out) [(reach x x)] [(edge x y) (reach y z) --- (reach x z)])
    (define-metafunction [(reaches? x y) (holds? (reach x y))]))";
  EXPECT_EQ(value_of(forms, "(reaches? 3 29)"), "#t\n");
  EXPECT_EQ(value_of(forms, "(reaches? 3 30)"), "#f\n");
}

TEST_F(Claims, ReportACallWithNoClauseThatCostsInputs) {
  const std::string size = "(define-metafunction [(size (num _)) 1])";
  for (const char* claim : {"(given (side-condition (< (size e) 9))) (finally (num _))",
                            "(never x (side-condition (> (size x) 9)))"}) {
    const Json check =
        check_of("claim-c", {file("s.limp", kSums + size + "(define-claim c " + claim + ")")});
    EXPECT_NE(check.value("detail", "").find("size has no clause for (size (add (num "),
              std::string::npos)
        << check;
  }
}

TEST_F(Claims, WarnOfSlipsAtTheirPlaces) {
  const std::string grammar =
      "(define-language [e ::= v (app e (e ...))] [v ::= (num integer)] [g ::= (none)])\n";
  const std::string caller = "(define-claim c (ok (none) e))";
  const std::pair<std::string, const char*> cases[] = {
      {"(define-context E hole (app v (list E)))", "3:29: warning: v matches any term"},
      {"(define-reduction (--> (app _ (list v_1 ...)) (num 0)))", "3:37: warning: v_1 matches"},
      {"(define-judgment (ok in in) [(ok _ (num _))] [(ok a g) ... --- (ok g (app _ (list a "
       "...)))])" +
           caller,
       "3:51: warning: argument 1 of ok"},
      {"(define-judgment (ok in in) [(ok _ (num _))] [(ok (app _ _) _)])" + caller,
       "3:51: warning: argument 1 of ok"},
      {"(define-reduction (--> (app f (a b)) f))", "no variant is named a"},
      {"(define-reduction (--> (app f (a ...)) f))", "a list is written (list ...)"},
      {"(define-reduction (--> (app f _) (app f ())))", "a list is written (list)"},
      {"(define-example x (app (num 1) ((num 2))))", "a list is written (list ...)"}};
  for (const auto& [forms, message] : cases)
    EXPECT_NE(value_of(grammar + forms, "(num 1)").find(message), std::string::npos)
        << forms << err;
  for (const char* corpus : {AAM_CORPUS "/models", AAM_CORPUS "/limp"}) {
    for (const auto& model : fs::directory_iterator(corpus)) {
      aam({"limp", "--latex", model.path()});
      EXPECT_EQ(err, "") << model;
    }
  }
}

TEST_F(Claims, AreDecidedAsTheReferenceDecidesThem) {
  for (const auto& model : fs::directory_iterator(AAM_CORPUS "/models"))
    EXPECT_EQ(check_of("limp-claims-match-reference", {model.path()})["verdict"], "pass") << out;
  EXPECT_EQ(aam({"fuzz", "--property", "limp-claims-match-reference", "--cases", "60", "--seed",
                 "1", "--json", "--out", folder / "o"}),
            0)
      << out;
  EXPECT_GE(json()["passed"], 45);
}

TEST_F(Claims, FindABugThatTakesSeveralDeclarations) {
  const std::string model = replaced(load_source(AAM_CORPUS "/models/classes.limp").text,
                                     "(append (fields table super) own)", "own");
  EXPECT_EQ(aam({"fuzz", file("m.limp", model), "--property", "claim-*", "--until-failure",
                 "--cases", "200", "--seed", "1", "--jobs", "1", "--out", folder / "o"}),
            1);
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
