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
  // Under fresh allocation, in procedure calls.
  std::uint64_t reference_calls = 20'000;
  std::uint64_t optimized_calls = 50'000'000;
  // Under finite allocation, in transitions, by the pace of the machine.
  std::uint64_t store_per_state_steps = 10'000;
  std::uint64_t literal_steps = 1'000'000;
  std::uint64_t stepwise_steps = 1'000'000;
  std::uint64_t optimized_steps = 20'000'000;
  // For a judge that looks at each state: along the one trace of a concrete run, and otherwise.
  std::uint64_t traced_steps = 20'000;
  std::uint64_t viewed_steps = 20'000;
  // The other limits. Its fuel, if not unlimited, replaces all of the above.
  Limits limits = {};

  // Far smaller ones, for generated programs.
  static Budgets for_fuzzing(const Limits& limits = {}) {
    return {300, 3'000, 5'000, 300'000, 500'000, 1'000'000, 1'500, 10'000, limits};
  }

  // `limits`, with so much fuel unless it has its own.
  Limits with_fuel(std::uint64_t usual) const;
  Limits for_run(Machine::Pace pace, const Allocator& allocator) const;
  Limits for_viewing(const Allocator& allocator) const;
};

// What a search for an input that breaks a claim about a specification has tried.
struct Searched {
  std::uint64_t inputs = 0;
  std::uint64_t met = 0;                   // the precondition
  std::uint64_t cut = 0;                   // of those, by a budget
  std::map<std::string, bool> rules = {};  // whether each fired, on an input that met it
  std::size_t nodes = 0;                   // of the input that failed
  // For each metafunction that cost an input by having no clause for a call, the shortest such
  // call.
  std::map<std::string, std::string> no_clause = {};

  void add(bool is_met, bool is_cut) {
    ++inputs;
    met += is_met ? 1 : 0;
    cut += is_cut ? 1 : 0;
  }
  void add_no_clause(const std::string& function, const std::string& call);
  bool are_few_met() const { return 20 * met < inputs; }
  std::vector<std::string> never_fired() const;
  std::string text() const;
};

// What checking a subject has put to the test.
struct Exercised {
  std::uint64_t steps = 0;
  bool merged = false;
  std::map<const Machine*, Rules> fired;
  // Abstract answers that were compared with brute force, and those that were no weaker than it.
  std::uint64_t answers = 0;
  std::uint64_t exact_answers = 0;
  Searched searched = {};

  void add(const Exercised& more);
};

// Safe to share between threads.
class Subject {
 public:
  explicit Subject(Program parsed, const Budgets& allowed = {}, Host host = {});
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;
  ~Subject();

  const Program program;
  const Budgets budgets;
  std::optional<std::string> expected_output;  // the bytes of a .out file

  Options options(const Allocator& allocator, const Limits& limits) const {
    return {allocator, limits, host_};
  }
  // `pace` lowers the budget to that of a slower machine.
  const Run& run(const Machine& machine, const Allocator& allocator, Machine::Pace pace) {
    return run(machine, allocator, budgets.for_run(pace, allocator));
  }
  const Run& run(const Machine& machine, const Allocator& allocator, const Limits& limits);
  const Run& run(const Machine& machine, const Allocator& allocator) {
    return run(machine, allocator, machine.pace);
  }
  // The optimized run under fresh allocation.
  const Run& concrete_run();

  void note(const Machine& machine, Exercise exercise, std::uint64_t steps);
  void note(const Exercised& by_a_part);
  // Once no check is running.
  const Exercised& exercised() const { return exercised_; }
  // The same, and starts afresh: a run that the next check asks for counts again.
  Exercised take_exercised();
  // Once no check is running. Other work may have held that memory, so each deserves another try.
  void forget_runs_out_of_memory();

 private:
  struct Runs;

  Host host_;
  std::mutex mutex_;
  std::unique_ptr<Runs> runs_;
  Exercised exercised_;
};

}  // namespace aam::oracle
