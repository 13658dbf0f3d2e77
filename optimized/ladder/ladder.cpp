#include "aam/optimized/ladder/ladder.hpp"

#include "aam/optimized/ladder/drivers.hpp"
#include "aam/optimized/ladder/viewed.hpp"

namespace aam::optimized {
namespace {

class PerStateStepper final : public Stepper, Viewed<PerState> {
 public:
  using Viewed::Viewed;

  std::vector<Stepper::Step> start() override {
    driver.step.inject();
    return steps_from(kEmptyStore);
  }

  std::vector<Stepper::Step> step(Stepper::StateId state) override {
    driver.expand(states_[state]);
    return steps_from(states_[state].second);
  }

 private:
  std::vector<Stepper::Step> steps_from(StoreId before) {
    const SharedStores& stores = driver.policy.memory.stores;
    std::vector<Stepper::Step> steps;
    for (const auto& next : driver.policy.successors) {
      Changes changes;
      for (const CellId cell : stores.differing_cells(before, next.store))
        viewer.compare(cell, stores.at(before, cell), stores.at(next.store, cell), changes);
      steps.push_back(
          {next.rule, number(states_.size()), viewer.control(next.control), std::move(changes)});
      states_.emplace_back(next.control, next.store);
    }
    return steps;
  }

  std::vector<PerState::State> states_;
};

template <typename Memory>
class FrontierIteration final : public Iteration, Viewed<Frontier<Memory>> {
 public:
  using Viewed<Frontier<Memory>>::Viewed;

  Round next() override {
    auto& machine = this->driver;
    if (std::exchange(has_started_, true)) {
      machine.advance([&](StateId from, const auto& to) {
        spend(1);
        if (edges)
          edges->insert({this->viewer.control(from), to.rule, this->viewer.control(to.control)});
      });
    } else {
      machine.start();
    }
    fired |= std::exchange(this->run.exercise.fired, 0);
    Round round{{}, {}, machine.timestamp()};
    for (const StateId id : machine.frontier) round.frontier.push_back(this->viewer.control(id));
    // The store is read as a step would read it, rather than trusting what the memory says changed.
    last_seen_.resize(value_cell(machine.space.address_count()));
    spend(last_seen_.size() / kCellsPerTransition);
    for (CellId cell = 0; cell < last_seen_.size(); ++cell) {
      const IdSet& now = machine.policy.memory.read(cell);
      if (now != last_seen_[cell])
        this->viewer.compare(cell, std::exchange(last_seen_[cell], now), now, round.changes);
    }
    return round;
  }

 private:
  static constexpr std::size_t kCellsPerTransition = 128;

  bool has_started_ = false;
  std::vector<IdSet> last_seen_;
};

Rules rules_of(Evaluation evaluation) {
  using enum Rule;
  const Rules of_ev = rules_from(kLiteral, kBegin) | rules_from(kMark, kShift);
  return rules_from(kStart, kCompose) & ~(evaluation.is_compiled ? of_ev : 0);
}

template <typename Memory>
Machine rung(const char* name, const char* description, Evaluation evaluation) {
  return {.name = name,
          .description = description,
          .run =
              [=](const Program& program, const Options& options) {
                return run_driver<Frontier<Memory>>(program, options, evaluation);
              },
          .iteration =
              [=](Terms& terms, const Options& options) {
                return std::make_unique<FrontierIteration<Memory>>(terms, options, evaluation);
              },
          .rules = rules_of(evaluation)};
}

Machine unwidened(const char* name, const char* description, Evaluation evaluation) {
  return {.name = name,
          .description = description,
          .pace = Machine::Pace::kStorePerState,
          .run =
              [=](const Program& program, const Options& options) {
                return run_driver<PerState>(program, options, evaluation);
              },
          .stepper =
              [=](Terms& terms, const Options& options) {
                return std::make_unique<PerStateStepper>(terms, options, evaluation);
              },
          .rules = rules_of(evaluation)};
}

}  // namespace

Run run_whole_space(const Program& program, const Options& options, Returns returns) {
  return run_driver<WholeSpace>(program, options, returns);
}

std::vector<Machine> ladder() {
  std::vector<Machine> all = {
      rung<WholeStores>("timestamped", "one store, a frontier and timestamps (§3.4.1)", kStrict),
      rung<LoggedStore>("deltas", "timestamped, with store deltas (§3.4.2)", kStrict),
      rung<LoggedStore>("lazy", "deltas, with lazy nondeterminism (§3.4.3)", kLazy),
      rung<LoggedStore>("compiled", "lazy, with abstract compilation (§3.4.4)", kCompiled),
      rung<ValueStacks>("imperative", "compiled, with value stacks updated in place (§3.4.5)",
                        kCompiled),
      unwidened("unwidened", "the ladder's step function with a store per state", kStrict),
      unwidened("unwidened-lazy", "the same, with lazy nondeterminism", kLazy),
      unwidened("unwidened-compiled", "the same, with abstract compilation too", kCompiled),
  };
  for (Machine& machine : all) machine.pace = std::min(machine.pace, Machine::Pace::kStepwise);
  return all;
}

}  // namespace aam::optimized
