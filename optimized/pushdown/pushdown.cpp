#include "aam/optimized/pushdown/pushdown.hpp"

#include <deque>

#include "aam/optimized/ladder/viewed.hpp"
#include "aam/optimized/pushdown/pushdown_policy.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"

namespace aam::optimized {
namespace {

// §4.2.2: a state is stepped again if Ξ has grown since it last was. With memoization Ξ never ages,
// so each state is stepped once.
class Pushdown : public Engine<PushdownPolicy> {
 public:
  Pushdown(const Setting& setting, PushdownFeatures features)
      : Engine(setting, {}, features), run_(setting.run) {}

  void solve() {
    for (step.inject();; pending_.pop_front()) {
      for (const auto& [rule, state] : policy.successors) {
        run_.exercise.fired |= bit(rule);
        if (rule == Rule::kRecall) budget.spend();
        std::uint32_t& seen_at =
            seen_[std::tuple(state.control, state.stores.values, state.stores.captured)];
        // A concrete run meets a state again in a loop through `apply` or a continuation, since
        // the heap is no part of a state.
        const bool goes_on = space.allocator.is_fresh();
        if (std::exchange(seen_at, policy.age) != policy.age || goes_on) pending_.push_back(state);
      }
      policy.successors.clear();
      if (pending_.empty()) return;
      budget.add_state();
      policy.begin_step(pending_.front().stores);
      step(Control(space.controls[pending_.front().control]));
    }
  }

 private:
  Run& run_;
  absl::flat_hash_map<std::tuple<StateId, StoreId, StoreId>, std::uint32_t> seen_;
  std::deque<PushdownPolicy::State> pending_;
};

// Only with memoization, since a judge steps each state once.
class PushdownStepper final : public Stepper, Viewed<Pushdown> {
 public:
  PushdownStepper(Terms& terms, const Options& options, PushdownFeatures features)
      : Viewed(terms, options, features) {
    viewer.stack = {[this](AddressId id) -> const IdSet& { return driver.policy.values_at(id); },
                    [this](std::uint32_t id) { return driver.policy.start_of(id); }};
  }

  std::vector<Stepper::Step> start() override {
    driver.step.inject();
    return steps_from({});
  }

  std::vector<Stepper::Step> step(Stepper::StateId id) override {
    const PushdownPolicy::State state = states_[id];
    driver.policy.begin_step(state.stores);
    driver.step(Control(driver.space.controls[state.control]));
    return steps_from(state.stores);
  }

 private:
  std::vector<Stepper::Step> steps_from(Stores before) {
    const SharedStores& stores = driver.policy.stores();
    std::vector<Stepper::Step> steps;
    for (const auto& [rule, next] : std::exchange(driver.policy.successors, {})) {
      Changes changes;
      const auto compare = [&](StoreId from, StoreId to, CellId (*cell_of)(AddressId)) {
        for (const AddressId address : stores.differing_cells(from, to))
          viewer.compare(cell_of(address), stores.at(from, address), stores.at(to, address),
                         changes);
      };
      compare(before.values, next.stores.values, value_cell);
      compare(before.captured, next.stores.captured, kont_cell);
      steps.push_back(
          {rule, number(states_.size()), viewer.control(next.control), std::move(changes)});
      states_.push_back(next);
    }
    return steps;
  }

  std::vector<PushdownPolicy::State> states_;
};

Machine machine(const char* name, const char* description, PushdownFeatures features) {
  const auto run = [=](const Program& program, const Options& options) {
    Run finished;
    with_deep_stack([&] { finished = run_driver<Pushdown>(program, options, features); });
    if (finished.limit && !options.allocator.is_fresh())
      *finished.limit += "; a store per state is exponential, so try --machine p4f";
    return finished;
  };
  decltype(Machine::stepper) stepper;
  if (features.memoizes) {
    stepper = [=](Terms& terms, const Options& options) {
      return std::make_unique<PushdownStepper>(terms, options, features);
    };
  }
  return {.name = name,
          .description = description,
          .pace = Machine::Pace::kLiteral,
          .run = run,
          .stepper = stepper,
          .rules = rules_from(Rule::kStart, features.memoizes ? Rule::kRecall : Rule::kReturn),
          .memoizes = features.memoizes};
}

}  // namespace

std::vector<Machine> pushdown_machines() {
  return {
      machine("pushdown", "exact returns, memoized, with a store per state (§4.2.2, §4.5)", {}),
      machine("pushdown-gc", "the same, with exact garbage collection (§4.3.1)",
              {.collects = true}),
      machine("pushdown-unmemoized", "pushdown without its memo table", {.memoizes = false}),
  };
}

}  // namespace aam::optimized
