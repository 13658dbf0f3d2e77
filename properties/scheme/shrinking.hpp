// The smaller texts to try in place of a program, or of anything else that is written like one.
#pragma once

#include <rapidcheck/Shrinkable.h>
#include <string>

#include "aam/properties/core/kind.hpp"

namespace aam::properties {

// Each smaller program is well formed, and has no unbound name that this one did not have.
rc::Shrinkable<std::string> shrinkable(std::string program);
// Each smaller text passes the kind's check.
rc::Shrinkable<std::string> shrinkable_forms(std::string text, const InputKind& kind);

// The expressions that the user wrote.
std::size_t node_count(const Program& program);

}  // namespace aam::properties
