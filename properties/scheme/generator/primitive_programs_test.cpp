#include "aam/properties/scheme/generator/primitive_programs.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "aam/properties/catalogue.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {
namespace {

void check_each_primitive() {
  const Property& property =
      *select_properties(std::vector<std::string>{"abstract-delta-covers-concrete"}).at(0);
  for (const Primitive& primitive : primitives()) {
    const rc::Gen<std::string> programs = [&](const rc::Random& source, int /*size*/) {
      Random random(source);
      return rc::shrinkable::just(program_calling(primitive, random));
    };
    rc::detail::TestListenerAdapter listener;
    const auto result = rc::detail::checkTestable(
        [&] {
          oracle::Subject subject(parse(*programs));
          const oracle::Verdict verdict = property.judge(subject, property.allocators.at(0));
          if (verdict.failed()) RC_FAIL(verdict.detail);
          RC_PRE(verdict.passed());
        },
        rc::detail::TestMetadata{}, rc::detail::TestParams{}, listener);
    std::ostringstream message;
    printResultMessage(result, message);
    EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << primitive.name << '\n' << message.str();
  }
}

// A campaign picks primitives at random. This gives every one of them its turn.
TEST(Primitives, EachAbstractMeaningCoversTheConcreteOne) { with_deep_stack(check_each_primitive); }

}  // namespace
}  // namespace aam::properties
