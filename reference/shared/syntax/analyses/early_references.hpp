// Finds the references that may run before their variable is defined.
//
// A store that only grows cannot tell "not yet defined" from "defined", so an analysis would have
// to suspect every use of every definition. This pass clears nearly all of them from the text
// alone.
#pragma once

#include <vector>

#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam {

struct EarlyReference {
  Label label;
  bool is_certain;  // it is not under a lambda, so it is early whenever it runs
};

// Sets Reference::may_be_early throughout, and returns the references for which it is set.
std::vector<EarlyReference> mark_early_references(Program& program);

}  // namespace aam
