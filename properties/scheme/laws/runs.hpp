// Running a text that a law has made from its subject, and comparing two such runs.
#pragma once

#include "aam/oracle/judges/fact_judges.hpp"
#include "aam/oracle/subject.hpp"

namespace aam::properties {

// These programs are larger than the subject, and loop, so they get more than its budget. Throws
// InputError.
Run run_text(const std::string& text, oracle::Subject& subject);

// The same output, and the same value or else an error in both.
oracle::Verdict same_ending(const Run& first, std::string_view first_name, const Run& second,
                            std::string_view second_name);

}  // namespace aam::properties
