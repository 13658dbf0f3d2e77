// Inputs for the properties of chapter 7.
#pragma once

#include "aam/properties/core/generator.hpp"

namespace aam::properties {

// A temporal contract, with traces that mostly keep to it for a while.
Generator contracts_with_traces();
// The same, as a program whose calls and returns are the events of a trace.
std::string program_with_a_trace(std::uint64_t index, Random& random);
// Values under structural contracts, a client that uses them, and a protocol for their events.
Generator contract_programs();
// Those, and programs that send a timeline the results of the machine's forms and primitives.
Generator contract_and_scheme_programs();

// Clients of a lock that keep to its protocol, however they branch and loop.
Generator safe_contract_programs();

}  // namespace aam::properties
