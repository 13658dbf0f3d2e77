// Running a text that a law has made from its subject, and comparing two such runs.
#pragma once

#include "aam/oracle/judges/fact_judges.hpp"
#include "aam/oracle/subject.hpp"

namespace aam::properties {

// These programs are larger than the subject, and loop, so they get more than its budget. Throws
// InputError.
Run run_text(const std::string& text, oracle::Subject& subject);

// Why the program would mean something else in other company than its own, if it would: it changes
// a name that is not its own, has libraries, or shows what the standard leaves to each machine.
std::optional<oracle::Verdict> if_it_cannot_be_moved(const Program& program, const Run& run);

// The same output, and the same value or else an error in both.
oracle::Verdict same_ending(const Run& first, std::string_view first_name, const Run& second,
                            std::string_view second_name);

}  // namespace aam::properties
