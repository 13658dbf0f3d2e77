#include "aam/properties/limp/generator/specs.hpp"

#include <gtest/gtest.h>

#include <set>

#include "aam/properties/core/sexp.hpp"
#include "aam/properties/limp/generator/signature.hpp"

namespace aam::properties {
namespace {

using spec_writing::Mix;

TEST(FeatureMix, HasEveryPairInOneRound) {
  Random random{rc::Random(0)};
  std::set<std::pair<std::size_t, std::size_t>> pairs;
  for (std::uint64_t index = 0; index < Mix::kRound; ++index) {
    const Mix mix(index, 0, random);
    std::vector<std::size_t> chosen;
    for (std::size_t i = 0; i < Mix::kCount; ++i) {
      if (mix.has(static_cast<spec_writing::Feature>(i))) chosen.push_back(i);
    }
    ASSERT_EQ(chosen.size(), 2U);
    pairs.emplace(chosen[0], chosen[1]);
  }
  EXPECT_EQ(pairs.size(), Mix::kCount * (Mix::kCount - 1) / 2);
}

TEST(RandomSpecs, AreSmallAndHaveEveryFormInTheFirstRound) {
  std::set<std::string> words;
  std::vector<std::size_t> sizes;
  std::size_t complete = 0;
  for (std::uint64_t index = 0; index < Mix::kRound; ++index) {
    Random random{rc::Random(index)};
    const RandomSpec made = random_spec(random, {index}, /*may_loop=*/true);
    EXPECT_NO_THROW(limp::read_spec({"", made.text})) << made.text;
    complete += made.has_its_features ? 1 : 0;
    Sexp forms = read_sexp(made.text);
    sizes.push_back(forms.size());
    for (const Sexp* part : forms.subtrees()) words.insert(part->text);
  }
  EXPECT_GE(100 * complete, 95 * Mix::kRound);
  std::ranges::sort(sizes);
  EXPECT_LE(sizes[sizes.size() / 2], 160U);
  for (const limp::Operation& operation : limp::Externals::standard().operations)
    EXPECT_TRUE(words.contains(operation.name)) << operation.name;
  for (const Sexp& word :
       read_sexp(
           "define-pattern define-stack name or ... tick let alloc update resolve deref delay "
           "weak if holds? equal? != > >= append length reverse member? lookup extend insert "
           "has? remove")
           .items)
    EXPECT_TRUE(words.contains(word.text)) << word.text;
}

}  // namespace
}  // namespace aam::properties
