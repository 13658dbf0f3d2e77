#include "aam/oracle/subject.hpp"

namespace aam::oracle {

Limits Budgets::limits_for(Machine::Pace pace, const Allocator& allocator) const {
  Limits chosen = limits;
  if (chosen.fuel != kUnlimited) return chosen;
  if (pace == Machine::Pace::kOptimized) {
    chosen.fuel = allocator.is_fresh() ? optimized_calls : optimized_steps;
  } else if (allocator.is_fresh()) {
    chosen.fuel = reference_calls;
  } else {
    chosen.fuel = pace == Machine::Pace::kLiteral ? literal_steps : store_per_state_steps;
  }
  return chosen;
}

Options Subject::options(const Allocator& allocator, Machine::Pace pace) const {
  return {allocator, budgets.limits_for(pace, allocator), host_};
}

const Run& Subject::run(const Machine& machine, const Allocator& allocator, Machine::Pace pace) {
  std::unique_lock lock(mutex_);
  Memo& memo = runs_[{&machine, allocator.name(), pace}];
  lock.unlock();
  std::call_once(memo.once, [&] { memo.run = machine.run(program, options(allocator, pace)); });
  return memo.run;
}

const Run& Subject::concrete_run() { return run(machine_named("worklist"), Allocator::fresh()); }

}  // namespace aam::oracle
