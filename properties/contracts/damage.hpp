// The readers of temporal contracts and traces, on texts that have been damaged in one place.
#pragma once

#include "aam/properties/core/property.hpp"

namespace aam::properties {

// A contract with traces is read or refused, and refused if it has left the grammar of Figure 41. A
// program with that contract is refused if no function has a label, or an arity, that it names.
TextJudge damage_to_contract_is_noticed();

}  // namespace aam::properties
