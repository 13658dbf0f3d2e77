// A hash that is the same on every machine, for whatever must be arbitrary yet repeatable.
#pragma once

#include <cstdint>
#include <string_view>

namespace aam {

// One step of SplitMix64 (Steele, Lea and Flood, 2014). No two inputs have the same output.
constexpr std::uint64_t mix(std::uint64_t bits) {
  bits += 0x9E3779B97F4A7C15U;
  bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
  bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
  return bits ^ (bits >> 31U);
}

template <typename... More>
constexpr std::uint64_t mix(std::uint64_t first, std::uint64_t second, More... more) {
  return mix(mix(first) ^ second, more...);
}

constexpr std::uint64_t mix_text(std::uint64_t hash, std::string_view text) {
  for (const char byte : text) hash = mix(hash, static_cast<unsigned char>(byte));
  return hash;
}

}  // namespace aam
