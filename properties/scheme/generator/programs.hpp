// Whole programs: which constructs go into each.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "aam/properties/core/random.hpp"
#include "aam/properties/scheme/generator/dialect.hpp"

namespace aam::properties {

// A closed program of about so many expressions. A few fail on purpose, and a few diverge.
std::string random_program(const Dialect& dialect, int nodes, Random& random);
// One in Scheme, with a few of its expressions marked for padding.
std::string marked_program(int nodes, Random& random);

// First each construct alone; then each ordered pair, one inside the other and then after it; and
// then triples. The constructs are those that fit in so many nodes.
std::string combination(const Dialect& dialect, std::uint64_t index, int nodes, Random& random);

// A few calls of this procedure, and a look at what they give and change.
std::string program_calling(const Dialect& dialect, const Builtin& builtin, Random& random);
// Each procedure in turn, and those that have more to get right more often.
const Builtin& builtin_in_turn(const Dialect& dialect, std::uint64_t index, Random& random);

// Arithmetic and tests on variables that take several numbers, as an analysis of ranges meets them.
std::string program_of_ranges(const Dialect& dialect, Random& random);

// One expression that shows what such a call does, for a tool that runs many in one program.
std::string expression_calling(const Dialect& dialect, const Builtin& builtin, Random& random);

}  // namespace aam::properties
