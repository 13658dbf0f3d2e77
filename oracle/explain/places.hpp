// The places that values pass through, in the user's own names and positions.
#pragma once

#include <string>

#include "aam/optimized/worklist/flows.hpp"
#include "aam/reference/shared/machine/machine.hpp"

namespace aam::oracle {

// Why the machine cannot tell how values travel under this allocator, if it cannot.
std::optional<std::string> why_no_flows(const Machine& machine, const Allocator& allocator);
// Throws std::invalid_argument with that reason, or LimitReached.
optimized::Flows flows_of(const Machine& machine, const Program& program, const Options& options);

Position position_of(const Program& program, optimized::Place place);
// False of what a macro or the prelude has made, and of a form that only hands on a part's value.
bool is_worth_showing(const Program& program, optimized::Place place);
// Such as `x`, `the car of a pair` or `the result of walk`.
std::string name_of(const Program& program, optimized::Place place);

}  // namespace aam::oracle
