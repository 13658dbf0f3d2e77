#include "aam/oracle/registry.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "aam/optimized/machines.hpp"
#include "aam/oracle/certifier/certifier.hpp"
#include "aam/reference/lambda/machines.hpp"
#include "aam/reference/lambda_if/machines.hpp"
#include "aam/reference/pushdown/machines.hpp"
#include "aam/reference/scheme/machines.hpp"

namespace aam::oracle {
namespace {

std::deque<Machine>& registry() {
  static std::deque<Machine> all = [] {
    std::deque<Machine> found;
    for (const auto family :
         {optimized::machines, reference::scheme::machines, reference::lambda::machines,
          reference::lambda_if::machines, reference::pushdown::machines, certifier::machines}) {
      std::ranges::move(family(), std::back_inserter(found));
    }
    return found;
  }();
  return all;
}

}  // namespace

const std::deque<Machine>& machines() { return registry(); }

const Machine& machine_named(std::string_view name) {
  const auto found = std::ranges::find(machines(), name, &Machine::name);
  if (found == machines().end())
    throw std::invalid_argument(fmt::format("no machine is named {}; see aam list machines", name));
  return *found;
}

void register_machine(Machine machine) {
  if (std::ranges::count(machines(), machine.name, &Machine::name) > 0) {
    throw std::invalid_argument("there is already a machine named " + machine.name);
  }
  registry().push_back(std::move(machine));
}

std::optional<std::string> refusal(const Machine& machine, const Program& program,
                                   const Allocator& allocator) {
  const bool needs_fresh = machine.allocation == Machine::Allocation::kFresh;
  if (machine.allocation != Machine::Allocation::kAny && allocator.is_fresh() != needs_fresh) {
    return fmt::format("{} needs {} allocation", machine.name, needs_fresh ? "fresh" : "finite");
  }
  if (allocator.has_flat_closures() && machine.language != Language::kScheme)
    return fmt::format("{} follows its figure, which has no flat closures", machine.name);
  const auto outside = first_outside(program, machine.language);
  if (!outside) return std::nullopt;
  return fmt::format("{} takes {}, and the form at {} is outside it", machine.name,
                     name_of(machine.language), to_string(program[*outside].position));
}

}  // namespace aam::oracle
