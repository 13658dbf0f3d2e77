// Finds what a tool lacks, so that this is said once and the rest can be tested.
#pragma once

#include "aam/properties/outside/subjects.hpp"

namespace aam::properties {

struct Probed {
  bool works = true;  // on the simplest program. If not, nothing more is known.
  std::vector<std::string> required = {};  // what it lacks of what the standard demands
  std::vector<std::string> optional = {};  // and of the rest
  std::vector<std::string> extras = {};    // what an interpreter has of Vocabulary::possible_extras

  std::vector<std::string> lacking() const;
};

// Tries each word of the subjects' vocabulary on each of their tools. A procedure need only be
// there: if it is wrong, that is for the properties to find.
Probed probe(const OutsideSubjects& subjects);

}  // namespace aam::properties
