// What the libFuzzer targets share. Each defines `try_input`, which may refuse its input with an
// InputError. Any other exception is a finding, as are a crash, a hang and a broken `require`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

#include "aam/reference/shared/base/source.hpp"

namespace aam::fuzzing {

void try_input(const Source& source);

inline void require(bool holds, const std::string& claim) {
  if (!holds) throw std::logic_error(claim);
}

}  // namespace aam::fuzzing

// A target is one file, so this is defined once in each.
// NOLINTNEXTLINE(misc-definitions-in-headers)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    aam::fuzzing::try_input(aam::decode_source("f", {reinterpret_cast<const char*>(data), size}));
  } catch (const aam::InputError& error) {
    aam::fuzzing::require(
        error.position.line > 0 && error.position.column > 0 && !error.cause.empty(),
        "a refusal has a place and a cause");
  }
  return 0;
}
