// The machine of contracts.limp (§7.3), and the search of its abstract states.
//
// Idea. That machine is written once, in the metalanguage. Under fresh allocation it runs a
// program. Under finite allocation it has finitely many states, and those are searched for blame.
//
// Invariant. Each real run is covered by a path of abstract states. So a finished search that finds
// no blame is a proof, and a path to blame is only a suspicion until a real run follows it.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "aam/optimized/contracts/path.hpp"
#include "aam/reference/shared/base/stopwatch.hpp"

namespace aam::contracts {

// `flip` gives each result of (flip). With `collects_eagerly`, weak references are cleared at
// every step while the store is small, which changes only the time taken.
Path run(const ContractProgram& program, const Limits& limits, const std::function<bool()>& flip,
         bool collects_eagerly = false);

// Once these flips are used up, the rest are false.
Path run_with_flips(const ContractProgram& program, const Limits& limits,
                    const std::vector<bool>& flips, bool collects_eagerly = false);

struct Verification {
  Allocator allocator = Allocator::kcfa(0);
  std::uint64_t states = 0;
  std::optional<Path> path = {};          // a shortest one to blame
  bool is_confirmed = false;              // the path is that of a real run
  bool is_refuted = false;                // a run with its flips ends, and is not blamed
  std::optional<std::string> limit = {};  // why it stopped with no answer

  // If no blame is possible: the errors that may end a run first, and a run that one does end. A
  // call of `error` is taken to be meant.
  std::vector<Error> errors = {};
  std::optional<Path> failing_run = {};

  // If it is verified: the temporal contracts that may see an event.
  std::set<Position> exercised = {};
  std::uint64_t runs = 0;  // real ones that were searched; under `fresh` they are the proof

  bool is_verified() const { return !path && !limit; }
};

// Explores the abstract machine with counting, collection and weak references.
Verification verify(const ContractProgram& program, const Allocator& allocator,
                    const Limits& limits, bool scales_integers = false);
// The same with one store for each term (§6.10). It may prove a program that has too many states,
// but it gives no path: blame is a `limit`.
Verification verify_with_joined_stores(const ContractProgram& program, const Allocator& allocator,
                                       const Limits& limits);
// A coarse allocator can have far more states than a fine one, so each first gets a short try.
inline constexpr std::uint64_t kShortTry = 20'000;
// Tries 0cfa, 1cfa and 2cfa, until one verifies the program or a run confirms the blame.
Verification verify(const ContractProgram& program, const Limits& limits);

// The limits, less the time that has passed.
Limits time_left(Limits limits, const Stopwatch& clock);

}  // namespace aam::contracts
