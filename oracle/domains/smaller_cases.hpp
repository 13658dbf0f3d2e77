// The steps by which a domain's case shrinks.
#pragma once

#include <vector>

#include "aam/oracle/domains/case.hpp"

namespace aam::domains {

// Each has fewer nodes, or as many and a number that is nearer to zero. The boldest come first.
std::vector<Case> smaller_cases(const Case& one);

}  // namespace aam::domains
