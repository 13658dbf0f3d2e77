// What `aam limp` can tell of a specification, besides its runs.
#pragma once

#include "aam/reference/shared/limp/spec.hpp"
#include "aam/tools/commands/commands.hpp"

namespace aam::cli {

// Of what is allowed, and is most likely a mistake.
void print_warnings(const limp::Spec& spec, std::ostream& err);

// If the input is a judgment, prints its derivations, and if it is a call, its value.
std::optional<Exit> answer_query(const limp::Spec& spec, const std::string& input,
                                 const ProgramOptions& arguments, const Console& console);

// For the final state of one run: why each rule that comes near does not apply.
void print_why_stuck(const limp::Spec& spec, const limp::Example& example, const limp::Mode& mode,
                     std::ostream& out);

}  // namespace aam::cli
