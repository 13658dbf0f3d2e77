// The tuned analysis: the least fixed point of §3.3.2, found without listing its states.
//
// Idea. What an ev state does never depends on its continuation, so each expression is visited once
// for each environment, and its continuations become one node that its values flow into. The co
// states of a frame are the values of such a node, and a step that reads an address is an edge out
// of it. Work is done only where a set has grown.
//
// Invariant. Every value in a node belongs to the least fixed point, and has either been sent along
// each edge out of that node or is waiting to be. So when nothing waits, the graph is that fixed
// point.
#pragma once

#include "aam/optimized/support/returns.hpp"
#include "aam/optimized/worklist/flows.hpp"
#include "aam/reference/shared/machine/run.hpp"

namespace aam::optimized {

// The facts are those of ref-whole-space, or of ref-p4f. The allocator must be finite.
Run analyze_with_worklist(const Program& program, const Options& options,
                          Returns returns = Returns::kByAllocator, Room room = Room::kAmple);

// How the values of that analysis travel. The allocator must not merge slots. Throws LimitReached.
Flows find_flows(const Program& program, const Options& options,
                 Returns returns = Returns::kByAllocator, Room room = Room::kAmple);

}  // namespace aam::optimized
