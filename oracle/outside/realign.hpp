// Carrying claims over from one version of a program to the next.
#pragma once

#include "aam/oracle/outside/claims.hpp"

namespace aam::outside {

// The text of each file of a program, by name. The main file's name is empty.
using Texts = std::map<std::string, std::string>;

// Names the other files by their paths from the main one, in the claims too.
Texts texts_of(const Program& program, Claims& claims);

// Moves the positions of `before` to where their text now is, then drops from both every place
// that only one version has. False if so much has changed that shared text may have been missed.
// Recurses, so wants with_deep_stack.
bool realign(const Texts& old_texts, Claims& before, const Texts& new_texts, Claims& after);

}  // namespace aam::outside
