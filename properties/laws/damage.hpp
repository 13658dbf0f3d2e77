// The readers, on texts that have been damaged in one place.
#pragma once

#include "aam/properties/catalogue.hpp"

namespace aam::properties {

// Whatever part of a program is dropped or replaced, it is read or else refused at the line of the
// damage. It is always refused if its brackets no longer match.
oracle::Judge damage_is_placed();

// The same of a specification, which is also refused if a variant in a rule loses a field or gets
// one of the wrong sort.
TextJudge damage_to_spec_is_noticed();

}  // namespace aam::properties
