// Numbers of things, in messages.
#pragma once

#include <cstdint>
#include <string>

namespace aam {

// "1 step", or "2 steps".
inline std::string counted(std::uint64_t count, const char* noun) {
  return std::to_string(count) + ' ' + noun + (count == 1 ? "" : "s");
}

}  // namespace aam
