// Where a machine with a global store keeps continuations.
#pragma once

#include <cstdint>

namespace aam::optimized {

enum class Returns : std::uint8_t {
  kByAllocator,
  // At the expression and environment that they wait for, so each value returns only to its callers
  // (Gilray, Lyde, Adams, Might and Van Horn, Pushdown Control-Flow Analysis for Free, 2016).
  kP4f,
};

}  // namespace aam::optimized
