// What a machine offers to judges: its facts and, where it has them, its states.
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "aam/reference/shared/machine/term.hpp"
#include "aam/reference/shared/syntax/core/language.hpp"

namespace aam {

// A value or a continuation arriving at an address, or leaving it.
struct Change {
  Term address;
  Term storable;
  bool is_removal = false;
  auto operator<=>(const Change&) const = default;
};
using Changes = std::vector<Change>;

// Both of these interfaces may throw LimitReached. The program, options and terms must outlive
// them.

// A transition relation with a store in each state.
class Stepper {
 public:
  using StateId = std::uint32_t;
  struct Step {
    Rule rule;
    StateId state;
    Term context;     // the state without its store
    Changes changes;  // to the store of the state before
  };

  virtual ~Stepper() = default;
  // The steps from nothing. Only compiled code, which runs on at once, can have more than one.
  virtual std::vector<Step> start() = 0;
  // Under fresh allocation, each state may be stepped once.
  virtual std::vector<Step> step(StateId state) = 0;
};

// A fixed-point computation over one shared store, a round at a time.
class Iteration {
 public:
  struct Round {
    std::vector<Term> frontier;  // empty once the fixed point is reached
    Changes changes;
    std::optional<std::uint64_t> timestamp = {};
  };
  struct Edge {
    Term from;
    Rule rule;
    Term to;
    auto operator<=>(const Edge&) const = default;
  };

  virtual ~Iteration() = default;
  // The first call gives the initial system. Each later one steps the frontier.
  virtual Round next() = 0;
  // Every store that the machine remembers, oldest first, as changes to the empty one.
  virtual std::vector<Changes> history() { return {}; }

  Rules fired = 0;  // since the judge last cleared it
  // Told of work as it is done, in transitions, so that a judge can stop a round that is too long.
  std::function<void(std::uint64_t)> spend = [](std::uint64_t) {};
  std::optional<std::set<Edge>> edges;  // collected if present
};

struct Machine {
  enum class Allocation : std::uint8_t { kAny, kFresh, kFinite };
  // How much work a step is, which decides how many a check allows.
  enum class Pace : std::uint8_t { kStorePerState, kLiteral, kStepwise, kOptimized };

  std::string name;
  std::string description;
  Language language = Language::kScheme;
  Allocation allocation = Allocation::kAny;
  Pace pace = Pace::kOptimized;
  std::function<Run(const Program&, const Options&)> run;
  std::function<std::unique_ptr<Stepper>(Terms&, const Options&)> stepper = {};
  std::function<std::unique_ptr<Iteration>(Terms&, const Options&)> iteration = {};
  Rules rules = 0;            // all that it has, if it reports which fired
  bool has_all_facts = true;  // otherwise only its answer can be relied on
  bool memoizes = false;
};

}  // namespace aam
