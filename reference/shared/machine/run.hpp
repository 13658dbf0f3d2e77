// The one vocabulary in which every machine is asked, and answers.
#pragma once

#include <compare>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "aam/reference/shared/base/budget.hpp"
#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/machine/allocator.hpp"
#include "aam/reference/shared/machine/rule.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"
#include "aam/reference/shared/values/atom.hpp"
#include "aam/reference/shared/values/world.hpp"

namespace aam {

struct Options {
  Allocator allocator = Allocator::kcfa(0);
  Limits limits = {};
  Host host = {};
  // A run under fresh allocation is faster if it need not collect facts.
  bool wants_facts = true;
};

// An error at an expression.
struct Failure {
  Label site = 0;
  ErrorKind kind = ErrorKind::kWrongType;
  std::optional<PrimitiveId> primitive = {};  // the one that raised it
  auto operator<=>(const Failure&) const = default;
};

// What did happen in a concrete run, or may happen according to an analysis.
struct Facts {
  Facts() = default;
  explicit Facts(const Program& program)
      : bindings(program.variables().size()), callees(program.size()), reached(program.size()) {}

  AtomSet result;
  std::vector<AtomSet> bindings;  // by variable: what it is bound or assigned to
  std::vector<AtomSet> callees;   // by the label of a call: the procedures that it applies
  std::vector<bool> reached;      // by label
  std::set<Failure> errors;
  bool operator==(const Facts&) const = default;
};

// How a concrete run ended.
struct Outcome {
  std::optional<std::string> value;  // as `write` prints it; none after an error or a limit
  std::optional<Failure> failure;
  std::string message;  // of the failure
  std::string output;
  bool operator==(const Outcome&) const = default;

  // Then the message is the status.
  bool has_exited() const { return failure && failure->kind == ErrorKind::kExit; }
};

struct Run {
  Facts facts;
  // Why the machine stopped early. The facts of an analysis that did are not sound.
  std::optional<std::string> limit;
  std::optional<Outcome> outcome;  // under fresh allocation
  // For a concrete binding reported as "any" of a type: the first such value, as text.
  std::map<std::pair<VariableId, Type>, std::string> examples;
  std::uint64_t states = 0;
  std::uint64_t steps = 0;
  Exercise exercise;
  Resource exhausted = Resource::kOther;  // what `limit` is about
  // If an analysis tells: the sites of its errors that fail whenever they are reached.
  std::set<Label> doomed = {};
  std::uint64_t work = 0;  // inside its steps

  void stop(const LimitReached& reached) {
    limit = reached.what();
    exhausted = reached.resource;
  }
};

// The frame of every machine: `work` fills in the run, and may throw LimitReached.
Run run_within_limits(const Program& program, const Options& options,
                      const std::function<void(Run&, Budget&)>& work);

// The same for a concrete run: `work` returns the program's value, or throws Failed.
struct Failed : std::runtime_error {
  Failed(Failure at, const std::string& message) : std::runtime_error(message), failure(at) {}
  Failure failure;
};
Run run_concretely(const Program& program, const Options& options,
                   const std::function<Datum(Run&, World&, Budget&)>& work);

// Whichever of those two suits the allocator. Under a finite one, what `work` returns is ignored.
Run run_either_way(const Program& program, const Options& options,
                   const std::function<Datum(Run&, World&, Budget&)>& work);

// The message for a failure that needs no values to explain it.
std::string variable_error_message(const Program& program, Failure failure);

// Leaves an error where the handler that is about to be called will find it.
void hand_over(const Program& program, Failure failure, std::string message, World& world);

}  // namespace aam
