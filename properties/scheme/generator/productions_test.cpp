#include "aam/properties/scheme/generator/productions.hpp"

#include <gtest/gtest.h>

namespace aam::properties {
namespace {

// A hole in a choice would be written out as it stands, and be read as a call of an unbound name.
TEST(Productions, HaveOnlyPlainTextInAChoice) {
  for (const auto table : {portable_productions(), corner_productions()}) {
    for (const Production& production : table) {
      std::string_view text = production.text;
      for (std::size_t open = 0; (open = text.find('{')) != std::string_view::npos;) {
        const std::size_t close = text.find_first_of("[${}", open + 1);
        ASSERT_NE(close, std::string_view::npos) << production.text;
        ASSERT_EQ(text[close], '}') << production.text;
        text.remove_prefix(close + 1);
      }
    }
  }
}

}  // namespace
}  // namespace aam::properties
