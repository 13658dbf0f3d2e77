// Calls of one primitive, for another Scheme to make.
#pragma once

#include <string>

#include "aam/properties/core/random.hpp"
#include "aam/properties/scheme/vocabulary.hpp"

namespace aam::properties {

// One call, on new data. If the primitive changes an argument, and often if it does not, the value
// also shows the arguments once the result has been overwritten, and so what they share with it.
// Empty if the primitive takes no data.
std::string call_showing(const Primitive& primitive, const Vocabulary& vocabulary, Random& random);

// Many calls whose results the standard fixes, as a `map` over quoted columns of arguments. Data
// cost both sides far less than code does. Empty if there are none.
std::string table_of_calls(const Primitive& primitive, const Vocabulary& vocabulary,
                           Random& random);

}  // namespace aam::properties
