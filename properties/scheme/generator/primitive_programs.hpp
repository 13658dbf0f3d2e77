// Programs that put one primitive to the test.
#pragma once

#include <string>
#include <vector>

#include "aam/properties/core/random.hpp"
#include "aam/reference/shared/values/primitive.hpp"

namespace aam::properties {

// Each primitive; several times over if it takes numbers, lists or several arguments, and is not
// one of a family such as cadr's.
std::vector<const Primitive*> primitives_to_draw_from();

// Applies the primitive to arguments that mostly fit it, some constant and some hidden from the
// analysis. Then binds a variable to each part of the result, and of an argument that it changes,
// so that every value that Δ made or stored becomes a fact.
std::string program_calling(const Primitive& primitive, Random& random);

}  // namespace aam::properties
