// The reader, the derived forms and the direct evaluator of the metalanguage have no second
// implementation. They are held to specifications whose claims are known to be true, or false.
#pragma once

#include "aam/properties/core/property.hpp"

namespace aam::properties {

// Tests the claims of metalanguage.limp, and those of the models in corpus/models, and the examples
// of some machines in corpus/limp.
Property metalanguage_keeps_its_laws();

}  // namespace aam::properties
