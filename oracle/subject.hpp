// A program under test. Several properties ask for the same run, so each is made once.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <tuple>

#include "aam/oracle/registry.hpp"

namespace aam::oracle {

// Steps allowed to each run. They are counts, so a verdict does not depend on the hardware.
struct Budgets {
  std::uint64_t reference_calls = 20'000;  // under fresh allocation
  std::uint64_t optimized_calls = 50'000'000;
  std::uint64_t store_per_state_steps = 10'000;
  std::uint64_t literal_steps = 1'000'000;
  std::uint64_t optimized_steps = 20'000'000;
  // The other limits. Its fuel, if not unlimited, replaces all of the above.
  Limits limits = {};

  Limits limits_for(Machine::Pace pace, const Allocator& allocator) const;
};

// Safe to share between threads.
class Subject {
 public:
  explicit Subject(Program parsed, const Budgets& allowed = {}, Host host = {})
      : program(std::move(parsed)), budgets(allowed), host_(std::move(host)) {}

  const Program program;
  const Budgets budgets;
  std::optional<std::string> expected_output;

  // `pace` lowers the budget to that of a slower machine.
  Options options(const Allocator& allocator, Machine::Pace pace) const;
  const Run& run(const Machine& machine, const Allocator& allocator, Machine::Pace pace);
  const Run& run(const Machine& machine, const Allocator& allocator) {
    return run(machine, allocator, machine.pace);
  }
  // The optimized run under fresh allocation.
  const Run& concrete_run();

 private:
  struct Memo {
    std::once_flag once;
    Run run;
  };

  Host host_;
  std::mutex mutex_;
  std::map<std::tuple<const Machine*, std::string, Machine::Pace>, Memo> runs_;
};

}  // namespace aam::oracle
