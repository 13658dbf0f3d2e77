// Settles whether a program can be blamed, by its real runs and by its abstract states.
//
// Idea. The flips are all that decides a run. If there are few ways for them to go, trying each is
// a proof. Otherwise the abstraction has to give one, and where it sees a path to blame, runs that
// follow that path, and go round its loops more often, are likely to be blamed.
//
// Invariant. `is_confirmed` means that a real run was blamed, and `is_verified` that none can be.
#pragma once

#include "aam/optimized/contracts/verifier.hpp"

namespace aam::contracts {

// With no allocator, the real runs come first.
Verification decide(const ContractProgram& program, const std::optional<Allocator>& allocator,
                    const Limits& limits);

}  // namespace aam::contracts
