// Carrying claims over from one version of a program to the next.
#pragma once

#include "aam/oracle/outside/claims.hpp"

namespace aam::outside {

// Moves the positions of `before` to where their text now is, then drops from both every place
// that only one version has. False if so much has changed that shared text may have been missed.
// Recurses, so wants with_deep_stack.
bool realign(const std::string& old_text, Claims& before, const std::string& new_text,
             Claims& after);

}  // namespace aam::outside
