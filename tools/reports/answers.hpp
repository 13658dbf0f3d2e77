// What the checks of one file come to: three questions that a person would ask, and what to try
// next.
#pragma once

#include <array>

#include "aam/tools/reports/check_report.hpp"

namespace aam::reports {

struct Answer {
  std::string_view question;  // "runs", "sound" or "exact"
  oracle::Verdict::Kind kind = oracle::Verdict::Kind::kSkipped;
  std::string advice = {};  // why it is undecided, and the option that may decide it
};

std::array<Answer, 3> answers_for(const CheckedFile& file);
// Whether they take a check into account, when they are about the allocator `analysis`.
bool bears_on_the_answers(std::string_view property, std::string_view allocator,
                          std::string_view analysis);

// Whether the concrete run is too short to have put much to the test.
bool ran_little(const CheckedFile& file);
// Where the run stopped and what would take it further. Empty if there is nothing to say.
std::string advice_on_the_run(const CheckedFile& file);

}  // namespace aam::reports
