#include "aam/optimized/worklist/worklist.hpp"

#include <deque>

#include "aam/optimized/worklist/contexts.hpp"
#include "aam/optimized/worklist/primitive_calls.hpp"

namespace aam::optimized {
namespace {

class Worklist final : public FlowGraph::Client, public PrimitiveCalls::Client {
 public:
  Worklist(const Program& program, const Allocator& allocator, Returns returns, Room room,
           Facts& facts, Budget& budget, Trail* trail = nullptr)
      : program_(program),
        facts_(facts),
        budget_(budget),
        contexts_(program, allocator, returns == Returns::kP4f && program.has_prompts()),
        store_(program, allocator, *this, budget, room, trail),
        graph_(store_.graph),
        konts_(store_, program.has_prompts()),
        primitives_(program, store_, konts_, *this),
        result_(graph_.new_node()),
        halt_(konts_.is_delimited() ? graph_.new_node() : result_),
        shares_continuations_(returns == Returns::kByAllocator && !store_.is_exclusive()),
        copies_variables_(allocator.has_flat_closures()),
        goes_on_(program.size()) {}

  void solve() {
    if (konts_.is_delimited()) konts_.add(halt_, {Member::Kind::kHalt});
    evaluate(program_.root(), {}, halt_);
    graph_.solve();
    if (store_.leaves_trail()) store_.finish_trail();
  }

  bool has_merged() const {
    return std::ranges::any_of(
        bound_, [&](const auto& binding) { return graph_.values(binding.second).has_several(); });
  }

  void collect_facts() {
    gather(bound_, types::kAny, facts_.bindings);
    std::vector<std::pair<Label, NodeId>> called;
    for (const auto& [node, call] : operators_) {
      called.emplace_back(call->site, node);
      if (call->extent.handler == kNone && (graph_.types(node) & ~types::kProcedure) != 0)
        fail(*call, ErrorKind::kNotAProcedure);
    }
    gather(called, types::kProcedure, facts_.callees);
    facts_.result = store_.values.atoms_of(graph_.values(result_));
    primitives_.report_wrong_types();
  }

  std::set<Label> doomed_sites() {
    primitives_.note_successes(goes_on_);
    std::set<Label> doomed;
    for (const Failure& failure : facts_.errors) {
      if (!goes_on_[failure.site] && failure.kind != ErrorKind::kUninitializedVariable)
        doomed.insert(failure.site);
    }
    return doomed;
  }

  void run(Job job) override {
    if (job.kind == Job::Kind::kPrimitive || job.kind == Job::Kind::kWrongType)
      return primitives_.run(job);
    if (job.kind == Job::Kind::kNotAProcedure)
      return fail(applications_[job.index], ErrorKind::kNotAProcedure);
    if (job.kind == Job::Kind::kReturn) return start(konts_[job]);
    const Frame frame = frames_[job.index];
    switch (job.kind) {
      case Job::Kind::kEvaluate: return evaluate(frame.expr, frame.context, frame.target);
      case Job::Kind::kConsequent:
        return evaluate(program_.get<If>(frame.expr).consequent, frame.context, frame.target);
      case Job::Kind::kAlternative:
        return evaluate(program_.get<If>(frame.expr).alternative, frame.context, frame.target);
      default: return resume(frame);
    }
  }

  void run(Job job, const IdSet& values) override {
    if (job.kind != Job::Kind::kCall) return store_.access(job, values);
    values.for_each([&](ValueId callee) { dispatch(callee, applications_[job.index]); });
  }

 private:
  using Member = Continuations::Member;

  struct Context {
    ContextId times = kTopLevel;
    Extent extent = {};
  };

  // An expression whose evaluation has got as far as its part number `index`.
  struct Frame {
    Label expr;
    Context context;
    NodeId target;
    std::uint32_t index = 0;
    std::uint32_t first_part = 0;  // of a call: where the nodes of its parts gather
    NodeId returned = kNone;       // the values of that part, when a return has started the frame
  };

  // Evaluation recurses this deep, and then leaves a job.
  static constexpr unsigned kMaxRecursion = 64;
  // Such a call shares little with others, so it costs the memory of about so many edges.
  static constexpr unsigned kStepsUnderAHandler = 16;

  // The atoms of each owner, from all its nodes. Many owners have one set between them.
  void gather(std::vector<std::pair<std::uint32_t, NodeId>>& nodes, Types kept,
              std::vector<AtomSet>& atoms) {
    if (!store_.is_exclusive()) std::ranges::sort(nodes);
    absl::flat_hash_map<IdSet, std::uint32_t> first_owner;
    for (auto next = nodes.begin(); next != nodes.end();) {
      const std::uint32_t owner = next->first;
      IdSet all;
      for (; next != nodes.end() && next->first == owner; ++next)
        all.add(graph_.values(next->second));
      const std::uint32_t twin =
          all.words().size() > 2 ? first_owner.try_emplace(all, owner).first->second : owner;
      atoms[owner] = twin != owner ? atoms[twin] : store_.values.atoms_of(all, kept);
    }
  }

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
      return context.extent.handler != kNone ? context.extent.handler : store_.any(types::kFalse);
    if (expr.as<Lambda>() != nullptr)
      return store_.just(store_.procedure(label, contexts_.close(label, context.times)));
    return kNone;
  }

  // The values of the part that a frame waits for. With shift or reset that may be kNone, and the
  // frame is then started again under each meta-continuation that returns to it.
  NodeId value_of(Label part, Frame& frame) {
    if (frame.returned != kNone) return std::exchange(frame.returned, kNone);
    const Context context = frame.context;
    NodeId node = store_.leaves_trail() ? kNone : atomic_value(part, context);
    if (node != kNone) {
      reach(part);
      return node;
    }
    node = konts_.is_delimited() ? kept(part, frame) : graph_.new_node();
    evaluate(part, context, node);
    return konts_.is_delimited() ? kNone : node;
  }

  // Neither a frame nor the address of its tail has a meta-continuation.
  static Key without_prompt(FlowStore::Tag tag, Label label, Context context) {
    return {tag, label, context.times, context.extent.handler, context.extent.denied};
  }

  NodeId kept(Label part, const Frame& frame) {
    return store_.memoized(without_prompt(FlowStore::kFrame, part, frame.context), [&] {
      const NodeId set = graph_.new_node();
      konts_.add(set, {Member::Kind::kFrame, job(Job::Kind::kResume, frame).index});
      return set;
    });
  }

  void start(const Continuations::Return& what) {
    const auto [to, prompt, values] = what;
    if (to.kind == Member::Kind::kHalt)
      return graph_.copy(values, prompt == kNone ? result_ : prompt);
    if (to.kind == Member::Kind::kSet) return graph_.copy(values, konts_.under(to.id, prompt));
    Frame frame = frames_[to.id];
    frame.context.extent.prompt = prompt;
    frame.returned = values;
    resume(frame);
  }

  static bool pushes_frame(const Expr& expr) {
    return expr.as<Call>() != nullptr || expr.as<If>() != nullptr || expr.as<Let>() != nullptr ||
           expr.as<Assign>() != nullptr || expr.as<Sequence>() != nullptr;
  }

  // A new set of continuations, which has those of `target`.
  NodeId before(NodeId target, NodeId set) {
    konts_.include(set, target);
    return set;
  }

  // All the ev states of an expression and a context. Their values flow to `target`.
  void evaluate(Label label, Context context, NodeId target) {
    if (recursion_ == kMaxRecursion)
      return graph_.schedule(job(Job::Kind::kEvaluate, {label, context, target}));
    reach(label);
    if (store_.leaves_trail())
      target =
          before(target, store_.named(graph_.new_node(), Place{Place::Kind::kExpression, label}));
    const Expr& expr = program_[label];
    if (const NodeId node = atomic_value(label, context); node != kNone)
      return store_.copy(node, konts_.under(target, context.extent.prompt));
    if (expr.as<Unbound>() != nullptr) return fail(label, context, ErrorKind::kUnboundVariable);
    // The forms that push a frame store their continuation, which other states may then return to.
    if (shares_continuations_ && pushes_frame(expr)) {
      target = before(
          target, store_.address({Slot::Role::kContinuation, label}, contexts_.now(context.times)));
    } else if (konts_.is_delimited() && pushes_frame(expr)) {
      target = before(target, store_.memoized(without_prompt(FlowStore::kState, label, context),
                                              [&] { return graph_.new_node(); }));
    }
    ++recursion_;
    resume({label, context, target});
    --recursion_;
  }

  void resume(const Frame& frame) {
    std::visit([&](const auto& form) { resume(form, frame); }, program_[frame.expr].form);
  }

  // Each of these goes as far as it can, and is called again when what stopped it has a value.

  template <typename Atomic>
  void resume(const Atomic& /*form*/, const Frame& /*frame*/) {}

  void resume(const Letrec& letrec, const Frame& frame) {
    evaluate(letrec.body, frame.context, frame.target);
  }

  void resume(const Handle& handle, Frame frame) {
    frame.context.extent.handler =
        handle.handler ? variable(program_.get<Reference>(*handle.handler).variable, frame.context)
                       : kNone;
    evaluate(handle.body, frame.context, frame.target);
  }

  void resume(const Mark& mark, Frame frame) {
    frame.context.extent.denied = mark.denied_within(frame.context.extent.denied);
    evaluate(mark.body, frame.context, frame.target);
  }

  void resume(const Test& test, const Frame& frame) {
    const bool passes = (test.permissions & frame.context.extent.denied) == 0;
    evaluate(passes ? test.consequent : test.alternative, frame.context, frame.target);
  }

  void resume(const Reset& reset, Frame frame) {
    NodeId& prompt = frame.context.extent.prompt;
    prompt =
        konts_.push_prompt(frame.expr, contexts_.now(frame.context.times), frame.target, prompt);
    evaluate_delimited(reset.body, frame.context);
  }

  void resume(const Shift& shift, const Frame& frame) {
    const NodeId captured = before(
        frame.target,
        store_.address({Slot::Role::kCaptured, frame.expr}, contexts_.now(frame.context.times)));
    store_.copy(store_.just(store_.procedure(frame.expr, captured)),
                bind(shift.variable, frame.context));
    evaluate_delimited(shift.body, frame.context);
  }

  // A reset gives its body one meta-continuation, whichever it is under itself.
  void evaluate_delimited(Label body, Context context) {
    if (store_.is_first_time(
            {FlowStore::kState, body, context.times, store_.moment(kFirstTime, context.extent)}))
      evaluate(body, context, halt_);
  }

  void resume(const If& conditional, Frame frame) {
    const NodeId test = value_of(conditional.test, frame);
    if (test == kNone) return;
    if (has(test, types::kTruthy, Job::Kind::kConsequent, frame)) {
      evaluate(conditional.consequent, frame.context, frame.target);
    }
    if (has(test, types::kFalse, Job::Kind::kAlternative, frame)) {
      evaluate(conditional.alternative, frame.context, frame.target);
    }
  }

  // Whether the frame goes on now.
  bool passes_on(NodeId value, VariableId id, Frame& frame) {
    if (value == kNone) return false;
    graph_.copy(value, variable(id, frame.context));
    ++frame.index;
    return has_value(value, frame);
  }

  void resume(const Let& let, Frame frame) {
    if (frame.index == 0) {
      const NodeId value = value_of(let.value, frame);
      if (store_.is_exclusive() && !program_.variables()[let.variable].is_assigned)
        store_.alias(let.variable, value);
      if (!passes_on(value, let.variable, frame)) return;
    }
    bind(let.variable, frame.context);
    evaluate(let.body, frame.context, frame.target);
  }

  void resume(const Assign& assign, Frame frame) {
    if (frame.index == 0 && !passes_on(value_of(assign.value, frame), assign.variable, frame))
      return;
    bind(assign.variable, frame.context);
    graph_.add_any(konts_.under(frame.target, frame.context.extent.prompt), types::kVoid);
  }

  void resume(const Sequence& sequence, Frame frame) {
    while (frame.index + 1 < sequence.steps.size()) {
      const NodeId value = value_of(sequence.steps[frame.index], frame);
      ++frame.index;
      if (value == kNone || !has_value(value, frame)) return;
    }
    evaluate(sequence.steps.back(), frame.context, frame.target);
  }

  void resume(const Call& call, Frame frame) {
    const TimeId time = contexts_.now(frame.context.times);
    if (frame.index == 0 && frame.returned == kNone) {
      frame.first_part = number(parts_.size());
      parts_.resize(parts_.size() + call.parts.size());
    }
    while (frame.index < call.parts.size()) {
      const Label part = call.parts[frame.index];
      const NodeId value = value_of(part, frame);
      if (value == kNone) return;
      NodeId waiting = value;
      if (!store_.is_exclusive()) {
        waiting = store_.address({Slot::Role::kOperand, part}, time);
        store_.copy_once(value, waiting);
      }
      parts_[frame.first_part + frame.index++] = static_cast<Flow>(waiting);
      if (!has_value(value, frame)) return;
    }
    // The ap states have no environment, so contexts with one time share them.
    const Extent extent = frame.context.extent;
    if (shares_continuations_ && !store_.is_first_time({FlowStore::kApplication, frame.expr,
                                                        store_.moment(time, extent), kNone}))
      return;
    const auto parts = std::span(parts_).subspan(frame.first_part, call.parts.size());
    const auto callees = static_cast<NodeId>(parts[0]);
    apply(callees, {frame.expr, time, frame.target, extent, {parts.begin() + 1, parts.end()}});
    operators_.emplace_back(callees, &applications_.back());
    if (extent.handler != kNone)
      graph_.once(callees, ~types::kProcedure,
                  {Job::Kind::kNotAProcedure, number(applications_.size() - 1)});
  }

  void fail(Label site, Context context, ErrorKind kind) {
    fail({site, kind}, contexts_.now(context.times), context.extent);
  }
  void fail(const Application& call, ErrorKind kind) {
    fail({call.site, kind}, call.time, call.extent);
  }
  // A handler is called with halt for its continuation.
  void fail(Failure failure, TimeId time, Extent extent) override {
    if (extent.handler == kNone) {
      facts_.errors.insert(failure);
    } else if (store_.is_first_time(
                   {FlowStore::kHandlerCall, failure.site, store_.moment(time, extent)})) {
      apply(extent.handler, {failure.site, time, halt_, extent});
    }
  }

  void apply(NodeId callees, Application call) override {
    graph_.for_each(callees, types::kProcedure, {Job::Kind::kCall, number(applications_.size())});
    applications_.push_back(std::move(call));
  }

  void dispatch(ValueId id, Application& call) {
    if (call.extent.handler != kNone) budget_.spend(kStepsUnderAHandler);
    const Value callee = store_.values[id];
    if (callee.atom.origin == Atom::Origin::kPrimitive)
      return primitives_.start(program_.primitive(callee.atom.id), call);
    const Expr& maker = program_[callee.atom.id];
    if (const auto* lambda = maker.as<Lambda>()) return enter(*lambda, id, call);
    Application& jump = applications_.emplace_back(call);
    jump.target = callee.payload;
    if (maker.as<Shift>() != nullptr)
      jump.extent.prompt =
          konts_.push_prompt(call.site, call.time, call.target, call.extent.prompt);
    primitives_.start(primitive("values"), jump);
  }

  void enter(const Lambda& lambda, ValueId id, Application& call) {
    const Value closure = store_.values[id];
    const Clause* clause = lambda.clause_for(call.arguments.size());
    if (clause == nullptr) return fail(call, ErrorKind::kWrongArity);
    const Context context{contexts_.enter(closure.payload, call.site, call.time), call.extent};
    // With flat closures, the closures of one lambda differ only in what they copy.
    if (copies_variables_) {
      if (context.times >= opened_.size()) opened_.resize(context.times + 1);
      if (opened_[context.times].add(IdSet::word_of(id))) {
        for (const VariableId free : contexts_.copied_by(closure.atom.id))
          graph_.copy(variable(free, {closure.payload}), variable(free, context));
      }
      if (!call.entered.add(IdSet::word_of(closure.atom.id))) return;
    }
    goes_on_[call.site] = true;
    const std::size_t required = clause->required();
    for (std::size_t i = 0; i < required; ++i) {
      store_.copy(static_cast<NodeId>(call.arguments[i]), variable(clause->parameters[i], context));
    }
    if (clause->has_rest) {
      const NodeId list = variable(clause->parameters.back(), context);
      Application& rest = applications_.emplace_back(call);
      rest.arguments.erase(rest.arguments.begin(), rest.arguments.begin() + required);
      rest.target = list;
      rest.extent.prompt = kNone;
      primitives_.start(primitive("list"), rest);
    }
    const NodeId returned = store_.memoized(
        {FlowStore::kBody, clause->body, store_.moment(context.times, context.extent)}, [&] {
          for (const VariableId parameter : clause->parameters) bind(parameter, context);
          const NodeId set =
              store_.named(graph_.new_node(), Place{Place::Kind::kResult, closure.atom.id});
          graph_.schedule(job(Job::Kind::kEvaluate, {clause->body, context, set}));
          return set;
        });
    store_.is_exclusive() ? graph_.copy(returned, call.target)
                          : konts_.include(returned, call.target);
  }

  const Program& program_;
  Facts& facts_;
  Budget& budget_;
  Contexts contexts_;
  FlowStore store_;
  FlowGraph& graph_;
  Continuations konts_;
  PrimitiveCalls primitives_;
  NodeId result_;
  NodeId halt_;                // the set of just the empty continuation
  bool shares_continuations_;  // between contexts, or between expressions
  bool copies_variables_;
  std::vector<bool> goes_on_;  // by label: whether some call there does not fail
  std::vector<IdSet> opened_;  // by context: the closures whose variables are copied to it
  std::vector<Frame> frames_;
  std::vector<Flow> parts_;
  std::deque<Application> applications_;
  std::vector<std::pair<VariableId, NodeId>> bound_;
  std::vector<std::pair<NodeId, const Application*>> operators_;
  unsigned recursion_ = 0;
};

}  // namespace

Run analyze_with_worklist(const Program& program, const Options& options, Returns returns,
                          Room room) {
  return run_within_limits(program, options, [&](Run& run, Budget& budget) {
    Worklist machine(program, options.allocator, returns, room, run.facts, budget);
    try {
      machine.solve();
    } catch (const LimitReached& limit) {
      run.stop(limit);
    }
    machine.collect_facts();
    if (!run.limit) run.doomed = machine.doomed_sites();
    run.exercise.merged = machine.has_merged();
  });
}

Flows find_flows(const Program& program, const Options& options, Returns returns, Room room) {
  Facts facts(program);
  Budget budget(options.limits);
  Trail trail;
  Worklist(program, options.allocator, returns, room, facts, budget, &trail).solve();
  return Flows(std::move(trail));
}

}  // namespace aam::optimized
