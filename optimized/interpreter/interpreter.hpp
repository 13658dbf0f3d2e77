// The Scheme machine specialized to fresh allocation. An address that is never shared can be a
// pointer or a stack slot, and the store the host's own memory.
#pragma once

#include "aam/reference/primitives/run.hpp"

namespace aam::optimized {

// Tail calls take no space, recursion is bounded by memory alone, and garbage is reclaimed.
// The program must not inspect the stack.
Run interpret(const Program& program, const Options& options);

}  // namespace aam::optimized
