// Judges of machines with one store. They watch the fixed-point computation round by round.
#pragma once

#include <string>

#include "aam/oracle/judges/judges.hpp"

namespace aam::oracle {

// The same frontier, store and timestamp at every iteration.
Judge same_iterations(const std::string& first, const std::string& second);

// The stores that the machine remembers are exactly those that it has had, and form a chain.
Judge remembers_a_chain_of_stores(const std::string& machine);

// The timestamp goes up by one when the store changes, and not otherwise.
Judge timestamp_counts_changes(const std::string& machine);

// Each state of the first machine is, with a store at least as large, in some frontier of the
// second.
Judge widening_covers_states(const std::string& per_state, const std::string& widened);

// The fixed point is reached, and everything on the way is built from the program and the
// allocator's finite pool alone, which is why it has to be.
Judge stays_finite(const std::string& machine);

}  // namespace aam::oracle
