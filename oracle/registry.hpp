// Every machine, by name. Judges and commands reach machines only through here.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "aam/reference/primitives/run.hpp"
#include "aam/reference/syntax/language.hpp"

namespace aam::oracle {

struct Machine {
  enum class Allocation : std::uint8_t { kAny, kFresh, kFinite };
  // How much work a step is, which decides how many a check allows.
  enum class Pace : std::uint8_t { kStorePerState, kLiteral, kOptimized };

  std::string name;
  std::string description;
  Language language = Language::kScheme;
  Allocation allocation = Allocation::kAny;
  Pace pace = Pace::kOptimized;
  std::function<Run(const Program&, const Options&)> run;

  // Why it cannot take this program under this allocator, if it cannot.
  std::optional<std::string> refusal(const Program& program, const Allocator& allocator) const;
};

const std::deque<Machine>& machines();
// Throws std::invalid_argument if there is none.
const Machine& machine_named(std::string_view name);
// Adds a machine of your own. Call this before any check is running.
void register_machine(Machine machine);

}  // namespace aam::oracle
