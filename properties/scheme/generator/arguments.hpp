// Arguments for a primitive, as data that every Scheme can read.
#pragma once

#include <vector>

#include "aam/properties/core/random.hpp"
#include "aam/properties/core/sexp.hpp"
#include "aam/reference/shared/values/primitive.hpp"

namespace aam::properties {

// So many, each of a `usable` type that the primitive takes; or none if there is no such type.
// Independent values seldom meet in a corner, so a later one is often akin to an earlier one: equal
// to it or nearly so, a list that holds it, or an index at its end.
std::vector<Sexp> arguments_for(const Primitive& primitive, std::size_t count, Types usable,
                                Random& random);

// An expression that makes a new copy of the datum, which may then be changed.
Sexp newly_made(const Sexp& datum);

}  // namespace aam::properties
