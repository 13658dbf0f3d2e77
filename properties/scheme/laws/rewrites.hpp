// Libraries, eval, the linker and the reading of files, against the plain program. Each rewrite
// says the same thing by way of one of them.
#pragma once

#include "aam/oracle/judges/judges.hpp"

namespace aam::properties {

// The program does the same when it is spread over libraries, given to eval, given the derived
// forms of derived.scm, surrounded by redefinitions of built-in names, or spelled with all of the
// reader's ornaments.
oracle::Judge rewrites_agree();

// Its text is the same after it has been saved in any encoding, with any line ending.
oracle::Judge encodings_agree();

}  // namespace aam::properties
