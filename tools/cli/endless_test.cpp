// Every command, on programs that never end and data that never stop growing, keeps to its limits.
#include <fmt/core.h>

#include "aam/reference/shared/base/deadline.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

struct Growth {
  const char* first;
  const char* next;               // of x
  std::vector<const char*> uses;  // each takes longer as x grows
};

// Loops in which few calls do much work.
std::vector<std::string> ever_growing_programs() {
  const Growth growths[] = {
      {"'()",
       "(append '(1 2 3 4 5 6 7 8 9) x)",
       {"(length x)", "(list? x)", "(memv 0 x)", "(apply + x)", "(equal? x (list-copy x))",
        "(write x)", "(eval (cons '+ x))"}},
      {"'()", "(cons x x)", {"(write x)", "(display x)"}},
      {"(number->string 1)",
       "(string-append x x)",
       {"(string=? x x)", "(string-ci<? x x)", "(string->symbol x)", "(string-fill! x #\\2)",
        "(read-line (open-input-string x))"}},
      {"(vector 1)", "(vector-append x x)", {"(vector-fill! x 0)", "(vector-copy! x 0 x)"}},
      {"3",
       "(* x 123456789123456789)",
       {"(* x x)", "(gcd x (+ x 2))", "(number->string x)", "(sqrt x)", "(/ x (+ x 1))"}}};
  std::vector<std::string> programs;
  for (const auto& [first, next, uses] : growths) {
    for (const char* use : uses) {
      programs.push_back(fmt::format("(let loop ((x {})) {} (loop {}))", first, use, next));
    }
  }
  std::string long_body;
  for (int count = 0; count < 500; ++count) long_body += "(set! x (cdr (cons x x)))";
  programs.push_back("(let loop ((x 0)) " + long_body + " (loop x))");
  return programs;
}

class Endless : public Command {
 protected:
  std::string length_loop() {
    return file("loop.scm",
                "(let loop ((items '())) (if (< (length items) 0) 'done (loop (cons 1 items))))");
  }
};

TEST_F(Endless, EachMachineStopsForWorkLongBeforeItsFuelIsGone) {
  for (const std::string& program : ever_growing_programs()) {
    for (const char* machine : {"worklist", "cek", "ref-scheme", "imperative"}) {
      EXPECT_EQ(aam({"run", "--json", "--machine", machine, "--fuel", "3000", "--max-work",
                     "100000", "-"},
                    program),
                3);
      EXPECT_EQ(json().value("limit", ""), "more than 100000 units of work (--max-work)")
          << machine << program;
    }
  }
}

TEST_F(Endless, EveryCommandEndsWithinItsBudget) {
  const std::vector<std::string> programs = ever_growing_programs();
  const std::vector<std::vector<std::string>> commands = {{"check", "--quick", "--strict"},
                                                          {"analyze", "--alloc", "fresh"},
                                                          {"trace"},
                                                          {"graph", "--alloc", "fresh"},
                                                          {"contracts"}};
  for (std::size_t i = 0; i < programs.size(); ++i) {
    std::vector<std::string> words = commands[i % commands.size()];
    words.insert(words.end(),
                 {"--fuel", "2000", "--max-work", "20000", file("a.scm", programs[i])});
    EXPECT_EQ(aam(words), 3) << words[0] << programs[i] << err;
  }
}

TEST_F(Endless, FuelAloneAllowsOrdinaryWork) {
  EXPECT_EQ(
      aam({"run", "--fuel", "0", "--print-value", "-"},
          "(+ (length (make-list 500000 0)) (string-length (number->string (expt 7 50000))))"),
      0)
      << err;
  EXPECT_EQ(out, "542255\n");
}

TEST_F(Endless, ATimeoutStopsTheWholeCommand) {
  for (const char* command : {"run", "trace"}) {
    EXPECT_EQ(aam({command, "--timeout", "0.02", "--fuel", "1000000000", length_loop()}), 3);
    EXPECT_NE(err.find("out of time after 0.02 s"), std::string::npos) << err;
  }
  const std::string macro = "(define-syntax m (syntax-rules () ((_ x ...) (m x ... 1)))) (m)";
  EXPECT_EQ(aam({"analyze", "--timeout", "0.000001", "-"}, macro), 3) << err;
}

TEST_F(Endless, ADeadlineStopsEveryRunOfItsThread) {
  int looks = 0;
  const Deadline deadline([&] { return ++looks > 20; }, "that will do");
  for (const char* machine : {"worklist", "ref-scheme"}) {
    EXPECT_EQ(aam({"run", "--machine", machine, length_loop()}), 3);
    EXPECT_NE(err.find("that will do"), std::string::npos) << err;
  }
}

TEST_F(Endless, FilesThatEachIncludeTheNextTwiceAreRefused) {
  for (int number = 0; number < 40; ++number)
    file(fmt::format("{}.scm", number),
         fmt::format(R"((include "{0}.scm" "{0}.scm"))", number + 1));
  file("40.scm", "1");
  EXPECT_EQ(aam({"run", folder / "0.scm"}), 2);
  EXPECT_NE(err.find("files are included too many times"), std::string::npos) << err;
}

// These measure the memory of a process, so they need one of their own.
int status_of(const std::string& command) { return WEXITSTATUS(std::system(command.c_str())); }

TEST_F(Endless, RunningOutOfMemoryInLargeNumbersIsALimit) {
  const std::string program = file("big.scm",
                                   "(define x (expt 3 300000)) (let loop ((l '()) (n 0)) (loop "
                                   "(cons (* x (+ x n)) l) (+ n 1)))");
  const std::string limited = "ulimit -v 200000; '" AAM_COMMAND "' ";
  if (status_of(limited + "--version >/dev/null 2>&1") != 0)
    GTEST_SKIP() << "a sanitizer needs more address space";
  EXPECT_EQ(status_of(limited + "run '" + program + "' 2>/dev/null"), 3);
}

TEST_F(Endless, ACheckThatRunsOutOfMemorySpoilsNoOther) {
  const std::string hog =
      file("a.scm", "(let loop ((l '())) (loop (cons (make-vector 1000 0) l)))");
  const std::string modest = file("b.scm", "(let loop ((n 0)) (if (< n 100000) (loop (+ n 1))))");
  if (status_of("ulimit -v 200000; '" AAM_COMMAND "' --version >/dev/null 2>&1") != 0)
    GTEST_SKIP() << "a sanitizer needs more memory";
  const std::string report = folder / "report.json";
  status_of(fmt::format(
      "'{}' check --property run-matches-cek --jobs 2 --max-memory 60 --json '{}' '{}' >'{}'",
      AAM_COMMAND, hog, modest, report));
  const Json checks = Json::parse(std::ifstream(report))["checks"];
  EXPECT_EQ(checks[0]["verdict"], "inconclusive");
  EXPECT_EQ(checks[1]["verdict"], "pass") << checks[1];
}

}  // namespace
}  // namespace aam::cli
