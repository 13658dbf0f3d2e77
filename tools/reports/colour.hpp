// Colour on a terminal. A stream has none until it is asked to.
#pragma once

#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>

#include "aam/oracle/verdict.hpp"

namespace aam::reports {

enum class Colour : std::uint8_t { kBold = 1, kFaint = 2, kRed = 31, kGreen = 32, kYellow = 33 };

inline const int kHasColour = std::ios_base::xalloc();

inline void use_colour(std::ostream& out, bool is_wanted) {
  out.iword(kHasColour) = is_wanted ? 1 : 0;
}

inline std::string painted(std::ostream& out, Colour colour, std::string_view text) {
  if (out.iword(kHasColour) == 0) return std::string(text);
  return "\x1B[" + std::to_string(static_cast<int>(colour)) + 'm' + std::string(text) + "\x1B[0m";
}

inline std::string painted(std::ostream& out, oracle::Verdict::Kind kind, std::string_view text) {
  constexpr Colour kByKind[] = {Colour::kGreen, Colour::kRed, Colour::kYellow, Colour::kFaint};
  return painted(out, kByKind[static_cast<std::size_t>(kind)], text);
}

// The counts, in the colour of the whole.
inline std::string painted(std::ostream& out, const oracle::Tally& tally) {
  using enum oracle::Verdict::Kind;
  const auto otherwise = tally[kPass] > 0 ? kPass : kInconclusive;
  return painted(out, tally[kFail] > 0 ? kFail : otherwise, tally.text());
}

}  // namespace aam::reports
