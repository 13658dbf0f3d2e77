#include "aam/tools/stores/campaign_name.hpp"

#include <gtest/gtest.h>

#include "aam/tools/cli/command_fixture.hpp"

namespace aam::cli {

namespace {

using namespace properties;

// It adds to the catalogue, so it runs in a process of its own.
void compare_after_adding_a_property() {
  const std::vector<std::vector<std::string>> choices = {{}, {"*-laws"}, {"new-*"}};
  register_property({"new-one", "", "", {}, {}, {}});
  const auto ids = [&] {
    std::vector<std::string> all;
    for (const auto& globs : choices)
      all.push_back(campaign_id({select_properties(globs)}, "", globs));
    return all;
  };
  const auto before = ids();
  register_property({"new-laws", "", "", {}, {}, {}});
  std::_Exit(ids() == before && std::set(before.begin(), before.end()).size() == 3 ? 0 : 1);
}

TEST(CampaignNameDeathTest, OutlastsANewProperty) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_EXIT(compare_after_adding_a_property(), testing::ExitedWithCode(0), "");
}

void check_a_case_that_crashes(const std::function<int()>& check) {
  const auto crash = [](oracle::Subject&, const Allocator&) -> oracle::Verdict { std::abort(); };
  register_property({"crashes", "", "", {Allocator::fresh()}, {}, {{}, crash}});
  std::_Exit(check());
}

using SavedCaseDeathTest = Command;

TEST_F(SavedCaseDeathTest, ThatCrashesIsAFailureOfCheck) {
  const auto check = [&] {
    const int code = aam({"check", "--property", "crashes", "--property", "run-matches-cek",
                          file("a.scm", ";; aam-case 1\n;; property: crashes\n0")});
    std::cerr << out;
    return code;
  };
  EXPECT_EXIT(check_a_case_that_crashes(check), testing::ExitedWithCode(1),
              "crashed with signal 6");
}

}  // namespace

}  // namespace aam::cli
