// The reader of specifications, on texts that have been damaged in one place.
#pragma once

#include "aam/properties/core/property.hpp"

namespace aam::properties {

// Random specifications, and small fixed ones with the forms that those do not have.
Generator specs_to_damage();

// Whatever part is damaged, it is read or refused. It is refused if it has left the grammar of
// specifications, or if a variant in a rule loses a field or gets one of the wrong sort.
TextJudge damage_to_spec_is_noticed();

}  // namespace aam::properties
