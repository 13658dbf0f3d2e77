// Makes a Machine of a semantics: collects its facts, and shows its states to judges.
//
// A semantics is a class with a constructor (program, allocator, world) and
//   Transition inject() and Transitions step(state), the relation itself;
//   Summary summarize(context) and Atom atom_of(value), for the facts;
//   Viewer, made from (semantics, terms), which turns contexts and storables into terms.
#pragma once

#include <deque>
#include <memory>

#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/support/reachable.hpp"
#include "aam/reference/support/transition.hpp"
#include "aam/reference/support/views.hpp"

namespace aam::reference {

// Sees each transition of a run.
template <typename Semantics>
class Observer {
 public:
  Observer(Semantics& semantics, bool is_concrete, Run& run, Budget& budget)
      : semantics_(semantics), is_concrete_(is_concrete), run_(run), budget_(budget) {}

  Datum answer;

  template <typename Transition>
  void operator()(const Transition& transition) {
    Facts& facts = run_.facts;
    run_.exercise.fired |= bit(transition.rule);
    if (transition.called) {
      insert(facts.callees[transition.called->first], transition.called->second);
      budget_.spend(is_concrete_ ? 1 : 0);
    }
    for (const Label label : transition.passed) facts.reached[label] = true;
    if constexpr (requires { transition.next.store.values(); }) {
      for (const auto& [variable, address] : transition.bound) {
        const auto& store =
            transition.uncollected ? *transition.uncollected : transition.next.store;
        const auto& values = store.values_at(address);
        run_.exercise.merged |= values.size() > 1;
        for (const auto& value : values)
          insert(facts.bindings[variable], semantics_.atom_of(value));
      }
    }
    const Summary summary = semantics_.summarize(transition.next.context);
    if (summary.evaluates) facts.reached[*summary.evaluates] = true;
    if (summary.calls) insert(facts.callees[summary.calls->first], summary.calls->second);
    if (summary.answer) {
      insert(facts.result, *summary.answer);
      answer = summary.concrete_answer;
    }
    if (summary.fault != nullptr) {
      if (is_concrete_) throw Failed(summary.fault->failure, summary.fault->message);
      facts.errors.insert(summary.fault->failure);
    }
    budget_.spend(!is_concrete_ || summary.takes_fuel ? 1 : 0);
    budget_.work(kWorkOfATransition);
  }

 private:
  // A concrete run may make any number of them between two calls.
  static constexpr unsigned kWorkOfATransition = 8;
  Semantics& semantics_;
  bool is_concrete_;
  Run& run_;
  Budget& budget_;
};

// `explore(semantics, observer, budget)` takes the machine through its states.
template <typename Semantics, typename Explore>
Run run_with(const Program& program, const Options& options, const Explore& explore) {
  Run finished;
  with_deep_stack([&] {
    finished = run_either_way(program, options, [&](Run& run, World& world, Budget& budget) {
      Semantics semantics(program, options.allocator, world);
      Observer observer(semantics, options.allocator.is_fresh(), run, budget);
      explore(semantics, observer, budget);
      return observer.answer;
    });
  });
  return finished;
}

// A semantics, with all that it needs to be looked at.
template <typename Semantics>
struct Viewed {
  Viewed(Terms& terms, const Options& options)
      : world(options.host, options.limits.max_memory_bytes()),
        semantics(terms.program, options.allocator, world),
        viewer(semantics, terms) {}

  World world;
  Semantics semantics;
  typename Semantics::Viewer viewer;
};

template <typename Semantics>
class StepperOf final : public Stepper, Viewed<Semantics> {
 public:
  using Viewed<Semantics>::Viewed;

  std::vector<Step> start() override { return {keep(this->semantics.inject(), {})}; }

  std::vector<Step> step(StateId state) override {
    std::vector<Step> steps;
    for (auto& transition : this->semantics.step(states_[state])) {
      steps.push_back(keep(std::move(transition), states_[state].store));
    }
    return steps;
  }

 private:
  using State = typename Semantics::State;

  Step keep(TransitionTo<State> transition, const typename State::Store& before) {
    const State& state = states_.emplace_back(std::move(transition.next));
    return {transition.rule, static_cast<StateId>(states_.size() - 1), this->viewer(state.context),
            changes_between(this->viewer, before, state.store)};
  }

  std::deque<State> states_;
};

// Fills in `machine` as the semantics with a store in each state.
template <typename Semantics>
Machine per_state(Machine machine) {
  machine.pace = Machine::Pace::kStorePerState;
  machine.run = [](const Program& program, const Options& options) {
    return run_with<Semantics>(program, options,
                               [&](Semantics& semantics, auto& observe, Budget& budget) {
                                 if (options.allocator.is_fresh())
                                   return follow_trace(semantics, observe, budget);
                                 explore_reachable(semantics, observe, budget);
                               });
  };
  machine.stepper = [](Terms& terms, const Options& options) {
    return std::make_unique<StepperOf<Semantics>>(terms, options);
  };
  return machine;
}

// A system is one of the fixed-point computations in widening/, made from (semantics, observe).
// It has a `frontier` and `advance(observe)`, and `store()`, `history()` and `timestamp()`.
template <typename Semantics, typename System>
class IterationOf final : public Iteration, Viewed<Semantics> {
 public:
  using Viewed<Semantics>::Viewed;

  Round next() override {
    const auto observe = [&](const Context* from, const auto& transition) {
      fired |= bit(transition.rule);
      spend(1);
      if (edges && from != nullptr) {
        edges->insert(
            {this->viewer(*from), transition.rule, this->viewer(transition.next.context)});
      }
    };
    const Store before = system_ ? system_->store() : Store();
    if (system_) {
      system_->advance(observe);
    } else {
      system_.emplace(this->semantics, observe);
    }
    Round round{{}, changes_between(this->viewer, before, system_->store()), system_->timestamp()};
    for (const Context& context : system_->frontier)
      round.frontier.push_back(this->viewer(context));
    return round;
  }

  std::vector<Changes> history() override {
    std::vector<Changes> stores;
    for (const Store& store : system_->history())
      stores.push_back(changes_between(this->viewer, Store(), store));
    return stores;
  }

 private:
  using Context = typename Semantics::State::Context;
  using Store = typename Semantics::State::Store;

  std::optional<System> system_;
};

// Fills in `machine` as the semantics widened by a system.
template <typename Semantics, template <typename> typename System>
Machine widened(Machine machine) {
  machine.pace = Machine::Pace::kLiteral;
  machine.run = [](const Program& program, const Options& options) {
    return run_with<Semantics>(
        program, options, [](Semantics& semantics, auto& observer, Budget& budget) {
          const typename Semantics::State::Context* stepping = nullptr;
          const auto observe = [&](const decltype(stepping) from, const auto& transition) {
            if (std::exchange(stepping, from) != from) budget.add_state();
            observer(transition);
          };
          // A context of the next frontier may be made where the last of this one was.
          for (System<Semantics> system(semantics, observe); !system.frontier.empty();
               stepping = nullptr)
            system.advance(observe);
        });
  };
  machine.iteration = [](Terms& terms, const Options& options) {
    return std::make_unique<IterationOf<Semantics, System<Semantics>>>(terms, options);
  };
  return machine;
}

}  // namespace aam::reference
