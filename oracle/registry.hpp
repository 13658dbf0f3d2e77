// Every machine, by name.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <string_view>

#include "aam/reference/shared/machine/machine.hpp"

namespace aam::oracle {

const std::deque<Machine>& machines();
// Throws std::invalid_argument if there is none.
const Machine& machine_named(std::string_view name);
// Adds a machine of your own. Call this before any check is running.
void register_machine(Machine machine);

// Why the machine cannot take this program under this allocator, if it cannot.
std::optional<std::string> refusal(const Machine& machine, const Program& program,
                                   const Allocator& allocator);

}  // namespace aam::oracle
