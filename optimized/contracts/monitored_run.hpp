// Runs a program with contracts on the interpreter.
//
// Idea. The contract forms are Scheme procedures of the prelude. They hand each event to a Monitor
// for each temporal contract, which forgets a function when the collector does.
//
// Invariant. The events and the blame are those of the machine in contracts.limp.
#pragma once

#include <functional>

#include "aam/optimized/contracts/path.hpp"
#include "aam/optimized/support/room.hpp"
#include "aam/reference/shared/values/world.hpp"

namespace aam::contracts {

// Gives the result of the (flip) at a site. With nothing, the run stops there as at a limit.
using Flipper = std::function<std::optional<bool>(std::size_t)>;

// The path keeps at least the last 100,000 events.
Path run_monitored(const ContractProgram& program, const Limits& limits, const Flipper& flip,
                   Host host = {}, optimized::Room room = optimized::Room::kAmple);

// Once these flips are used up, the rest are false.
Path run_monitored(const ContractProgram& program, const Limits& limits,
                   const std::vector<bool>& flips, optimized::Room room = optimized::Room::kAmple);

}  // namespace aam::contracts
