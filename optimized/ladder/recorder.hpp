// Collects the facts of a run from the steps of any machine here.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "aam/optimized/ladder/delta.hpp"
#include "aam/reference/shared/machine/run.hpp"

namespace aam::optimized {

class Recorder {
 public:
  Recorder(const StateSpace& space, Run& run, Budget& budget)
      : space_(space),
        run_(run),
        budget_(budget),
        bound_(space.program.variables().size()),
        callees_(space.program.size()) {}

  void reach(Label label) { run_.facts.reached[label] = true; }
  // Whether an address held several values is for the caller to say.
  void bind(VariableId variable, const IdSet& held) {
    bound_[variable].add(held);
    run_.exercise.merged |= held.has_several();
  }

  void transition(Rule rule, const Control& to) {
    run_.exercise.fired |= bit(rule);
    bool takes_fuel = !space_.allocator.is_fresh();
    if (to.is_apply()) {
      if (to.kind() == Control::Kind::kApply) callees_[to.label()].add(IdSet::word_of(to.subject));
      const Atom callee = space_.values[to.subject].atom;
      takes_fuel |= callee.type == Type::kProcedure && callee.origin == Atom::Origin::kSite;
      // Or `apply` could call itself for ever on no fuel.
      takes_fuel |= to.kind() != Control::Kind::kApply &&
                    callee.origin == Atom::Origin::kPrimitive &&
                    transfers_control(space_.program.primitive(callee.id));
    } else if (to.kind() == Control::Kind::kAnswer) {
      result_.add(IdSet::word_of(to.subject));
    } else if (to.kind() == Control::Kind::kFault) {
      run_.facts.errors.insert(failure_of(to));
    }
    // A concrete run may make any number of transitions between two calls.
    constexpr unsigned kWorkOfATransition = 8;
    takes_fuel ? budget_.spend() : budget_.work(kWorkOfATransition);
  }

  static Failure failure_of(const Control& fault) {
    return {fault.label(), static_cast<ErrorKind>(fault.subject),
            fault.extra == kNone ? std::nullopt : std::optional(fault.extra)};
  }

  // Runs `work`, and fills in the facts however that ends. The rest is as run_concretely wants.
  template <typename Work>
  Datum record(const Delta& delta, const Work& work) {
    try {
      work();
    } catch (const LimitReached&) {
      collect_facts();
      throw;
    }
    collect_facts();
    if (!space_.allocator.is_fresh()) return {};
    if (!run_.facts.errors.empty()) throw Failed(*run_.facts.errors.begin(), delta.message);
    if (result_.empty())
      throw std::logic_error("a concrete run is stuck, with neither a value nor an error");
    return delta.datum_of(result_.first()).value();
  }

 private:
  void collect_facts() {
    Facts& facts = run_.facts;
    facts.result = space_.values.atoms_of(result_);
    for (std::size_t i = 0; i < bound_.size(); ++i)
      facts.bindings[i] = space_.values.atoms_of(bound_[i]);
    for (std::size_t i = 0; i < callees_.size(); ++i)
      facts.callees[i] = space_.values.atoms_of(callees_[i], types::kProcedure);
  }

  const StateSpace& space_;
  Run& run_;
  Budget& budget_;
  std::vector<IdSet> bound_;    // by variable
  std::vector<IdSet> callees_;  // by label
  IdSet result_;
};

}  // namespace aam::optimized
