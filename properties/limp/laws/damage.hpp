// The reader of specifications, on texts that have been damaged in one place.
#pragma once

#include "aam/properties/core/property.hpp"

namespace aam::properties {

// The same of a specification, which is also refused if a variant in a rule loses a field or gets
// one of the wrong sort.
TextJudge damage_to_spec_is_noticed();

}  // namespace aam::properties
