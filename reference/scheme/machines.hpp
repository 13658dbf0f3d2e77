// The reference machines for Scheme.
#pragma once

#include "aam/reference/primitives/run.hpp"

namespace aam::reference::scheme {

// A store in each state (§3.3.1). Under fresh allocation this is the interpreter.
Run run_per_state(const Program& program, const Options& options);

// One store (§3.3.2). The allocator must be finite.
Run run_whole_space(const Program& program, const Options& options);

}  // namespace aam::reference::scheme
