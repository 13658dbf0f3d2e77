// The fast engines change their ways as a run grows. In a tiny room they do so as soon and as often
// as they can afford to, so that small programs take those paths.
#pragma once

#include <cstdint>

namespace aam::optimized {

enum class Room : std::uint8_t { kAmple, kTiny };

}  // namespace aam::optimized
