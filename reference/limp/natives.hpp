// Contexts, and names with their scopes, as they are defined.
#pragma once

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::limp::concrete {

// One of those that is a function, on terms with no implicit address. Nothing if it is stuck.
std::optional<Term> native(const Spec& spec, Native which, const std::vector<Term>& operands,
                           RecursionBudget& meter);

}  // namespace aam::limp::concrete
