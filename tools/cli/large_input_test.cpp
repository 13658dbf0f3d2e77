// Large input works up to the limits of docs/limits.md, and is refused past them.
#include <fmt/core.h>
#include <sys/resource.h>

#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

// The pattern once for each number below `count`, which is {0}. {1} is the next number.
std::string numbered(std::string_view pattern, int count) {
  std::string all;
  for (int i = 0; i < count; ++i) all += fmt::format(fmt::runtime(pattern), i, i + 1);
  return all;
}

class LargeInput : public Command {
 protected:
  void expect_value(const std::string& text, const std::string& value) {
    EXPECT_EQ(aam({"run", "--print-value", "-"}, text), 0) << err;
    EXPECT_TRUE(out == value + '\n') << out.substr(0, 200);
    EXPECT_EQ(aam({"analyze", "-"}, text), 0) << err;
  }

  void expect_ending(const std::string& text, int code, const std::string& message) {
    EXPECT_EQ(aam({"run", "-"}, text), code) << message;
    EXPECT_NE(err.find(message), std::string::npos) << err;
    EXPECT_LT(err.size(), 1'000U) << message;
  }
};

TEST_F(LargeInput, ListOfAMillion) {
  const std::string list = "(" + numbered("{} ", 999'999) + "end)";
  expect_value("(define l '" + list + ") (and (equal? l (map values l)) l)", list);
}

TEST_F(LargeInput, DataNestedAMillionDeep) {
  expect_value(R"((define (nest n x) (if (= n 0) x (nest (- n 1) (list x))))
                  (define deep (nest 1000000 'x))
                  (and (equal? deep (nest 1000000 'x)) deep))",
               std::string(1'000'000, '(') + 'x' + std::string(1'000'000, ')'));
}

TEST_F(LargeInput, HundredThousandDefinitions) {
  expect_value(
      "(define (f0) 0)" + numbered("(define (f{1}) (add1 (f{0})))\n", 100'000) + "(f100000)",
      "100000");
}

TEST_F(LargeInput, TenThousandClauses) {
  expect_value("(define x (+ 9998 1)) (cond " + numbered("((= x {0}) 'c{0})", 10'000) + ")",
               "c9999");
  expect_value("(case (+ 9998 1) " + numbered("(({0}) 'c{0})", 10'000) + ")", "c9999");
}

TEST_F(LargeInput, CodeNestedToTheLimit) {
  const auto closed = [](const std::string& open, const std::string& middle, std::size_t depth) {
    return open + middle + std::string(depth, ')');
  };
  expect_value(closed(numbered("(+ 1 ", 9'990), "0", 9'990), "9990");
  expect_value(
      closed("(define x0 1)" + numbered("(let ((x{1} (+ x{0} x0))) ", 9'990), "x9990", 9'990),
      "9991");
  expect_value(closed("(length '", closed(numbered("(a . ", 9'990), "()", 9'990), 1), "9990");
  expect_value("(and " + numbered("{} ", 49'000) + ")", "48999");
}

TEST_F(LargeInput, CyclicData) {
  expect_value(R"((define a (list 1 2)) (set-cdr! (cdr a) a)
                  (define b (list 1 2 1 2)) (set-cdr! (cdddr b) b)
                  (define v (vector a 0)) (vector-set! v 1 v)
                  (list (equal? a b) (list? a) v))",
               "(#t #f #0=#(#1=(1 2 . #1#) #0#))");
}

TEST_F(LargeInput, LongNumerals) {
  expect_value("(= " + std::string(100'000, '9') + " (- (expt 10 100000) 1))", "#t");
  expect_value("0." + std::string(2'000'000, '3') + "e1", "3.3333333333333335");
  expect_value("0." + std::string(400'000, '0') + "1e400001", "1.0");
  expect_value("'(1e99999999999 1e-99999999999 #e0e99999999999)", "(+inf.0 0.0 0)");
}

TEST_F(LargeInput, IsRefusedPastALimitOfTheText) {
  expect_ending(std::string(65 << 20, ' '), 2, "larger than 64 MB");
  expect_ending(numbered("()", 4'000'001), 2, "1:8000001: error: there are more than 4000000");
  expect_ending(std::string(400'000, '9'), 2, "more than 1048576 bits");
  for (const char* start : {"", "#", "#\\", "|"})
    expect_ending(start + std::string(20'000, 'a') + '|', 2, "longer than 10000 bytes");
}

TEST_F(LargeInput, StopsAtALimitOfTheRun) {
  expect_ending("(make-vector 1000000000)", 3, "--max-memory");
  const std::string doubled = "(do ((i 0 (+ i 1)) (x 1 (cons x x))) ((= i 99) (write x)))";
  EXPECT_EQ(aam({"run", "--timeout", "0.01", "-"}, doubled), 3);
  EXPECT_NE(err.find("--timeout"), std::string::npos) << err;
}

// A sanitizer reserves far more addresses than any such limit allows.
#ifndef AAM_SANITIZED
TEST_F(LargeInput, SaysWhenTheSystemRunsOutOfMemory) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const auto run_under_limit = [&](const std::string& text) {
    constexpr rlimit kAddresses{300 << 20, 300 << 20};
    setrlimit(RLIMIT_AS, &kAddresses);
    const int code = aam({"run", "-"}, text);
    std::cerr << err;
    TearDown();
    std::_Exit(code);
  };
  for (const char* text :
       {"(define (f) (+ 1 (f))) (f)", "(let f ((s \"a\")) (f (string-append s s)))",
        "(define-syntax m (syntax-rules () ((_ x) (m (a b c d e f g h))))) (m 1)"}) {
    EXPECT_EXIT(run_under_limit(text), testing::ExitedWithCode(3), "the system is out of memory");
  }
}
#endif

}  // namespace
}  // namespace aam::cli
