#include "aam/optimized/worklist/worklist.hpp"

#include <deque>

#include "aam/optimized/worklist/contexts.hpp"
#include "aam/optimized/worklist/primitive_calls.hpp"

namespace aam::optimized {
namespace {

class Worklist final : public FlowGraph::Client, public PrimitiveCalls::Client {
 public:
  Worklist(const Program& program, const Allocator& allocator, Returns returns, Facts& facts,
           Budget& budget)
      : program_(program),
        facts_(facts),
        budget_(budget),
        contexts_(program, allocator),
        store_(program, allocator, *this, budget),
        graph_(store_.graph),
        primitives_(program, store_, *this),
        result_(graph_.new_node()),
        shares_continuations_(returns == Returns::kByAllocator && !store_.is_exclusive()) {}

  void solve() {
    evaluate(program_.root(), {}, result_);
    graph_.solve();
  }

  bool has_merged() const {
    return std::ranges::any_of(
        bound_, [&](const auto& binding) { return graph_.values(binding.second).has_several(); });
  }

  void collect_facts() {
    const auto add = [&](AtomSet& atoms, NodeId node, Types kept) {
      AtomSet more = store_.values.atoms_of(graph_.values(node), kept);
      if (atoms.empty()) return atoms.swap(more);
      atoms.insert(atoms.end(), more.begin(), more.end());
      normalize(atoms);
    };
    add(facts_.result, result_, types::kAny);
    for (const auto& [variable, node] : bound_) add(facts_.bindings[variable], node, types::kAny);
    for (const auto& [node, call] : operators_) {
      add(facts_.callees[call->site], node, types::kProcedure);
      if (call->handler == kNone && (graph_.types(node) & ~types::kProcedure) != 0)
        fail(*call, ErrorKind::kNotAProcedure);
    }
    primitives_.report_wrong_types();
  }

  void run(Job job) override {
    if (job.kind == Job::Kind::kPrimitive || job.kind == Job::Kind::kWrongType)
      return primitives_.run(job);
    if (job.kind == Job::Kind::kNotAProcedure)
      return fail(applications_[job.index], ErrorKind::kNotAProcedure);
    const Frame frame = frames_[job.index];
    switch (job.kind) {
      case Job::Kind::kEvaluate: return evaluate(frame.expr, frame.context, frame.target);
      case Job::Kind::kConsequent:
        return evaluate(program_.get<If>(frame.expr).consequent, frame.context, frame.target);
      case Job::Kind::kAlternative:
        return evaluate(program_.get<If>(frame.expr).alternative, frame.context, frame.target);
      default:
        return std::visit([&](const auto& form) { resume(form, frame); },
                          program_[frame.expr].form);
    }
  }

  void run(Job job, ValueId value) override {
    if (job.kind != Job::Kind::kCall) return store_.access(job, value);
    const Application& call = applications_[job.index];
    const Value callee = store_.values[value];
    if (callee.atom.origin == Atom::Origin::kPrimitive) {
      primitives_.start(program_.primitive(callee.atom.id), call);
    } else if (const auto* lambda = program_[callee.atom.id].as<Lambda>()) {
      enter(*lambda, callee, call);
    } else {
      Application& jump = applications_.emplace_back(call);
      jump.target = callee.payload;
      primitives_.start(primitive("values"), jump);
    }
  }

 private:
  struct Context {
    ContextId times = kTopLevel;
    NodeId handler = kNone;  // the node of its variable
  };

  // An expression whose evaluation has got as far as its part number `index`.
  struct Frame {
    Label expr;
    Context context;
    NodeId target;
    std::uint32_t index = 0;
    std::uint32_t application = 0;  // of a call: where its arguments gather
    NodeId callees = kNone;
  };

  // Evaluation recurses this deep, and then leaves a job.
  static constexpr unsigned kMaxRecursion = 64;

  Job job(Job::Kind kind, const Frame& frame) {
    frames_.push_back(frame);
    return {kind, static_cast<std::uint32_t>(frames_.size() - 1)};
  }

  // Whether the node has a value of these types. If not, the job runs when it does.
  bool has(NodeId node, Types wanted, Job::Kind kind, const Frame& frame) {
    if ((graph_.types(node) & wanted) != 0) return true;
    graph_.await(node, wanted, job(kind, frame));
    return false;
  }
  bool has_value(NodeId node, const Frame& frame) {
    return has(node, types::kAny, Job::Kind::kResume, frame);
  }

  NodeId variable(VariableId id, Context context) {
    return store_.variable(id, contexts_.time_of(id, context.times));
  }

  NodeId bind(VariableId id, Context context) {
    return bound_.emplace_back(id, variable(id, context)).second;
  }

  void reach(Label label) {
    facts_.reached[label] = true;
    budget_.add_state();
  }

  // The node that already has the values of a variable, a literal or a lambda.
  NodeId atomic_value(Label label, Context context) {
    const Expr& expr = program_[label];
    if (const auto* reference = expr.as<Reference>()) {
      if (reference->may_be_early) fail(label, context, ErrorKind::kUninitializedVariable);
      return store_.only(variable(reference->variable, context), reference->narrowed);
    }
    if (const auto* literal = expr.as<Literal>()) {
      if (contains(types::kObject, literal->atom.type)) return primitives_.literal(label);
      return store_.just(store_.values.id_of(literal->atom));
    }
    if (expr.as<CurrentHandler>() != nullptr)
      return context.handler != kNone ? context.handler : store_.any(types::kFalse);
    if (expr.as<Lambda>() != nullptr)
      return store_.just(store_.procedure(label, contexts_.close(label, context.times)));
    return kNone;
  }

  NodeId value_of(Label label, Context context) {
    NodeId node = atomic_value(label, context);
    if (node != kNone) {
      reach(label);
    } else {
      node = graph_.new_node();
      evaluate(label, context, node);
    }
    return node;
  }

  // All the ev states of an expression and a context. Their values flow to `target`.
  void evaluate(Label label, Context context, NodeId target) {
    if (recursion_ == kMaxRecursion)
      return graph_.schedule(job(Job::Kind::kEvaluate, {label, context, target}));
    reach(label);
    const Expr& expr = program_[label];
    if (const NodeId node = atomic_value(label, context); node != kNone)
      return store_.copy(node, target);
    if (expr.as<Unbound>() != nullptr) return fail(label, context, ErrorKind::kUnboundVariable);
    // The forms that push a frame store their continuation, which other states may then return to.
    if (shares_continuations_ && expr.as<Letrec>() == nullptr && expr.as<Handle>() == nullptr) {
      const NodeId stored =
          store_.address({Slot::Role::kContinuation, label}, contexts_.now(context.times));
      store_.copy_once(stored, target);
      target = stored;
    }
    ++recursion_;
    std::visit([&](const auto& form) { resume(form, {label, context, target}); }, expr.form);
    --recursion_;
  }

  // Each of these goes as far as it can, and is called again when what stopped it has a value.

  template <typename Atomic>
  void resume(const Atomic& /*form*/, const Frame& /*frame*/) {}

  void resume(const Letrec& letrec, const Frame& frame) {
    evaluate(letrec.body, frame.context, frame.target);
  }

  void resume(const Handle& handle, const Frame& frame) {
    const NodeId handler =
        handle.handler ? variable(program_.get<Reference>(*handle.handler).variable, frame.context)
                       : kNone;
    evaluate(handle.body, {frame.context.times, handler}, frame.target);
  }

  void resume(const If& conditional, const Frame& frame) {
    const NodeId test = value_of(conditional.test, frame.context);
    if (has(test, types::kTruthy, Job::Kind::kConsequent, frame)) {
      evaluate(conditional.consequent, frame.context, frame.target);
    }
    if (has(test, types::kFalse, Job::Kind::kAlternative, frame)) {
      evaluate(conditional.alternative, frame.context, frame.target);
    }
  }

  void resume(const Let& let, Frame frame) {
    if (frame.index++ == 0) {
      const NodeId value = value_of(let.value, frame.context);
      if (store_.is_exclusive() && !program_.variables()[let.variable].is_assigned) {
        store_.alias(let.variable, value);
      }
      graph_.copy(value, variable(let.variable, frame.context));
      if (!has_value(value, frame)) return;
    }
    bind(let.variable, frame.context);
    evaluate(let.body, frame.context, frame.target);
  }

  void resume(const Assign& assign, Frame frame) {
    if (frame.index++ == 0) {
      const NodeId value = value_of(assign.value, frame.context);
      graph_.copy(value, variable(assign.variable, frame.context));
      if (!has_value(value, frame)) return;
    }
    bind(assign.variable, frame.context);
    graph_.add_any(frame.target, types::kVoid);
  }

  void resume(const Sequence& sequence, Frame frame) {
    while (frame.index + 1 < sequence.steps.size()) {
      const NodeId value = value_of(sequence.steps[frame.index++], frame.context);
      if (!has_value(value, frame)) return;
    }
    evaluate(sequence.steps.back(), frame.context, frame.target);
  }

  void resume(const Call& call, Frame frame) {
    const TimeId time = contexts_.now(frame.context.times);
    if (frame.index == 0) {
      frame.application = static_cast<std::uint32_t>(applications_.size());
      applications_.push_back({frame.expr, time, frame.target, frame.context.handler});
    }
    while (frame.index < call.parts.size()) {
      const Label part = call.parts[frame.index];
      const NodeId value = value_of(part, frame.context);
      NodeId waiting = value;
      if (!store_.is_exclusive()) {
        waiting = store_.address({Slot::Role::kOperand, part}, time);
        store_.copy_once(value, waiting);
      }
      if (frame.index++ == 0) {
        frame.callees = waiting;
      } else {
        applications_[frame.application].arguments.push_back(static_cast<Flow>(waiting));
      }
      if (!has_value(value, frame)) return;
    }
    // The ap states have no environment, so contexts with one time share them.
    if (shares_continuations_ &&
        !store_.is_first_time({FlowStore::kApplication, frame.expr,
                               store_.moment(time, frame.context.handler), kNone}))
      return;
    operators_.emplace_back(frame.callees, &applications_[frame.application]);
    if (frame.context.handler != kNone)
      graph_.once(frame.callees, ~types::kProcedure,
                  {Job::Kind::kNotAProcedure, frame.application});
    graph_.for_each(frame.callees, types::kProcedure, {Job::Kind::kCall, frame.application});
  }

  void fail(Label site, Context context, ErrorKind kind) {
    fail({site, kind}, contexts_.now(context.times), context.handler);
  }
  void fail(const Application& call, ErrorKind kind) {
    fail({call.site, kind}, call.time, call.handler);
  }
  // A handler is called with halt for its continuation.
  void fail(Failure failure, TimeId time, NodeId handler) override {
    if (handler == kNone) {
      facts_.errors.insert(failure);
    } else if (store_.is_first_time({FlowStore::kHandlerCall, failure.site, time, handler})) {
      apply(handler, {failure.site, time, result_, handler});
    }
  }

  void apply(NodeId callees, Application call) override {
    applications_.push_back(std::move(call));
    graph_.for_each(callees, types::kProcedure,
                    {Job::Kind::kCall, static_cast<std::uint32_t>(applications_.size() - 1)});
  }

  void enter(const Lambda& lambda, const Value& closure, const Application& call) {
    const Clause* clause = lambda.clause_for(call.arguments.size());
    if (clause == nullptr) return fail(call, ErrorKind::kWrongArity);
    const Context context{contexts_.enter(closure.payload, call.site, call.time), call.handler};
    for (const VariableId free : contexts_.copied_by(closure.atom.id))
      store_.copy(variable(free, {closure.payload}), variable(free, context));
    const std::size_t required = clause->required();
    for (std::size_t i = 0; i < required; ++i) {
      store_.copy(static_cast<NodeId>(call.arguments[i]), variable(clause->parameters[i], context));
    }
    if (clause->has_rest) {
      Application& rest = applications_.emplace_back(call);
      rest.arguments.erase(rest.arguments.begin(), rest.arguments.begin() + required);
      rest.target = variable(clause->parameters.back(), context);
      primitives_.start(primitive("list"), rest);
    }
    const NodeId returned =
        store_.memoized({FlowStore::kBody, clause->body, context.times, context.handler}, [&] {
          for (const VariableId parameter : clause->parameters) bind(parameter, context);
          const NodeId node = graph_.new_node();
          graph_.schedule(job(Job::Kind::kEvaluate, {clause->body, context, node}));
          return node;
        });
    store_.copy(returned, call.target);
  }

  const Program& program_;
  Facts& facts_;
  Budget& budget_;
  Contexts contexts_;
  FlowStore store_;
  FlowGraph& graph_;
  PrimitiveCalls primitives_;
  NodeId result_;
  bool shares_continuations_;  // between contexts, or between expressions
  std::vector<Frame> frames_;
  std::deque<Application> applications_;
  std::vector<std::pair<VariableId, NodeId>> bound_;
  std::vector<std::pair<NodeId, const Application*>> operators_;
  unsigned recursion_ = 0;
};

}  // namespace

Run analyze_with_worklist(const Program& program, const Options& options, Returns returns) {
  return run_within_limits(program, options, [&](Run& run, Budget& budget) {
    Worklist machine(program, options.allocator, returns, run.facts, budget);
    try {
      machine.solve();
    } catch (const LimitReached& limit) {
      run.stop(limit);
    }
    machine.collect_facts();
    run.exercise.merged = machine.has_merged();
  });
}

}  // namespace aam::optimized
