// Judges of machines with a store in each state. They compare states and stores step by step, and a
// failure shows the first pair of states that part.
#pragma once

#include <cstdint>
#include <string>

#include "aam/oracle/judges/judges.hpp"
#include "aam/oracle/tracing/state_normalizer.hpp"

namespace aam::oracle {

// Each step of the first machine is matched by one of the second, whose state and store cover its
// own. The first runs under fresh allocation, or under the same allocator as the second.
enum class Simulated : std::uint8_t { kConcretely, kUnderTheSameAllocator };
Judge simulation(const std::string& first, const std::string& second,
                 Simulated how = Simulated::kConcretely);

// The machines take the same steps, up to renaming of addresses under fresh allocation.
Judge bisimulation(const std::string& first, const std::string& second,
                   Focus focus = Focus::kWholeState);

// Under fresh allocation no address, context or prompt ever stands for two things.
Judge never_merges(const std::string& machine);

// A bisimulation once the steps that only one machine takes are passed over.
enum class Stutter : std::uint8_t {
  kNever,
  kAllButBeta,  // and those must leave the unloaded term as it is
  kEvalStates,  // and those must go to a subexpression, which is the rank of Theorem 9
};
Judge stuttering_bisimulation(const std::string& first, const std::string& second, Stutter stutter);

}  // namespace aam::oracle
