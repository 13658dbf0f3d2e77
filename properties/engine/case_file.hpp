// A saved counterexample: a program or a specification whose opening comments say what it broke.
//
//   ;; aam-case 1
//   ;; property: worklist-covers-run
//   ;; allocator: 0cfa
#pragma once

#include <optional>
#include <string>

#include "aam/properties/core/kind.hpp"

namespace aam::properties {

std::string case_file_text(const Counterexample& counterexample);
// The same for the same counterexample, and safe on any file system.
std::string case_file_name(const Counterexample& counterexample);
// The same for two that have one property and symptom, and have shrunk to the same forms and
// primitives.
std::string likeness(const Counterexample& counterexample);
// Whether two findings are likely to be one bug.
bool have_one_cause(const Counterexample& first, const Counterexample& second);

// The kind of input that a file holds, which has checked it. Throws InputError.
const InputKind& checked_kind(const Source& source);
// The property and allocator, or nothing if this is an ordinary program. Throws InputError.
std::optional<Counterexample> read_case_header(const Source& source);

}  // namespace aam::properties
