// Checks of the code that all machines share, which no comparison between machines can make.
#pragma once

#include <string_view>

#include "aam/properties/core/property.hpp"

namespace aam::properties {

// The text of one of the .scm files in this folder. A law there has typed parameters, and
// expressions that are all true of any values of those types:
//
//   (define-law NAME ((PARAMETER DOMAIN) ...) EXPRESSION ...)
std::string_view law_file(std::string_view name);

// Some calls of the laws of one file. A call is (let () 'NAME ARGUMENT ...), which is a program.
Generator law_instances(std::string_view file);
// Each such call in the subject holds, if its arguments are in their domains.
oracle::Judge laws_hold();

// The subject ends alike with marks, shift and reset as built in, and as control.scm defines them.
oracle::Judge matches_naive_control();
// The subject's two top-level forms, as programs, print the same and end alike.
oracle::Judge halves_agree();

// The value of the program is #t.
oracle::Judge is_true();

}  // namespace aam::properties
