#include "aam/properties/rapidcheck.hpp"

#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "aam/properties/engine/shrink.hpp"
#include "aam/properties/scheme/shrinking.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::gen {
namespace {

RC_GTEST_PROP(RapidCheck, GeneratesClosedProgramsOfTheLanguage,
              (const LambdaIfProgram& generated)) {
  const Program parsed = parse(generated.text);
  RC_ASSERT(parsed.warnings().empty());
  RC_ASSERT(!first_outside(parsed, Language::kLambdaIf));
}

TEST(RapidCheck, ShrinksAProgramAndItsAllocator) {
  std::pair smallest(std::string(), Allocator::fresh());
  const auto has_no_cons = [&](const SchemeProgram& generated) {
    const Allocator allocator = *finite_allocator();
    if (generated.text.find("(cons ") == std::string::npos) return;
    smallest = {generated.text, allocator};
    RC_FAIL("it has one");
  };
  const auto result =
      rc::detail::checkTestable(has_no_cons, rc::detail::TestMetadata(), rc::detail::TestParams());
  ASSERT_TRUE(result.is<rc::detail::FailureResult>());
  EXPECT_LE(properties::node_count(parse(smallest.first)), 3U) << smallest.first;
  EXPECT_EQ(smallest.second, Allocator::kcfa(0));
}

}  // namespace
}  // namespace aam::gen
