#include "aam/properties/engine/vigil.hpp"

#include <gtest/gtest.h>

#include <iostream>

#include "aam/properties/engine/fuzz.hpp"
#include "aam/properties/scheme/generator/generators.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::properties {
namespace {

Property judged_by(const std::function<void(const std::string&)>& work) {
  const auto decide = [=](oracle::Subject& subject, const Allocator& /*allocator*/) {
    work(subject.program.source().text);
    return oracle::Verdict::pass();
  };
  return {"planted", "", "", {Allocator::fresh()}, programs(Language::kScheme), {{}, decide}};
}

[[noreturn]] void tell(const Counterexample& lost) {
  std::cerr << lost.symptom << ' ' << lost.program << std::flush;
  std::_Exit(1);
}

class VigilDeathTest : public testing::Test {
 protected:
  void SetUp() override { GTEST_FLAG_SET(death_test_style, "threadsafe"); }
};

TEST_F(VigilDeathTest, ShrinksTheCaseThatCrashed) {
  const Property property = judged_by([](const std::string& text) {
    if (text.find("(cons ") != std::string::npos) std::abort();
  });
  Campaign campaign{.properties = {&property}, .cases = 1000, .jobs = 2};
  campaign.on_fatal_finding = [](std::span<const Tested> all) { tell(all[0].findings.at(0)); };
  EXPECT_EXIT(fuzz(campaign), testing::ExitedWithCode(1), "^crash \\(cons 0\\)\n$");
}

// Its generator is broken at the fourth case, for as long as this says so.
const Property& with_broken_generator(const char* name, const std::function<void()>& fault) {
  Property property = judged_by([](const std::string& /*text*/) {});
  property.name = name;
  property.inputs = {[=](Random& /*random*/, const Case& wanted) {
    if (wanted.index == 3) fault();
    return wanted.corpus[0];
  }};
  register_property(property);
  return catalogue().back();
}

[[noreturn]] void replay_and_mend(const Counterexample& lost, bool& is_broken) {
  Source saved{"saved", case_file_text(lost)};
  std::cerr << fatal_verdict(saved, {}).value().symptom;
  is_broken = false;
  std::cerr << (fatal_verdict(saved, {}) ? " still " : " mended ") << saved.text << std::flush;
  std::_Exit(1);
}

void fuzz_with_fault(void (*fault)()) {
  bool is_broken = true;
  const Property& property = with_broken_generator("broken", [&] {
    if (is_broken) fault();
  });
  Campaign campaign{.properties = {&property}, .corpus = {"(car\n '(1))\n"}};
  campaign.on_fatal_finding = [&](std::span<const Tested> all) {
    replay_and_mend(all[0].findings.at(0), is_broken);
  };
  replay_and_mend(fuzz(campaign).at(0).findings.at(0), is_broken);
}

TEST_F(VigilDeathTest, SavesTheRecipeOfACaseThatWasNeverWritten) {
  EXPECT_EXIT(fuzz_with_fault(std::abort), testing::ExitedWithCode(1),
              "^crash mended ;; aam-case 1.*fresh\n\\(car\n '\\(1\\)\\)\n$");
  EXPECT_EXIT(fuzz_with_fault([] { throw std::out_of_range("planted"); }),
              testing::ExitedWithCode(1), "^exception mended ");
}

// Works for so many seconds, and looks at a budget or does not.
void judge_slowly(double seconds, bool has_pulse) {
  const Vigil vigil(0.05, tell);
  const Property property = judged_by([=](const std::string& /*text*/) {
    Budget budget({});
    for (const Stopwatch stopwatch; stopwatch.seconds() < seconds;) {
      if (has_pulse) budget.check();
    }
  });
  judge_text(property, Allocator::fresh(), "7", {});
}

TEST_F(VigilDeathTest, TellsAHangFromSlowWork) {
  EXPECT_EXIT(judge_slowly(600, false), testing::ExitedWithCode(1), "^hang 7$");
  judge_slowly(0.3, true);
}

}  // namespace
}  // namespace aam::properties
