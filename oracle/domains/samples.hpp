// The elements that laws are put to, built by the domain's own operations.
#pragma once

#include <vector>

#include "aam/oracle/domains/session.hpp"

namespace aam::domains {

struct Sample {
  Element element;
  std::vector<Integer> values;  // some that it covers, nearest to zero first
};
using Samples = std::vector<Sample>;

// The values that round 0 is exhaustive on: all of a type of up to 4 bits, and otherwise nine.
std::vector<Integer> small_values(const ValueType& type);

// Round 0 has every join of small values, and round 1 the edges of machine words and floats. If the
// type has from 5 to 8 bits, round 3 has each of its values. The others are drawn from the seed.
Samples samples_of_round(Session& session, std::uint64_t round, std::uint64_t seed);
// For the second operand of a shift. They stay small, since the result of a shift by 2^32 would
// fill the memory of a domain with exact bounds.
Samples shift_amounts(Session& session, std::uint64_t round);

}  // namespace aam::domains
