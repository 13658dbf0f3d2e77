// Where a run leans on something that R5RS leaves open, so that another Scheme may rightly differ.
// These go by what one run did, and err towards finding something.
#pragma once

#include <optional>
#include <string>

#include "aam/oracle/outside/probes.hpp"

namespace aam::outside {

// Each gives a position and a reason.

// Unspecified values, identity, inexact numbers, changes to constants, and errors.
std::optional<std::string> unspecified_result(const ProbedRun& probed);
// The order of operands, of the values of let and letrec, and of top-level forms that run again.
std::optional<std::string> unspecified_order(const ProbedRun& probed);

}  // namespace aam::outside
