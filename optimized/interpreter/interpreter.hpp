// The interpreter: the Scheme machine specialized to fresh allocation.
//
// Idea. An address that is never shared can be a pointer or a stack slot, and the store can be the
// host's own memory. So the program is compiled for a register machine with flat closures, a
// copying collector, and a stack that is captured in segments (Hieb, Dybvig and Bruggeman,
// Representing Control in the Presence of First-Class Continuations, 1990).
//
// Invariant. At each call of a procedure it has printed, bound and spent in fuel just what
// ref-scheme has at that call, and every live value is in a frame, a global or a constant. That is
// why only a call collects garbage, and why two runs with the same fuel can be compared.
#pragma once

#include "aam/optimized/interpreter/bytecode.hpp"
#include "aam/reference/shared/machine/run.hpp"

namespace aam::optimized {

// Tail calls take no space, recursion is bounded by memory alone, and garbage is reclaimed.
Run interpret(const Program& program, const Options& options, Room room = Room::kAmple);

}  // namespace aam::optimized
