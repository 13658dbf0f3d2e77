#include "aam/properties/scheme/generator/programs.hpp"

#include <gtest/gtest.h>

#include "aam/oracle/subject.hpp"
#include "aam/properties/engine/fuzz.hpp"
#include "aam/properties/scheme/generator/generators.hpp"
#include "aam/reference/shared/syntax/parse.hpp"

namespace aam::properties {

namespace {

TEST(Programs, UseEveryFormAndProcedure) {
  const Property any{
      .name = "any",
      .claim = "",
      .source = "",
      .allocators = {Allocator::fresh()},
      .inputs = programs(Language::kScheme, kOptimized),
      .judge = {{}, [](oracle::Subject&, const Allocator&) { return oracle::Verdict::pass(); }}};
  const Tested tested = fuzz({.properties = {&any}, .cases = 12'000, .uses_suite = false}).at(0);
  EXPECT_TRUE(tested.findings.empty()) << tested.findings[0].detail;
  std::vector<std::string_view> unused;
  std::ranges::set_difference(words_of_scheme(), tested.words, std::back_inserter(unused));
  // A case is one file, and λ is kept for the small languages.
  std::erase(unused, "λ");
  EXPECT_EQ(unused, (std::vector<std::string_view>{"include", "include-ci"}));
}

TEST(Programs, MostlyRunToTheirEnd) {
  int ended = 0;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    Random random{rc::Random(seed)};
    oracle::Subject subject(parse(random_program(Dialect::of(Language::kScheme), 80, random)),
                            oracle::Budgets::for_fuzzing());
    ended += subject.concrete_run().outcome.value().value ? 1 : 0;
  }
  EXPECT_GT(ended, 425);
  EXPECT_LT(ended, 500);
}

TEST(Programs, KeepToAVocabularyAndUseAllOfIt) {
  const std::vector<std::string> words = {"if",        "let", "set!", "<=",   "abs", "min",
                                          "remainder", "/",   "sqrt", "cons", "cdr", "set-cdr!"};
  const Vocabulary vocabulary(words);
  const Dialect dialect(vocabulary, /*is_strict=*/false);
  std::set<std::string> used;
  for (std::uint64_t seed = 0; seed < 500; ++seed) {
    Random random{rc::Random(seed)};
    const std::string text = random_program(dialect, 80, random);
    Sexp forms = read_sexp(text);
    ASSERT_EQ(vocabulary.first_outside(forms, parse(text)), std::nullopt) << text;
    for (const Sexp* part : forms.subtrees()) {
      ASSERT_EQ(part->text.find('.'), std::string::npos) << text;
      used.insert(part->text);
    }
  }
  for (const std::string& word : words) EXPECT_TRUE(used.contains(word)) << word;
}

}  // namespace

}  // namespace aam::properties
