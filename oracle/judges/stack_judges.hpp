// Judges that relate the pushdown machines of chapter 4 to real stacks.
//
// Under finite allocation a table of contexts can stand for infinitely many stacks, so these are
// bounded: they unroll it, and explore the machine with a real stack, only to a depth. If a claim
// about every stack holds that far and there are deeper ones, they pass, and the detail gives the
// depth. If a stack that should exist is not found that far, they are inconclusive. Under fresh
// allocation only the budget bounds them.
#pragma once

#include <string>

#include "aam/oracle/judges/judges.hpp"

namespace aam::oracle {

// Replacing the tail of a real stack does not change a step that leaves the tail alone. With
// collection, the new tail has to touch the same addresses.
Judge tail_is_irrelevant(const std::string& real);

// Unrolled, the states that the machine finds include all that the real stack reaches and, unless
// it memoizes, its steps include all that the real stack takes. Each step that it takes is one that
// some unrolling takes.
Judge sound_and_locally_complete(const std::string& machine);
// Also, each unrolled state is one that the real stack reaches.
Judge reifies_exactly(const std::string& machine);
// Each state with a real stack is among the unrollings, but for cells that it has already
// collected.
Judge sound_with_more_garbage(const std::string& machine);

// Each entry of Ξ, and of M, is borne out by a run of the real stack.
Judge tables_hold_their_invariants(const std::string& machine);

// A metafunction run through Ξ gives just what it gives on the unrollings.
Judge crawls_live_addresses_exactly();
Judge checks_permissions_exactly();
// `terminal` finds just the reachable states that have no successor.
Judge terminal_finds_the_ends();

}  // namespace aam::oracle
