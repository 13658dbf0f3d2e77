#include "aam/oracle/registry.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/optimized/interpreter/interpreter.hpp"
#include "aam/optimized/worklist/worklist.hpp"
#include "aam/reference/scheme/machines.hpp"

namespace aam::oracle {
namespace {

using enum Machine::Allocation;
using enum Machine::Pace;

Run run_worklist(const Program& program, const Options& options) {
  return options.allocator.is_fresh() ? optimized::interpret(program, options)
                                      : optimized::analyze_with_worklist(program, options);
}

std::deque<Machine>& registry() {
  static std::deque<Machine> all = {
      {"ref-scheme", "Figure 6 and Appendix 9.1 extended to Scheme, with a store per state",
       Language::kScheme, kAny, kStorePerState, reference::scheme::run_per_state},
      {"ref-whole-space", "ref-scheme with one store for all states (§3.3.2)", Language::kScheme,
       kFinite, kLiteral, reference::scheme::run_whole_space},
      {"worklist", "the tuned analysis; under fresh allocation, the interpreter", Language::kScheme,
       kAny, kOptimized, run_worklist},
  };
  return all;
}

}  // namespace

std::optional<std::string> Machine::refusal(const Program& program,
                                            const Allocator& allocator) const {
  if (allocation != kAny && allocator.is_fresh() != (allocation == kFresh)) {
    return fmt::format("{} needs {} allocation", name, allocation == kFresh ? "fresh" : "finite");
  }
  const auto outside = first_outside(program, language);
  if (!outside) return std::nullopt;
  return fmt::format("{} takes {}, and the form at {} is outside it", name, name_of(language),
                     to_string(program[*outside].position));
}

const std::deque<Machine>& machines() { return registry(); }

const Machine& machine_named(std::string_view name) {
  const auto found = std::ranges::find(machines(), name, &Machine::name);
  if (found == machines().end()) {
    throw std::invalid_argument(fmt::format("no machine is named {}; see aam list machines", name));
  }
  return *found;
}

void register_machine(Machine machine) {
  if (std::ranges::count(machines(), machine.name, &Machine::name) > 0) {
    throw std::invalid_argument("there is already a machine named " + machine.name);
  }
  registry().push_back(std::move(machine));
}

}  // namespace aam::oracle
