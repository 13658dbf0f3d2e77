// The one step function of the ladder (chapter 3) and of the pushdown machines (chapter 4).
//
// A policy says how the store is kept and where continuations go; two switches make it lazy
// (§3.4.3) and compiled (§3.4.4). No step reads its own writes (§3.4.2).
#pragma once

#include "aam/optimized/ladder/policy.hpp"
#include "aam/optimized/ladder/recorder.hpp"
#include "aam/reference/shared/primitives/concrete_call.hpp"

namespace aam::optimized {

struct Evaluation {
  bool is_lazy = false;
  bool is_compiled = false;
};
inline constexpr Evaluation kStrict{};
inline constexpr Evaluation kLazy{.is_lazy = true};
inline constexpr Evaluation kCompiled{.is_lazy = true, .is_compiled = true};

template <Policy P>
class Step {
 public:
  Step(StateSpace& space, Delta& delta, Recorder& recorder, P& policy, Evaluation evaluation)
      : space_(space),
        program_(space.program),
        delta_(delta),
        recorder_(recorder),
        policy_(policy),
        evaluation_(evaluation) {}

  void inject() {
    meta_ = kNone;
    go_eval(Rule::kStart, {program_.root(), kEmptyEnv, kHalt, 0});
  }

  void operator()(const Control& state) {
    meta_ = state.meta;
    switch (state.kind()) {
      case Kind::kEval:
        return eval(std::nullopt, {state.label(), state.subject, state.kont, state.moment});
      case Kind::kContinue: return resume(state, IdSet(state.subject));
      case Kind::kDelayed:
        return resume(state, space_.values.only(policy_.values_at(state.subject), state.extra));
      case Kind::kAnswer:
      case Kind::kFault: return;
      default: return apply(state);
    }
  }

 private:
  using Kind = Control::Kind;
  using Role = Slot::Role;

  struct Eval {
    Label expr;
    EnvId env;
    KontId kont;
    MomentId now;
  };
  // Where an expression goes next, if that is another ev state.
  struct Next {
    Rule rule;
    Eval state;
  };
  using MaybeNext = std::optional<Next>;

  Control control_of(const Eval& state) const {
    Control control = Control::of(Kind::kEval, state.expr, state.kont, state.now, state.env);
    control.meta = meta_;
    return control;
  }

  void emit(Rule rule, Control next) {
    next.meta = meta_;
    recorder_.transition(rule, next);
    policy_.emit(rule, next);
  }
  void give(Rule rule, KontId kont, ValueId value) {
    emit(rule, Control::of(Kind::kContinue, 0, kont, 0, value));
  }
  void fail(Label site, ErrorKind kind, PrimitiveId primitive = kNone) {
    const Control fault = Control::of(Kind::kFault, site, kHalt, 0, number(kind), primitive);
    const AddressId handler = space_.moment(now_).handler;
    if (handler == kNone) return emit(Rule::kError, fault);
    delta_.note_caught(Recorder::failure_of(fault));
    IdSet(policy_.values_at(handler)).for_each([&](ValueId callee) {
      emit(Rule::kError, Control::of(Kind::kApplyIndirect, site, kHalt, now_, callee, kEmptyList));
    });
  }
  template <typename Message>
  void fail_with(Label site, ErrorKind kind, const Message& message) {
    if (space_.allocator.is_fresh()) delta_.message = message();
    fail(site, kind);
  }
  void variable_error(Label site, ErrorKind kind) {
    fail_with(site, kind, [&] { return variable_error_message(program_, {site, kind}); });
  }

  // Runs `each` on the continuations at an address, each time from the writes made so far.
  template <typename Each>
  void for_each_kont(AddressId address, const Each& each) {
    const auto mark = policy_.mark();
    const std::uint32_t meta = meta_;
    IdSet(policy_.konts_at(address)).for_each([&](KontId kont) {
      each(kont);
      policy_.rewind(mark);
      meta_ = meta;
    });
  }

  void bind(VariableId variable, AddressId address, const IdSet& values) {
    IdSet held = space_.allocator.is_fresh() ? IdSet() : policy_.values_at(address);
    held.add(values);
    recorder_.bind(variable, held);
    policy_.join_values(address, values);
  }

  // ev

  void go_eval(Rule rule, const Eval& state) {
    if (evaluation_.is_compiled) return eval(rule, state);
    emit(rule, control_of(state));
  }

  using Outer = std::optional<Rule>;

  // Compiled code runs on until it has a value, all as part of the `outer` rule.
  void eval(Outer outer, Eval state) {
    while (true) {
      recorder_.reach(state.expr);
      now_ = state.now;
      const MaybeNext next = std::visit([&](const auto& form) { return eval(form, state, outer); },
                                        program_[state.expr].form);
      if (!next) return;
      if (!outer) return emit(next->rule, control_of(next->state));
      state = next->state;
    }
  }

  MaybeNext eval(const Literal& literal, const Eval& state, Outer outer) {
    const Rule rule = outer.value_or(Rule::kLiteral);
    if (!contains(types::kObject, literal.atom.type)) {
      give(rule, state.kont, delta_.constant(literal));
    } else {
      const Effects effects = delta_.quoted(state.expr);
      write(effects);
      give(rule, state.kont, effects.values.first());
    }
    return {};
  }

  MaybeNext eval(const Reference& reference, const Eval& state, Outer outer) {
    const Rule rule = outer.value_or(Rule::kVariable);
    const AddressId address = space_.lookup(state.env, reference.variable);
    const bool is_exact = space_.allocator.is_fresh();
    const Types kept = is_exact ? types::kAny : reference.narrowed;
    const bool is_undefined = is_exact && program_.variables()[reference.variable].is_recursive &&
                              policy_.values_at(address).empty();
    if (is_exact ? is_undefined : reference.may_be_early)
      variable_error(state.expr, ErrorKind::kUninitializedVariable);
    if (is_undefined) return {};
    if (evaluation_.is_lazy) {
      emit(rule, Control::of(Kind::kDelayed, 0, state.kont, 0, address, kept));
    } else {
      space_.values.for_each(policy_.values_at(address), kept,
                             [&](ValueId value) { give(rule, state.kont, value); });
    }
    return {};
  }

  MaybeNext eval(const Unbound& /*name*/, const Eval& state, Outer /*outer*/) {
    variable_error(state.expr, ErrorKind::kUnboundVariable);
    return {};
  }

  MaybeNext eval(const Lambda& /*lambda*/, const Eval& state, Outer outer) {
    give(outer.value_or(Rule::kLambda), state.kont, delta_.procedure(state.expr, state.env));
    return {};
  }

  Next push(Rule rule, Label part, const Eval& state) {
    const Kont frame{state.expr, 0, state.env, kEmptyList, policy_.push(control_of(state)),
                     state.now};
    return {rule, {part, state.env, space_.konts.id_of(frame), state.now}};
  }
  MaybeNext eval(const Call& form, const Eval& state, Outer /*outer*/) {
    return push(Rule::kCall, form.parts[0], state);
  }
  MaybeNext eval(const If& form, const Eval& state, Outer /*outer*/) {
    return push(Rule::kIf, form.test, state);
  }
  MaybeNext eval(const Let& form, const Eval& state, Outer /*outer*/) {
    return push(Rule::kLet, form.value, state);
  }
  MaybeNext eval(const Assign& form, const Eval& state, Outer /*outer*/) {
    return push(Rule::kSet, form.value, state);
  }
  MaybeNext eval(const Sequence& form, const Eval& state, Outer /*outer*/) {
    return push(Rule::kBegin, form.steps[0], state);
  }

  MaybeNext eval(const Letrec& form, const Eval& state, Outer /*outer*/) {
    return Next{
        Rule::kLetrec,
        {form.body, space_.extend(state.env, form.variables, state.now), state.kont, state.now}};
  }

  MaybeNext eval(const Mark& form, const Eval& state, Outer /*outer*/) {
    const Moment now = space_.moment(state.now);
    return Next{Rule::kMark,
                {form.body, state.env, state.kont,
                 space_.moment_id({now.time, form.denied_within(now.denied), now.handler})}};
  }

  MaybeNext eval(const Handle& form, const Eval& state, Outer /*outer*/) {
    Moment now = space_.moment(state.now);
    now.handler = form.handler
                      ? space_.lookup(state.env, program_.get<Reference>(*form.handler).variable)
                      : kNone;
    if (form.handler && !space_.allocator.is_fresh())
      delta_.permanent.add(IdSet::word_of(now.handler));
    return Next{Rule::kMark, {form.body, state.env, state.kont, space_.moment_id(now)}};
  }
  MaybeNext eval(const CurrentHandler& /*form*/, const Eval& state, Outer outer) {
    const AddressId handler = space_.moment(state.now).handler;
    const IdSet values =
        handler == kNone ? IdSet(delta_.constant({Datum::boolean(false), Atom::any(Type::kFalse)}))
                         : policy_.values_at(handler);
    values.for_each(
        [&](ValueId value) { give(outer.value_or(Rule::kVariable), state.kont, value); });
    return {};
  }
  MaybeNext eval(const Test& form, Eval state, Outer /*outer*/) {
    const bool passes = (form.permissions & space_.moment(state.now).denied) == 0;
    state.expr = passes ? form.consequent : form.alternative;
    return Next{passes ? Rule::kTestPasses : Rule::kTestFails, state};
  }

  MaybeNext eval(const Reset& form, const Eval& state, Outer /*outer*/) {
    meta_ = policy_.push_prompt(control_of(state));
    return Next{Rule::kReset, {form.body, state.env, kHalt, state.now}};
  }

  MaybeNext eval(const Shift& form, const Eval& state, Outer /*outer*/) {
    const AddressId captured = space_.alloc({Role::kCaptured, state.expr}, state.now);
    policy_.join_kont(captured, state.kont);
    const EnvId env = space_.extend(state.env, {&form.variable, 1}, state.now);
    bind(form.variable, space_.lookup(env, form.variable),
         IdSet(delta_.procedure(state.expr, captured)));
    return Next{Rule::kShift, {form.body, env, kHalt, state.now}};
  }

  // co

  void resume(const Control& state, const IdSet& values) {
    if (values.empty()) return;
    const Kont frame = space_.konts[state.kont];
    if (frame.expr != kNone) {
      return std::visit([&](const auto& form) { resume(form, frame, values); },
                        program_[frame.expr].form);
    }
    if (state.kont == kHalt && state.meta == kNone) {
      return values.for_each([&](ValueId value) {
        emit(Rule::kHalt, Control::of(Kind::kAnswer, 0, kHalt, 0, value));
      });
    }
    policy_.leave(state, [&](Rule rule, const Control& next) {
      meta_ = next.meta;
      emit(rule, next);
    });
  }

  void pop(Rule rule, Label expr, EnvId env, const Kont& frame) {
    for_each_kont(frame.tail, [&](KontId kont) { go_eval(rule, {expr, env, kont, frame.moment}); });
  }

  template <typename PushesNoFrame>
  void resume(const PushesNoFrame& /*form*/, const Kont& /*frame*/, const IdSet& /*values*/) {}

  void resume(const Call& call, Kont frame, const IdSet& values) {
    const AddressId address =
        policy_.keep({Role::kOperand, call.parts[frame.index]}, frame.moment, values);
    if (++frame.index < call.parts.size()) {
      frame.operands = space_.append(frame.operands, address);
      const EnvId env =
          frame.index + 1 < call.parts.size() ? frame.env : std::exchange(frame.env, kEmptyEnv);
      return go_eval(Rule::kOperand,
                     {call.parts[frame.index], env, space_.konts.id_of(frame), frame.moment});
    }
    Addresses parts = space_.items(frame.operands);
    parts.push_back(address);
    IdSet callees = policy_.values_at(parts[0]);
    if (parts.size() == 1) callees.add(values);
    const ListId arguments = space_.list_of({parts.data() + 1, parts.size() - 1});
    for_each_kont(frame.tail, [&](KontId kont) {
      callees.for_each([&](ValueId callee) {
        emit(Rule::kDispatch,
             Control::of(Kind::kApply, frame.expr, kont, frame.moment, callee, arguments));
      });
    });
  }

  void resume(const If& form, const Kont& frame, const IdSet& values) {
    const Types tested = space_.values.types_of(values);
    if ((tested & types::kTruthy) != 0) pop(Rule::kIfTrue, form.consequent, frame.env, frame);
    if ((tested & types::kFalse) != 0) pop(Rule::kIfFalse, form.alternative, frame.env, frame);
  }

  void resume(const Let& form, const Kont& frame, const IdSet& values) {
    const EnvId env = space_.extend(frame.env, {&form.variable, 1}, frame.moment);
    bind(form.variable, space_.lookup(env, form.variable), values);
    pop(Rule::kBind, form.body, env, frame);
  }

  void resume(const Assign& form, const Kont& frame, const IdSet& values) {
    const AddressId address = space_.lookup(frame.env, form.variable);
    bind(form.variable, address, values);
    if (space_.allocator.is_fresh()) policy_.overwrite(address, values.first());
    const ValueId nothing = delta_.constant({Datum(), Atom::any(Type::kVoid)});
    for_each_kont(frame.tail, [&](KontId kont) { give(Rule::kAssign, kont, nothing); });
  }

  void resume(const Sequence& form, Kont frame, const IdSet& /*values*/) {
    const Label expr = form.steps[++frame.index];
    if (frame.index + 1 == form.steps.size()) return pop(Rule::kLast, expr, frame.env, frame);
    go_eval(Rule::kNext, {expr, frame.env, space_.konts.id_of(frame), frame.moment});
  }

  // ap

  void write(const Effects& effects) {
    for (const auto& [address, values] : effects.writes) policy_.join_values(address, values);
  }

  Effects call_primitive(const Primitive& primitive, const Control& state,
                         std::span<const AddressId> arguments) {
    Effects effects = delta_.apply(
        primitive, {state.label(), state.moment, arguments, state.kind() == Kind::kApplyRepeating},
        [this](AddressId address) -> const IdSet& { return policy_.values_at(address); });
    write(effects);
    return effects;
  }

  void apply(const Control& state) {
    now_ = state.moment;
    const Value callee = space_.values[state.subject];
    const Addresses given = space_.items(state.extra);
    const std::span arguments(given.data(), given.size());
    if (callee.atom.origin == Atom::Origin::kPrimitive)
      return apply(program_.primitive(callee.atom.id), state, arguments);
    if (callee.atom.type != Type::kProcedure) {
      return fail_with(state.label(), ErrorKind::kNotAProcedure, [&] {
        return not_a_procedure_message(delta_.datum_of(state.subject).value());
      });
    }
    const Expr& maker = program_[callee.atom.id];
    if (const auto* lambda = maker.as<Lambda>()) return enter(*lambda, callee, state, arguments);

    // A continuation: call `values` there.
    const bool composes = maker.as<Shift>() != nullptr;
    if (composes) meta_ = policy_.push_prompt(state);
    const ValueId pass =
        delta_.constant({Datum::of(values_), program_.atom_of(Datum::of(values_))});
    const Kind kind = state.kind() == Kind::kApply ? Kind::kApplyIndirect : state.kind();
    for_each_kont(callee.payload, [&](KontId kont) {
      emit(composes ? Rule::kCompose : Rule::kJump,
           Control::of(kind, state.label(), kont, state.moment, pass, state.extra));
    });
  }

  void apply(const Primitive& primitive, const Control& state,
             std::span<const AddressId> arguments) {
    const Effects effects = call_primitive(primitive, state, arguments);
    if (effects.captured) policy_.join_kont(*effects.captured, state.kont);
    // Every successor has every write, so those come first.
    std::vector<ListId> passed;
    for (const Effects::TailCall& call : effects.tail_calls) {
      ListId& list = passed.emplace_back(kEmptyList);
      for (std::uint32_t i = 0; i < call.operands.size(); ++i) {
        list = space_.append(
            list, policy_.keep({Role::kPassed, state.label(), i}, state.moment, call.operands[i]));
      }
    }
    effects.values.for_each([&](ValueId value) { give(Rule::kPrimitive, state.kont, value); });
    IdSet::for_each({0, effects.errors}, [&](std::uint32_t kind) {
      fail(state.label(), static_cast<ErrorKind>(kind), primitive.id);
    });
    for (std::size_t i = 0; i < passed.size(); ++i) {
      const Kind kind =
          effects.tail_calls[i].repeats ? Kind::kApplyRepeating : Kind::kApplyIndirect;
      effects.tail_calls[i].callees.for_each([&](ValueId callee) {
        emit(Rule::kControl,
             Control::of(kind, state.label(), state.kont, state.moment, callee, passed[i]));
      });
    }
  }

  // The environment that a closure's body starts from.
  EnvId open(const Value& closure, MomentId now) {
    if (!space_.allocator.has_flat_closures()) return closure.payload;
    const EnvId flat = space_.flatten(closure.payload, now);
    for (const VariableId variable : space_.copied.of(closure.atom.id)) {
      const IdSet values = policy_.values_at(space_.lookup(closure.payload, variable));
      if (!values.empty()) policy_.join_values(space_.lookup(flat, variable), values);
    }
    return flat;
  }

  void enter(const Lambda& lambda, const Value& closure, const Control& state,
             std::span<const AddressId> arguments) {
    const Clause* clause = lambda.clause_for(arguments.size());
    if (clause == nullptr) {
      return fail_with(state.label(), ErrorKind::kWrongArity,
                       [&] { return wrong_arity_message(lambda.name, arguments.size()); });
    }
    const MomentId now = space_.tick(state.label(), state.moment);
    Eval body{clause->body, space_.extend(open(closure, now), clause->parameters, now), state.kont,
              now};
    Effects all = clause->has_rest
                      ? call_primitive(list_, state, arguments.subspan(clause->required()))
                      : Effects();
    const std::size_t first = all.writes.size();
    for (std::size_t i = 0; i < clause->parameters.size(); ++i) {
      all.writes.emplace_back(
          space_.lookup(body.env, clause->parameters[i]),
          i < clause->required() ? policy_.values_at(arguments[i]) : all.values);
    }
    for (std::size_t i = 0; i < clause->parameters.size(); ++i) {
      auto& [address, values] = all.writes[first + i];
      // Where addresses collide, a parameter also holds what this step writes for another.
      for (std::size_t other = 0; space_.allocator.merges_slots() && other < all.writes.size();
           ++other) {
        if (all.writes[other].first == address) values.add(all.writes[other].second);
      }
      bind(clause->parameters[i], address, values);
    }
    body.kont = policy_.enter(control_of(body));
    go_eval(Rule::kEnter, body);
  }

  StateSpace& space_;
  const Program& program_;
  Delta& delta_;
  Recorder& recorder_;
  P& policy_;
  Evaluation evaluation_;
  const Primitive& values_ = primitive("values");
  const Primitive& list_ = primitive("list");
  std::uint32_t meta_ = kNone;  // of the successors being made
  MomentId now_ = 0;            // of what may fail
};

}  // namespace aam::optimized
