// What is worth knowing of a domain, though a sound one may lack it: that it is a lattice, that its
// operations are monotone, and that their answers are the best.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace aam::domains {

class Session;

struct Remark {
  std::string about;  // mostly an operation
  std::string text;   // which can be read alone
  // If it is about precision: the answers that were measured, and those that were the best.
  std::uint64_t answers = 0;
  std::uint64_t best = 0;
};

// They are drawn from the samples of round 0. Throws Misbehaviour.
std::vector<Remark> remarks_on(Session& session);

}  // namespace aam::domains
