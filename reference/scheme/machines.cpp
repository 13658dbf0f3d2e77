#include "aam/reference/scheme/machines.hpp"

#include "aam/reference/scheme/rules.hpp"
#include "aam/reference/widening/reachable.hpp"
#include "aam/reference/widening/whole_space.hpp"

namespace aam::reference::scheme {
namespace {

void observe(const Program& program, const Transition& transition, Facts& facts) {
  for (const auto& [variable, address] : transition.bound) {
    for (const Value& value : transition.next.store.values_at(address)) {
      insert(facts.bindings[variable], atom_of(program, value));
    }
  }
  std::visit(
      Overloaded{[&](const Eval& state) { facts.reached[state.expr] = true; },
                 [&](const Apply& state) {
                   const Atom callee = atom_of(program, state.callee);
                   if (state.is_direct && callee.type == Type::kProcedure) {
                     insert(facts.callees[state.site], callee);
                   }
                 },
                 [&](const Answer& state) { insert(facts.result, atom_of(program, state.value)); },
                 [&](const Fault& state) { facts.errors.insert(state.failure); },
                 [](const Continue&) {}},
      transition.next.context);
}

bool takes_fuel(const State& state) {
  const auto* call = std::get_if<Apply>(&state.context);
  return call != nullptr && (std::holds_alternative<Closure>(call->callee) ||
                             std::holds_alternative<Continuation>(call->callee));
}

// Under fresh allocation each state has one successor at most.
Run interpret(const Program& program, const Options& options) {
  return run_concretely(program, options, [&](Run& run, World& world, Budget& budget) {
    const auto delta = concrete_delta(program, world);
    const Machine machine{program, options.allocator, *delta};
    run.facts.reached[program.root()] = true;
    for (State state = inject(program);;) {
      if (const auto* answer = std::get_if<Answer>(&state.context))
        return delta->datum_of(answer->value).value();
      if (const auto* fault = std::get_if<Fault>(&state.context))
        throw Failed{fault->failure, fault->message};
      budget.add_state();
      if (takes_fuel(state)) budget.spend();
      Transition transition = std::move(step(machine, state).at(0));
      observe(program, transition, run.facts);
      state = std::move(transition.next);
    }
  });
}

template <typename Explore>
Run analyze(const Program& program, const Options& options, const Explore& explore) {
  return run_within_limits(program, options, [&](Run& run, Budget& budget) {
    const auto delta = abstract_delta(program, options.allocator);
    const Machine machine{program, options.allocator, *delta};
    run.facts.reached[program.root()] = true;
    explore(
        inject(program), [&](const State& state) { return step(machine, state); },
        [&](const Transition& transition) { observe(program, transition, run.facts); }, budget);
  });
}

}  // namespace

Run run_per_state(const Program& program, const Options& options) {
  if (options.allocator.is_fresh()) return interpret(program, options);
  return analyze(program, options, [](auto&&... parts) { explore_reachable(parts...); });
}

Run run_whole_space(const Program& program, const Options& options) {
  return analyze(program, options, [](auto&&... parts) { explore_whole_space(parts...); });
}

}  // namespace aam::reference::scheme
