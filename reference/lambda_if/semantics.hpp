// The transition relations for λIF. Each has a file of its own. Where the dissertation gives one
// as changes to an earlier one, it is derived from that one here.
#pragma once

#include <functional>
#include <vector>

#include "aam/reference/lambda_if/base.hpp"
#include "aam/reference/widening/log.hpp"
#include "aam/reference/widening/value_stacks.hpp"

namespace aam::reference::lambda_if {

// Figure 6.
class Baseline : public Base {
 public:
  using Base::Base;
  Transitions step(const State& state) const;

 protected:
  Transitions eval(const Eval& state, Store store) const;
  Transitions resume(const Kont& kont, const Value& value, const Store& store) const;
  Transitions apply(const Apply& state, const Values& arguments, Store store) const;
};

// §3.3.3 and Appendix 9.1: functions and arguments wait in the store.
class Stored : public Baseline {
 public:
  using Baseline::Baseline;
  Transitions step(const State& state) const;

 protected:
  // The rules for arg and fun, which store all of `values` at once.
  Transitions resume_call(const Kont& kont, const Values& values, Store store) const;
};

// §3.4.3 and Appendix 9.2. Option 1 delays the lookup; option 2 only the choice.
template <int Option>
class Lazy : public Stored {
 public:
  using Stored::Stored;
  Transitions step(const State& state) const;
};

using Log = LogOf<Value, Kont>;
using LoggedTransition = TransitionTo<StateOf<Context, Log>>;
using LoggedTransitions = std::vector<LoggedTransition>;

// Gives a relation that logs its writes a store in each state, by replaying each step's log.
template <typename Logging>
class Replayed : public Logging {
 public:
  using Logging::Logging;
  using Log = lambda_if::Log;

  Transition inject() const { return with_store(this->inject_with_log(), Store()); }
  Transitions step(const State& state) const {
    Transitions next;
    for (const auto& logged : this->step_with_log(state.context, state.store))
      next.push_back(with_store(logged, state.store));
    return next;
  }
};

// §3.4.2: Stored, with a log in place of a new store.
class Logged : public Base {
 public:
  using Base::Base;
  LoggedTransition inject_with_log() const { return {Rule::kStart, {inject().next.context, {}}}; }
  LoggedTransitions step_with_log(const Context& context, const Store& store) const;
};

// Figure 7 compiles to code that logs its writes, and Figure 9 to code that makes them in place.
// They differ in nothing else, so `Writes` is a Log or a StackedStore.
template <typename Writes>
class Compiler : public Base {
 public:
  Compiler(const Program& of, const Allocator& alloc, World& world);

 protected:
  // Runs the compiled expression k. `passed` gets the expressions that it goes through.
  Context run(Label expr, const Env& env, Writes& writes, const Kont& kont, const Time& time,
              std::vector<Label>& passed) const {
    return code_[expr](env, writes, kont, time, passed);
  }

 private:
  using Code =
      std::function<Context(const Env&, Writes&, const Kont&, const Time&, std::vector<Label>&)>;

  Code compile(Label label) const;

  std::vector<Code> code_;  // by label, which is how frames and closures refer to it
};

// Figure 8, and Appendices 9.3 and 9.5.
class Compiled : public Compiler<Log> {
 public:
  using Compiler::Compiler;
  LoggedTransition inject_with_log() const;
  LoggedTransitions step_with_log(const Context& context, const Store& store) const;

 private:
  LoggedTransition run_with_log(Rule rule, Label expr, const Env& env, Log log, const Kont& kont,
                                const Time& time) const;
  LoggedTransitions resume(const Continue& state, const Store& store) const;
};

// Figure 10.
class SingleThreaded : public Compiler<StackedStore<Value, Kont>> {
 public:
  using Compiler::Compiler;
  using StackedStore = reference::StackedStore<Value, Kont>;

  Transition inject_in_place(StackedStore& store) const;
  Transitions step_in_place(const Context& context, StackedStore& store) const;

 private:
  Transition run_in_place(Rule rule, Label expr, const Env& env, StackedStore& store,
                          const Kont& kont, const Time& time) const;
  Transitions resume(const Continue& state, StackedStore& store) const;
};

}  // namespace aam::reference::lambda_if
