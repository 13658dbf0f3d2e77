#include <algorithm>

#include "aam/oracle/domains/gtest.hpp"
#include "aam/oracle/domains/laws.hpp"
#include "aam/properties/limp/laws/intervals.hpp"

namespace aam::domains {
namespace {

using properties::LimpIntervals;

constexpr Settings kTwoRounds = {.rounds = 2};

// The one failure of a domain, or all that was said of it.
template <AbstractDomain D>
std::string said_of(D domain) {
  return check(std::move(domain), kTwoRounds).text();
}

bool has_text(const std::string& text, const char* part) {
  return text.find(part) != std::string::npos;
}

// Only what is required, so that each planted bug is quick to find.
struct BareIntervals {
  using Value = LimpIntervals::Value;
  using Element = LimpIntervals::Element;
  using In = const Element&;

  static Element of(Value value) { return LimpIntervals::of(value); }
  static Element join(In a, In b) { return LimpIntervals::join(a, b); }
  static bool leq(In a, In b) { return LimpIntervals::leq(a, b); }
  static std::string show(In a) { return LimpIntervals::show(a); }
};

TEST(OwnDomain, TheIntervalsOfTheMetalanguageKeepTheirLaws) {
  EXPECT_TRUE(keeps_its_laws(LimpIntervals(), {.rounds = 4}));
}

TEST(OwnDomain, ShrinksAnUnsoundOperation) {
  struct Domain : BareIntervals {
    static Element multiply(In a, In b) {
      return join(LimpIntervals::multiply(of(a->least()), of(b->least())),
                  LimpIntervals::multiply(of(a->most()), of(b->most())));
    }
  };
  const std::string said = said_of(Domain());
  EXPECT_TRUE(has_text(said, "* is unsound: A covers ")) << said;
  EXPECT_TRUE(has_text(said, "(* A B) = [0, 0]")) << said;
  EXPECT_FALSE(keeps_its_laws(Domain(), {.rounds = 1}));
}

TEST(OwnDomain, FindsTheEdgeAtWhichAValueIsLost) {
  struct Domain : BareIntervals {
    static Element max(In a, In b) {
      const auto rounded = [](Value x, Value y) {
        return of(std::max(x, y) < INT64_MAX / 2
                      ? static_cast<Value>(static_cast<double>(std::max(x, y)))
                      : std::max(x, y));
      };
      return join(rounded(a->least(), b->least()), rounded(a->most(), b->most()));
    }
  };
  const std::string said = said_of(Domain());
  EXPECT_TRUE(has_text(said, "9007199254740993")) << said;
}

TEST(OwnDomain, FindsABrokenOrderAWideningThatNeverEndsAndAnException) {
  struct Overlapping : BareIntervals {
    static bool leq(In a, In b) { return a->may_equal(*b); }
  };
  EXPECT_TRUE(has_text(said_of(Overlapping()), "leq is not transitive"));
  struct Joining : BareIntervals {
    static Element widen(In a, In b) { return join(a, b); }
  };
  EXPECT_TRUE(has_text(said_of(Joining()), "widening does not end"));
  struct Throwing : BareIntervals {
    static Element modulo(In /*a*/, In b) {
      if (b == of(3)) throw std::runtime_error("three");
      return LimpIntervals::top();
    }
  };
  EXPECT_EQ(said_of(Throwing()),
            "modulo threw an exception: three\n(domain-case modulo (elements 0 3) (values 0 3))\n");
}

TEST(OwnDomain, OnlyRemarksOnWhatASoundDomainMayLack) {
  struct Domain : BareIntervals {
    static Element meet(In a, In /*b*/) { return a; }
    static Element abs(In a) { return a == of(1) ? LimpIntervals::top() : join(of(0), most_of(a)); }
    static Element most_of(In a) {
      return of(a->least() == INT64_MIN ? INT64_MAX : std::max(-a->least(), a->most()));
    }
  };
  const Report report = check(Domain(), kTwoRounds);
  EXPECT_TRUE(report.failures.empty()) << report.text();
  for (const char* remark :
       {"meet is not commutative", "join gave the best answer 2025 of 2025",
        "abs gave the best answer 25 of 45 times (55%); (abs [1, 1]) is", "abs is not monotone"})
    EXPECT_TRUE(has_text(report.text(), remark)) << remark << report.text();
}

// Each element is the set of its values, a bit for each.
struct ThreeBitSets {
  using Value = int;
  using Element = unsigned;
  const char* values = "s3";

  static Element of(int value) { return 1U << (static_cast<unsigned>(value) & 7U); }
  static Element join(Element a, Element b) { return a | b; }
  static bool leq(Element a, Element b) { return (a & ~b) == 0; }
  static Element negate(Element a) {
    Element negated = 0;
    for (int value = 0; value < 8; ++value) negated |= leq(of(value), a) ? of(-value) : 0;
    return negated;
  }
};

TEST(OwnDomain, MachineIntegersWrapAround) {
  EXPECT_TRUE(keeps_its_laws(ThreeBitSets(), {.rounds = 1}));
  struct Saturating : ThreeBitSets {
    static Element negate(Element a) { return a == of(-4) ? of(3) : ThreeBitSets::negate(a); }
  };
  EXPECT_TRUE(has_text(said_of(Saturating()), "misses (negate -4) = -4"));
}

TEST(DomainOperations, MeanWhatTheyDoInScheme) {
  using enum Operation;
  const auto result = [](Operation operation, Integer x, Integer y, const char* type = "integer") {
    const auto value = result_of(operation, x, y, ValueType::named(type).value());
    return value ? to_string(*value) : "none";
  };
  EXPECT_EQ(result(kQuotient, -7, 2), "-3");
  EXPECT_EQ(result(kRemainder, -7, 2), "-1");
  EXPECT_EQ(result(kModulo, -7, 2), "1");
  EXPECT_EQ(result(kModulo, 7, -2), "-1");
  EXPECT_EQ(result(kModulo, 7, 0), "none");
  EXPECT_EQ(result(kShift, -7, -1), "-4");
  EXPECT_EQ(result(kShift, -1, 64), "-18446744073709551616");
  EXPECT_EQ(result(kShift, 1, 200), "none");
  EXPECT_EQ(result(kShift, 3, 200, "u8"), "0");
  EXPECT_EQ(result(kQuotient, -128, -1, "s8"), "-128");
  EXPECT_EQ(result(kMultiply, UINT64_MAX, UINT64_MAX, "u64"), "1");
  EXPECT_EQ(result(kNot, 0, 0, "u1"), "1");
}

TEST(DomainCase, ComesBackAsItWasWritten) {
  const std::string text =
      "(domain-case assume <= (elements (right (assume != (top) -3)) (abs 18446744073709551617)) "
      "(values 1 2))\n";
  EXPECT_EQ(to_string(read_case({"case", text})), text);
  for (const char* bad :
       {"", "(domain-case)", "(domain-case sqrt (elements 1) (values))",
        "(domain-case + (elements 1) (values))", "(domain-case + (elements 1 2) (values 1))",
        "(domain-case abs (elements (leq 1 2)) (values))",
        "(domain-case abs (elements 1.5) (values))",
        "(domain-case abs (elements (assume < 1 2)) (values))",
        "(domain-case abs (elements (join 1)) (values))",
        "(domain-case abs (elements ()) (values))"})
    EXPECT_THROW(read_case({"case", bad}), InputError) << bad;
}

}  // namespace
}  // namespace aam::domains
