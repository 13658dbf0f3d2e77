// A second interpreter, which carries a comparison with the first far past where the reference
// stops.
//
// Idea. It shares nothing with optimized/interpreter. It walks the expressions themselves, keeps
// environments and frames as linked cells in the heap, and has a collector of its own.
//
// Invariant. At each call of a procedure it has printed, bound and spent in fuel just what
// ref-scheme has at that call.
#pragma once

#include "aam/reference/shared/machine/run.hpp"

namespace aam::optimized {

// The allocator must be fresh.
Run run_cek(const Program& program, const Options& options);

}  // namespace aam::optimized
