// Notes what the tests around a reference say about its type, as in (if (pair? x) (car x) ...).
// Without this an analysis reports a possible error in almost every loop over a list.
#pragma once

#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam {

// Sets Reference::narrowed, for the variables whose value never changes.
void narrow_references(Program& program);

}  // namespace aam
