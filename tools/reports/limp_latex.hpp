// A specification for a paper.
#pragma once

#include "aam/reference/shared/limp/spec.hpp"

namespace aam::reports {

// Its grammar, judgments, metafunctions and reductions, as displays that need only amsmath.
std::string as_latex(const limp::Spec& spec);

}  // namespace aam::reports
