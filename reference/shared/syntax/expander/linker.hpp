// Gives each free name its meaning: a later top-level definition, a primitive, a procedure of the
// prelude, or none. Private to this folder.
#pragma once

#include <vector>

#include "aam/reference/shared/syntax/expander/expander.hpp"

namespace aam {

// Sets the program's root to the `steps` of its top level, after what they need from the prelude.
void link(Expander& expander, Body& top_level, std::vector<Label> steps);

}  // namespace aam
