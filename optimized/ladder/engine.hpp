// A step function with everything that it works on.
#pragma once

#include <memory>

#include "aam/optimized/ladder/step.hpp"

namespace aam::optimized {

// What a machine is run in, or looked at in.
struct Setting {
  const Program& program;
  const Allocator& allocator;
  Run& run;
  World& world;
  Budget& budget;
};

template <Policy P>
struct Engine {
  template <typename... PolicyArguments>
  Engine(const Setting& setting, Evaluation evaluation, PolicyArguments... arguments)
      : budget(setting.budget),
        space(setting.program, setting.allocator),
        delta(setting.allocator.is_fresh() ? concrete_delta(space, setting.world)
                                           : abstract_delta(space)),
        recorder(space, setting.run, setting.budget),
        policy(space, *delta, arguments...),
        step(space, *delta, recorder, policy, evaluation) {}

  Budget& budget;
  StateSpace space;
  std::unique_ptr<Delta> delta;
  Recorder recorder;
  P policy;
  Step<P> step;
};

// Runs a `Driver`, which is an Engine with `solve()`.
template <typename Driver, typename... Arguments>
Run run_driver(const Program& program, const Options& options, Arguments... arguments) {
  return run_either_way(program, options, [&](Run& run, World& world, Budget& budget) {
    Driver driver(Setting{program, options.allocator, run, world, budget}, arguments...);
    return driver.recorder.record(*driver.delta, [&] { driver.solve(); });
  });
}

}  // namespace aam::optimized
