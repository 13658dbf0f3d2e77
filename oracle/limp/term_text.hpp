// Programs of the λ-calculi, as terms of the specifications in corpus/limp.
#pragma once

#include <string>

#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam::limp {

// Throws InputError unless it keeps to λ, λIF, marks, shift and reset. Recurses, so wants
// with_deep_stack.
std::string term_text(const Program& program, Label label);
// A name that no other variable has.
std::string parameter_text(const Program& program, VariableId variable);

}  // namespace aam::limp
