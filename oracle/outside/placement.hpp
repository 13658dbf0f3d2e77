// Facts that are about no place in the program, which is a mistake of an analyzer's adapter.
#pragma once

#include "aam/oracle/outside/claims.hpp"
#include "aam/oracle/outside/outline.hpp"

namespace aam::outside {

inline constexpr char kMisplaced[] = "misplaced";

// A failure that names the first such fact, the nearest place for it, and the likely cause.
std::optional<oracle::Verdict> misplacement(const Outline& outline, const Claims& claims);

}  // namespace aam::outside
