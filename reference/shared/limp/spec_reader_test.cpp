#include <gtest/gtest.h>

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp {
namespace {

std::string mistake_in(const std::string& text) {
  try {
    read_spec({"my.limp", text});
    return "none";
  } catch (const InputError& error) {
    return to_string(error.position) + ": " + error.cause;
  }
}

std::string mistake_in_rule(const std::string& rule) {
  return mistake_in(
      "(limp 1) (define-language [n ::= (z) (s n)]) (define-input n n) (define-reduction\n" + rule +
      ")");
}

TEST(ReadSpec, NamesEachMistakeInARule) {
  EXPECT_EQ(mistake_in_rule("(--> (s x) x)"), "none");
  EXPECT_EQ(mistake_in_rule("(--> (s x) y)"), "2:12: the metavariable y is not bound here");
  EXPECT_EQ(mistake_in_rule("(--> (s x x) x)"), "2:6: s takes 1 part, but has 2");
  EXPECT_EQ(mistake_in_rule("(--> (t x) x)"), "2:7: no variant is named t");
  EXPECT_EQ(mistake_in_rule("(--> x (f x))"), "2:9: no variant or metafunction is named f");
  EXPECT_EQ(mistake_in_rule("(--> (s z) (z))"), "2:9: z is a variant; write it as (z)");
  EXPECT_EQ(mistake_in_rule("(--> x y (where x y) (where y x))"),
            "2:19: the metavariable y is not bound here");
  EXPECT_EQ(mistake_in_rule("(--> x (+ (let (where y 1) y) y))"),
            "2:31: the metavariable y is not bound here");
}

TEST(ReadSpec, WantsItsVersion) {
  EXPECT_EQ(mistake_in(""), "1:1: a specification begins with (limp 2)");
  EXPECT_EQ(mistake_in("(limp 3)"), "1:7: this aam reads specifications of formats 1 and 2 only");
}

TEST(ReadSpec, ChecksAnInputAgainstTheGrammar) {
  EXPECT_EQ(mistake_in_rule(") (define-example e (s 1)"), "2:24: expected a term of the sort n");
}

TEST(ReadSpec, StoresOnlyWhatCanNestWithoutBound) {
  const Spec spec = read_spec(load_source(AAM_CORPUS "/limp/shift-reset.limp"));
  std::string stored;
  for (const Variant& variant : spec.variants) {
    for (const Field& field : variant.fields)
      stored += field.stored ? variant.name + ":" + spec.sorts[field.sort].name + " " : "";
  }
  EXPECT_EQ(stored, "comp:k arg:k fun:k prompt:meta ");
}

}  // namespace
}  // namespace aam::limp
