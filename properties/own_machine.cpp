#include "aam/properties/own_machine.hpp"

#include "aam/oracle/judges/state_judges.hpp"
#include "aam/properties/catalogue.hpp"
#include "aam/properties/core/allocators.hpp"

namespace aam::properties {

std::vector<const Property*> register_with_properties(Machine machine) {
  using enum Machine::Allocation;
  oracle::register_machine(std::move(machine));
  const Machine& own = oracle::machines().back();
  constexpr Scale kByPace[] = {kEveryState, kLiteral, kEveryIteration, kOptimized};
  const Scale scale = kByPace[static_cast<std::size_t>(own.pace)];

  std::vector<const Property*> added;
  const auto add = [&](const char* suffix, const char* claim, std::vector<Allocator> allocators,
                       oracle::Judge judge) {
    register_property({own.name + suffix, own.name + claim, "§3.2", std::move(allocators),
                       programs(own.language, scale), std::move(judge)});
    added.push_back(&catalogue().back());
  };
  if (own.allocation != kFresh) {
    add("-covers-run", " covers every fact of the concrete run.", finite(),
        oracle::covers_concrete_run(own.name));
  }
  if (own.allocation != kFinite) {
    add("-matches-reference", " has the output, result and facts of ref-scheme.", fresh(),
        oracle::same_run("ref-scheme", own.name));
  }
  if (own.allocation != kFresh && own.stepper) {
    add("-simulates-concrete", " matches each concrete step of ref-scheme.", finite(),
        oracle::simulation("ref-scheme", own.name));
  }
  return added;
}

}  // namespace aam::properties
