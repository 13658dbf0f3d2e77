// How a machine of the metalanguage is asked to run, and how it answers.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/limp/term.hpp"
#include "aam/reference/shared/machine/allocator.hpp"

namespace aam::limp {

class Integers;

struct Mode {
  Allocator allocator = Allocator::fresh();
  bool gc = false;
  bool splits = true;  // whether refinements outlive the match or comparison that made them
  Limits limits = {};  // fuel counts the states that are stepped
  std::uint64_t max_work = 20'000'000;  // the terms and expressions that one step may visit
  // With none, an analysis knows only the integers that Externals keeps.
  std::shared_ptr<const Integers> integers = {};
  std::uint64_t max_effort = kUnlimited;  // the terms and cells that all of kCollecting may visit
};

inline constexpr std::string_view kTooMuchEffort = "a store for each state is too much work";

// The four ways of §6.3, that of §6.10, and that with one store, without or with its graph.
enum class Way : std::uint8_t {
  kOneRun,
  kAllRuns,
  kStates,
  kGraph,
  kCollecting,
  kGlobal,
  kGlobalGraph
};

struct Successor {
  std::uint32_t rule;
  State state;
  auto operator<=>(const Successor&) const = default;
};

struct Exploration {
  struct Edge {
    std::size_t from;
    std::uint32_t rule;
    std::size_t to;
    auto operator<=>(const Edge&) const = default;
  };

  std::set<State> finals;  // those with no successor, without their garbage
  std::set<std::uint32_t> fired;
  // Of a graph, or of the collecting semantics.
  std::vector<State> nodes;
  std::set<Edge> edges;
  std::uint64_t steps = 0;
  std::optional<std::string> limit;  // why it stopped early; the rest is then not sound
};

// Every member that spends throws LimitReached when a limit is passed. It has to be made, and used,
// within with_deep_stack. While it lives, it also pays for comparing and printing terms.
class RecursionBudget {
 public:
  explicit RecursionBudget(const Mode& mode)
      : budget(mode.limits),
        max_work_(std::min(mode.max_work, mode.limits.work_allowed())),
        base_(stack_position()) {}

  void begin_step() {
    budget.spend();
    budget.work(work_);
    earlier_work_ += std::exchange(work_, 0);
    next_check_ = kBetweenChecks;
  }
  void work(std::uint64_t amount = 1) {
    work_ += amount;
    if (work_ > next_check_) check();
  }

  std::uint64_t all_work() const { return earlier_work_ + work_; }

  Budget budget;

 private:
  static constexpr std::uint64_t kBetweenChecks = 256;

  static std::intptr_t stack_position();
  void check();

  std::uint64_t max_work_;
  std::uint64_t work_ = 0;
  std::uint64_t earlier_work_ = 0;
  std::uint64_t next_check_ = kBetweenChecks;
  std::intptr_t base_;
  LengthyWork pays_{budget};
};

// The frame of every run: `work` fills in the exploration, and may throw LimitReached.
Exploration explore_within_limits(const Mode& mode,
                                  const std::function<void(Exploration&, RecursionBudget&)>& work);

// For `single` and `hash`: the head of the address that stands in for the one with this hash. Cells
// of different sorts never collide, since that would let terms nest in ways that mkV cannot
// foresee.
std::uint32_t colliding_address(const Allocator& allocator, std::uint64_t hash, std::uint32_t sort);

}  // namespace aam::limp
