#include "aam/reference/shared/machine/run.hpp"

#include <fmt/core.h>

#include <new>

#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam {

Run run_within_limits(const Program& program, const Options& options,
                      const std::function<void(Run&, Budget&)>& work) {
  Run run;
  run.facts = Facts(program);
  Budget budget(options.limits);
  const LengthyWork lengthy_work(budget);
  try {
    work(run, budget);
  } catch (const LimitReached& limit) {
    run.stop(limit);
  } catch (const std::bad_alloc&) {
    run.limit = "the system is out of memory";
  }
  run.states = budget.states();
  run.steps = budget.steps();
  run.work = budget.work_done();
  return run;
}

Run run_concretely(const Program& program, const Options& options,
                   const std::function<Datum(Run&, World&, Budget&)>& work) {
  World world(options.host, options.limits.max_memory_bytes());
  Outcome outcome;
  Run run = run_within_limits(program, options, [&](Run& so_far, Budget& budget) {
    try {
      const Datum value = work(so_far, world, budget);
      insert(so_far.facts.result, program.atom_of(value));
      outcome.value = write_strictly(value);
    } catch (const Failed& failed) {
      so_far.facts.errors.insert(failed.failure);
      outcome.failure = failed.failure;
      outcome.message = failed.what();
    }
  });
  outcome.output = world.take_output();
  run.outcome = std::move(outcome);
  return run;
}

Run run_either_way(const Program& program, const Options& options,
                   const std::function<Datum(Run&, World&, Budget&)>& work) {
  if (options.allocator.is_fresh()) return run_concretely(program, options, work);
  World unused(options.host, options.limits.max_memory_bytes());
  return run_within_limits(program, options,
                           [&](Run& run, Budget& budget) { work(run, unused, budget); });
}

std::string variable_error_message(const Program& program, Failure failure) {
  const Expr& expr = program[failure.site];
  if (const auto* unbound = expr.as<Unbound>())
    return fmt::format("{} is not defined", unbound->name);
  return fmt::format("{} is used before its definition",
                     program.variables()[std::get<Reference>(expr.form).variable].name);
}

void hand_over(const Program& program, Failure failure, std::string message, World& world) {
  world.caught = {failure.kind,
                  failure.primitive ? &program.primitive(*failure.primitive) : nullptr,
                  std::move(message)};
}

}  // namespace aam
