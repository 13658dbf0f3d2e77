// The analyses that the metalanguage derives: their integers, and the one with a global store.
#include "aam/reference/shared/limp/integers.hpp"
#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {
namespace {

using Derived = Command;

TEST_F(Derived, HaveNoFalseAlarmInStraightCode) {
  const std::string counter = AAM_CORPUS "/../tools/commands/samples/counter-machine.limp";
  EXPECT_EQ(aam({"limp", "--alloc", "0cfa", "--json", counter, "six"}), 0);
  EXPECT_EQ(json()["finals"], Json({"(stopped)"}));
  EXPECT_EQ(aam({"limp", "--alloc", "0cfa", "--json", "--integers", "small", counter, "six"}), 0);
  EXPECT_EQ(json()["finals"], Json({"(bad-pc)", "(stopped)"}));
  std::string code = "(map";
  for (int pc = 0; pc < 999; ++pc)
    code += " [" + std::to_string(pc) + (pc < 500 ? " (push 1)]" : " (add)]");
  EXPECT_EQ(aam({"limp", "--alloc", "0cfa", "--json", AAM_CORPUS "/limp/stack-machine.limp",
                 code + " [999 (stop)])"}),
            0);
  EXPECT_EQ(json()["finals"], Json({"(stopped 500)"}));
}

TEST_F(Derived, RefineAnIntervalByAComparison) {
  const std::string spec = file("up.limp", R"((limp 2)
    (define-language [state ::= (count integer) (reached integer)])
    (define-reduction
      (--> (count n) (if (< n 5000) (count (+ n 7)) (reached n)))))");
  for (const char* way : {"collecting", "global"}) {
    EXPECT_EQ(aam({"limp", "--alloc", "0cfa", "--json", "--way", way, spec, "(count 0)"}), 0);
    ASSERT_FALSE(json()["finals"].empty());
    for (const std::string final : json()["finals"])
      EXPECT_NE(final.find(" 500"), std::string::npos) << final;
  }
}

TEST(Intervals, HaveEveryResultOfTheirMembers) {
  using limp::Scalar;
  const limp::Spec spec = limp::read_spec({"", "(limp 2) (define-language [n ::= integer])"});
  const limp::Mode mode =
      with_scaled_integers({Allocator::kcfa(0)}, spec, {limp::Term(Scalar::integer(-9))});
  constexpr std::int64_t kBounds[] = {-12, -7, -1, 0, 2, 6};
  std::vector<Scalar> all = {Scalar::any(Scalar::kInteger), Scalar::between(3, INT64_MAX)};
  for (const std::int64_t low : kBounds) {
    for (const std::int64_t high : kBounds)
      all.push_back(Scalar::between(low, std::max(low, high)));
  }
  const auto check = [&](std::uint32_t operation, const std::array<Scalar, 2>& wide) {
    const limp::Operation& meaning = spec.externals.operations[operation];
    const auto results = apply(spec, mode, operation, wide);
    const auto cases = mode.integers->cases(meaning.name, wide[0], wide[1]);
    for (std::int64_t a = std::max<std::int64_t>(wide[0].least(), -12);
         a <= std::min<std::int64_t>(wide[0].most(), 8); ++a) {
      for (std::int64_t b = std::max<std::int64_t>(wide[1].least(), -12);
           b <= std::min<std::int64_t>(wide[1].most(), 8); ++b) {
        const std::array exact = {Scalar::integer(a), Scalar::integer(b)};
        const auto result = meaning.concrete(exact);
        ASSERT_TRUE(
            !result ||
            std::ranges::any_of(results, [&](const Scalar& one) { return one.may_equal(*result); }))
            << a << meaning.name << b;
        ASSERT_TRUE(std::ranges::any_of(cases, [&](const auto& one) {
          return one[0].may_equal(exact[0]) && one[1].may_equal(exact[1]);
        }));
      }
    }
  };
  for (std::uint32_t operation = 0; operation < 8; ++operation) {
    for (const Scalar& left : all) {
      for (const Scalar& right : all) check(operation, {left, right});
    }
  }
}

TEST_F(Derived, MergeStatesThatDifferInTheNamesOfAddresses) {
  const std::string spec = file("threads.limp", R"((limp 2)
    (define-language [n ::= integer] [thread ::= (left n (address n))] [state ::= (both thread thread)])
    (define-metafunction [(new n) (left n a) (where a (alloc n)) (update a n)])
    (define-input n (both (new n) (new n)))
    (define-reduction
      (--> (both (left n _) other) (both (new (- n 1)) other) (side-condition (> n 0)))
      (--> (both other (left n _)) (both other (new (- n 1))) (side-condition (> n 0)))))");
  EXPECT_EQ(aam({"limp", "--way", "states", "--json", spec, file("nine.term", "9")}), 0) << err;
  EXPECT_EQ(json()["stats"]["steps"], 100);
}

}  // namespace
}  // namespace aam::cli
