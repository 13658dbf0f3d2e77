// The reader and the expander, on programs that have been damaged in one place.
#pragma once

#include "aam/properties/core/property.hpp"
#include "aam/properties/scheme/laws/form_grammar.hpp"

namespace aam::properties {

// That of syntax.scm, with the expander's keywords.
const FormGrammar& scheme_grammar();
// One of the programs of specimens.scm, with a number that varies the damage.
std::string specimen_program(Random& random);

// Whatever part of a program is damaged, it is read or else refused at that line. It is refused if
// it has left the grammar, or if its brackets no longer match.
oracle::Judge damage_is_placed();

}  // namespace aam::properties
