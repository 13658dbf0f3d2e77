#include <fmt/core.h>

#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

using Contracts = Command;

// The comment at the top of each says "Blames PARTY." or "No blame is possible."
TEST_F(Contracts, GiveEachProgramOfTheCorpusItsVerdict) {
  int count = 0;
  for (const auto& entry : fs::recursive_directory_iterator(AAM_CORPUS "/contracts")) {
    if (entry.is_directory()) continue;
    SCOPED_TRACE(entry.path());
    ++count;
    const std::string text = load_source(entry.path()).text;
    const std::size_t at = text.find(";; Blames ");
    if (at == std::string::npos) {
      ASSERT_NE(std::min(text.find(";; No blame is possible."), text.find(";; No run is blamed.")),
                std::string::npos);
      EXPECT_EQ(aam({"contracts", entry.path()}), 0) << err;
      EXPECT_EQ(aam({"contracts", "--verify", entry.path()}), 0) << out;
      continue;
    }
    const std::size_t start = at + std::string_view(";; Blames ").size();
    const std::string party = text.substr(start, text.find('.', start) - start);
    // The applications are blamed only if the flips go some ways.
    if (entry.path().parent_path().filename() == "contracts") {
      EXPECT_EQ(aam({"contracts", "--json", entry.path()}), 1);
      EXPECT_EQ(json()["blame"]["party"], party);
    }
    EXPECT_EQ(aam({"contracts", "--verify", "--json", entry.path()}), 1);
    EXPECT_EQ(json()["blame"]["party"], party);
    EXPECT_EQ(json()["confirmed"], true);
  }
  EXPECT_GE(count, 22);
}

constexpr char kOnce[] =
    "(define t (new-timeline))\n"
    "(tmon t '(not (seq ... (bind (call f ?x) ... (call f x)))))\n"
    "(define f (smon 'server 'client (-> 'f t any/c any/c) car))\n";

TEST_F(Contracts, NameThePartyTheContractAndTheEvents) {
  EXPECT_EQ(
      aam({"contracts", "-"}, std::string(kOnce) + "(display (f '(a \"b\")))\n(f (list 'a \"b\"))"),
      1);
  EXPECT_EQ(out, "a");
  EXPECT_EQ(err,
            "<stdin>:5:1: blame: client broke a temporal contract with (call f#1 (a \"b\"))\n"
            "  (f (list 'a \"b\"))\n"
            "  ^\n"
            "The contract, at 2:9: (not (seq ... (bind (call f ?x) ... (call f x))))\n"
            "The events:\n"
            "    1  4:10    client     (call f#1 (a \"b\"))\n"
            "    2  4:10    server     (ret f#1 a)\n"
            "    3  5:1     client     (call f#1 (a \"b\"))\n");
}

TEST_F(Contracts, FindTheFlipsThatLeadToBlame) {
  EXPECT_EQ(aam({"contracts", "--verify", "--json", "-"},
                std::string(kOnce) + "(f '(1)) (if (flip) (if (flip) 0 (f '(1))) 0)"),
            1);
  EXPECT_EQ(json()["blame"]["flips"], Json({true, false}));
  EXPECT_EQ(json()["confirmed"], true);
}

TEST_F(Contracts, ProveAProgramByItsRunsIfTheyAreFew) {
  const std::string samples = AAM_CORPUS "/../tools/commands/samples/contract-";
  for (const char* name : {"counted-calls", "on-a-table"}) {
    EXPECT_EQ(aam({"contracts", "--verify", "--json", samples + name + ".scm"}), 0) << out;
    EXPECT_EQ(json()["verdict"], "verified");
    EXPECT_EQ(json()["warnings"], Json::array());
  }
  for (const char* allocator : {"fresh", "0cfa"}) {
    EXPECT_EQ(aam({"contracts", "--verify", "--json", "--alloc", allocator,
                   samples + "on-an-idle-timeline.scm"}),
              0);
    EXPECT_EQ(json()["warnings"][0]["line"], 4) << out;
  }
  // Its one run is not blamed, but with other input it would be.
  EXPECT_EQ(aam({"contracts", "--verify", "--json", "-"}, "(smon 'a 'b (flat eof-object?) (read))"),
            3);
  EXPECT_EQ(json()["verdict"], "undecided");
  EXPECT_EQ(json()["limit"], "the verifier does not know eof-object?, at 1:19");
}

TEST_F(Contracts, SayWhenNoRunConfirmsTheBlame) {
  EXPECT_EQ(aam({"contracts", "--verify", "--fuel", "20000", "-"},
                "(let loop ((n 0)) (if (flip) (loop (+ n 2)) (smon 'a 'b (flat even?) n)))"),
            1);
  EXPECT_NE(out.find("may be a false alarm"), std::string::npos) << out;
}

// Each loop has endless runs, so only the abstraction can verify it.
TEST_F(Contracts, VerifyEachFeatureInTheAbstraction) {
  const char* const bodies[] = {
      "(let ((p (cons 1 2))) (set-car! p 'x) (car p))",
      "(let ((v (make-vector 2 0))) (vector-set! v 1 'x) (vector-ref v 1))",
      R"((define-record-type box (box a b) box? (a first) (b second set-second!))
         (let ((b (box 1 2))) (set-second! b 'x) (and (box? b) (second b))))",
      "(cdr (assq 'b '((a . 1) (b . x))))",
      "(apply (lambda (a b c) c) 1 '(2 x))",
      "(call/cc (lambda (k) (k 'x) 1))",
      "(call-with-values (lambda () (values 1 'x)) (lambda (a b) b))",
      "(guard (e ((symbol? e) e)) (raise 'x) 1)",
      "(guard (e (#t 'x)) (car 1))"};
  for (const std::string body : bodies) {
    for (const std::string test : {"symbol?", "number?"}) {
      const std::string program = fmt::format(
          "(define (f) {}) (let loop () (when (flip) (smon 'a 'b (flat {}) (f)) (loop)))", body,
          test);
      EXPECT_EQ(aam({"contracts", "--verify", "--json", "--alloc", "0cfa", "-"}, program),
                test == "symbol?" ? 0 : 1)
          << program << out;
      EXPECT_EQ(json()["allocator"], "0cfa") << program;
    }
  }
}

TEST_F(Contracts, KeepBlameFromHandlersAndFunctionsApartAcrossCollections) {
  EXPECT_EQ(aam({"contracts", "-"}, "(guard (e (#t 0)) (smon 'a 'b (flat even?) 1))"), 1);
  const std::string program = R"((define t (new-timeline))
    (tmon t '(not (seq ... (bind (call use ?f) ... (ret use _) ... (call f)))))
    (define kept #f)
    (define use (smon 'a 'b (-> 'use t (-> 'f t any/c) any/c) (lambda (f) (f) (set! kept (or kept f)))))
    (do ((i 0 (+ i 1))) ((= i 3000)) (use (lambda () (make-vector 100 i)))))";
  EXPECT_EQ(aam({"contracts", "-"}, program), 0) << err;
  EXPECT_EQ(aam({"contracts", "-"}, program + "(kept)"), 1);
}

TEST_F(Contracts, ClaimNothingOfARunThatDidNotEnd) {
  const std::string slow = "(let loop ((i 0)) (if (< i 1000000) (loop (+ i 1))))";
  EXPECT_EQ(aam({"contracts", "--verify", "--alloc", "0cfa", "--fuel", "5000", "-"},
                slow + "(smon 'a 'b (flat even?) 1)"),
            1);
  EXPECT_NE(out.find("too long to follow"), std::string::npos) << out;
  EXPECT_EQ(aam({"check", "--json", "--property", "contract-verified-*", "-"},
                slow + "(smon 'a 'b (flat even?) 2)"),
            3);
  EXPECT_EQ(json()["inconclusive"], 2);
}

TEST_F(Contracts, VerifyNothingOnceALimitIsReached) {
  EXPECT_EQ(aam({"contracts", "--verify", "--json", "--max-states", "10",
                 AAM_CORPUS "/contracts/sort.scm"}),
            3);
  EXPECT_EQ(json()["status"], "limit");
}

TEST_F(Contracts, DoNotVerifyAProgramThatDiesFirst) {
  for (const char* mistake : {"(-> 'g any/c)", "(smon \"a\" 'b any/c 1)", "(smon 'a 'b even? 1)"}) {
    EXPECT_EQ(aam({"contracts", "--verify", "--json", "-"},
                  std::string(kOnce) + mistake + "(f '(1)) (f '(1))"),
              1);
    EXPECT_EQ(json()["error"]["kind"], "malformed-contract") << mistake;
  }
  EXPECT_EQ(aam({"contracts", "--verify", "--json", "-"}, "(if (flip) (quotient 1 0))"), 1);
  EXPECT_EQ(json()["error"]["kind"], "division-by-zero");
  EXPECT_EQ(json()["error"]["flips"], Json({true}));
  EXPECT_EQ(aam({"contracts", "--verify", "--json", "-"}, "(if (flip) (error 'meant))"), 0);
  EXPECT_EQ(json()["possible_errors"][0]["kind"], "user-error");
}

TEST_F(Contracts, AgreeWithRunOnPrimitives) {
  const std::string program =
      "(list (- 5 1 1) (< 1 2 3) (>= 3 2 4) (= 1) (string-append) (string-append \"a\" \"b\" \"c\")"
      "  (length '(1 2)) (reverse '(1 2)) (append '(1) '() '(2 3) 4) (append) `(1 ,(+ 1 1) ,@(list "
      "3) . 4))";
  EXPECT_EQ(aam({"run", "--print-value", "-"}, program), 0);
  const std::string expected = out;
  EXPECT_EQ(aam({"contracts", "--print-value", "-"}, program), 0) << err;
  EXPECT_EQ(out, expected);
  EXPECT_EQ(aam({"contracts", "--verify", "-"}, program), 0) << out;
}

TEST_F(Contracts, PointAtMistakes) {
  const std::pair<std::string, std::string> mistakes[] = {
      {"(tmon t '(call g _))", "4:16: error: no -> has the label g"},
      {"(tmon t '(call f _ _))", "4:10: error: this call has 2 arguments, but f takes 1"},
      {"(tmon t '(seq (cal f _)))", "4:15: error: expected call, ret"},
      {"(tmon t '(call f (cons ?x ?x)))", "4:27: error: this action binds ?x twice"},
      {"(tmon t (list))", "4:9: error: expected a quoted temporal contract"}};
  for (const auto& [text, message] : mistakes) {
    EXPECT_EQ(aam({"contracts", "-"}, kOnce + text), 2);
    EXPECT_NE(err.find(message), std::string::npos) << err;
  }
}

TEST_F(Contracts, RunOrdinaryScheme) {
  EXPECT_EQ(aam({"contracts", "--print-value", "-"},
                "(define-syntax twice (syntax-rules () ((_ e) (begin e e))))"
                "(define n 0) (twice (set! n (+ n 1)))"
                "(map (lambda (x) (case x ((1) 'one) (else (* x n)))) '(1 2))"),
            0);
  EXPECT_EQ(out, "(one 4)\n");
  EXPECT_EQ(aam({"contracts", "--json", "-"}, "(car 1)"), 1);
  EXPECT_EQ(json()["error"]["kind"], "wrong-type");
  EXPECT_EQ(aam({"contracts", "--print-value", "-"},
                "(reset (+ 1.5 (shift k (k (k (smon 'a 'b (flat real?) 1/2))))))"),
            0);
  EXPECT_EQ(out, "3.5\n");
}

}  // namespace
}  // namespace aam::cli
