// Core expressions to bytecode. Closures are flat, so they keep alive only what they use; a
// variable that is assigned, or captured before it is defined, lives in a box.
#include <absl/container/flat_hash_map.h>

#include <algorithm>
#include <optional>

#include "aam/optimized/interpreter/bytecode.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"

namespace aam::optimized {
namespace {

using Register = std::uint32_t;

constexpr std::uint32_t kInstructionsBetweenChecks = 1U << 16U;

struct InlinePrimitive {
  std::string_view name;
  std::size_t operands;
  Op op;
};
constexpr InlinePrimitive kInlinePrimitives[] = {
    {"car", 1, Op::kCar},           {"cdr", 1, Op::kCdr},
    {"null?", 1, Op::kIsNull},      {"pair?", 1, Op::kIsPair},
    {"not", 1, Op::kNot},           {"zero?", 1, Op::kIsZero},
    {"cons", 2, Op::kCons},         {"eq?", 2, Op::kIsEq},
    {"eqv?", 2, Op::kIsEq},         {"+", 2, Op::kAdd},
    {"-", 2, Op::kSubtract},        {"*", 2, Op::kMultiply},
    {"=", 2, Op::kEqual},           {"<", 2, Op::kLess},
    {">", 2, Op::kGreater},         {"<=", 2, Op::kLessOrEqual},
    {">=", 2, Op::kGreaterOrEqual}, {"vector-ref", 2, Op::kVectorRef}};

// Where an expression leaves its value: in `top`, or with the caller. The slots from `top` up are
// free, and all below it hold values, so the collector can scan the stack without a map.
struct Target {
  Register top;
  bool is_tail = false;
};

class Compiler {
 public:
  Compiler(const Program& program, bool notes_facts, Budget& budget)
      : program_(program),
        notes_facts_(notes_facts),
        budget_(budget),
        homes_(program.variables().size()) {}

  Bytecode compile_program() {
    out_.code = {{Op::kCall}, {Op::kUnderflow}};
    functions_.emplace_back();
    compile(program_.root(), {Bytecode::kFirstArgument, true});
    return std::move(out_);
  }

 private:
  struct VariableLocation {
    std::uint32_t index = 0;  // of a slot in the frame that binds it, or of a global
    bool is_global = false;
  };
  struct Function {
    std::vector<VariableId> captured;
    absl::flat_hash_map<VariableId, std::uint32_t> closure_slots;
  };

  std::uint32_t here() const { return static_cast<std::uint32_t>(out_.code.size()); }

  std::uint32_t emit(Instruction instruction) {
    out_.largest_frame = std::max(out_.largest_frame, instruction.a + 2);
    out_.code.push_back(instruction);
    if (here() % kInstructionsBetweenChecks == 0) budget_.check();
    return here() - 1;
  }

  void note(Instruction instruction) {
    if (notes_facts_) emit(instruction);
  }

  void load_constant(Register to, Datum value) {
    emit({Op::kConstant, to, static_cast<std::uint32_t>(out_.constants.size())});
    out_.constants.push_back(value);
  }

  void finish(Target target, Register value) {
    if (target.is_tail) {
      emit({Op::kReturn, value});
    } else if (value != target.top) {
      emit({Op::kMove, target.top, value});
    }
  }

  bool is_boxed(VariableId variable) const {
    const Variable& declared = program_.variables()[variable];
    return declared.is_assigned || declared.is_recursive;
  }

  // The register that has the variable, or its box. That is `spare` if it had to be fetched.
  Register fetch(VariableId variable, Register spare) {
    if (program_.variables()[variable].depth + 1 == functions_.size())
      return homes_[variable].index;
    Function& function = functions_.back();
    const auto [slot, is_new] =
        function.closure_slots.try_emplace(variable, function.captured.size() + 1);
    if (is_new) function.captured.push_back(variable);
    emit({Op::kCaptured, spare, slot->second});
    return spare;
  }

  void bind(VariableId variable, Register slot) {
    homes_[variable] = {slot};
    note({Op::kNoteBinding, slot, variable});
    if (is_boxed(variable)) emit({Op::kBox, slot});
  }

  // The register that has the value: `top`, unless it is in one already.
  Register operand(Label label, Register top) {
    const auto* reference = program_[label].as<Reference>();
    if (reference == nullptr || is_boxed(reference->variable)) {
      compile(label, {top});
      return top;
    }
    note({.op = Op::kNoteReached, .site = label});
    return fetch(reference->variable, top);
  }

  void compile(Label label, Target target) {
    note({.op = Op::kNoteReached, .site = label});
    std::visit([&](const auto& form) { compile(form, label, target); }, program_[label].form);
  }

  void compile(const Literal& literal, Label /*label*/, Target target) {
    load_constant(target.top, literal.value);
    finish(target, target.top);
  }

  // A frame keeps the marks of the code that it returns to, so a mark leaves a tail call one.
  template <typename Compile>
  void keeping_marks(Target target, const Compile& compile_to) {
    if (target.is_tail || !program_.has_marks()) return compile_to(target);
    emit({Op::kDenied, target.top});
    compile_to({target.top + 1});
    emit({Op::kSetDenied, target.top});
    finish(target, target.top + 1);
  }

  void compile(const Mark& mark, Label label, Target target) {
    keeping_marks(target, [&](Target inner) {
      emit({.op = Op::kMark, .site = label});
      compile(mark.body, inner);
    });
  }

  void compile(const Test& test, Label /*label*/, Target target) {
    branch(emit({Op::kTest, 0, 0, test.permissions}), test.consequent, test.alternative, target);
  }

  void compile(const Reset& reset, Label label, Target target) {
    delimit({.op = Op::kReset, .site = label}, target, [&](Register top) {
      compile(reset.body, {top, true});
    });
  }

  void compile(const Shift& shift, Label label, Target target) {
    delimit({.op = Op::kShift, .site = label}, target, [&](Register top) {
      bind(shift.variable, top);
      compile(shift.body, {top + 1, true});
    });
  }

  template <typename Body>
  void delimit(Instruction instruction, Target target, const Body& body) {
    keeping_marks(target, [&](Target inner) {
      instruction.a = inner.top;
      instruction.b = here() + 2;
      emit(instruction);
      const std::uint32_t skip = emit({Op::kJump});
      body(inner.top);
      out_.code[skip].b = here();
      finish(inner, inner.top);
    });
  }

  void compile(const CurrentHandler& /*form*/, Label /*label*/, Target target) {
    emit({Op::kHandler, target.top});
    finish(target, target.top);
  }

  // The handler is a register, which a continuation saves and this form restores.
  void compile(const Handle& handle, Label /*label*/, Target target) {
    const Register inner = target.top + 1;
    emit({Op::kHandler, target.top});
    if (!handle.handler) load_constant(inner, Datum::boolean(false));
    emit({Op::kSetHandler, handle.handler
                               ? fetch(program_.get<Reference>(*handle.handler).variable, inner)
                               : inner});
    compile(handle.body, {inner});
    emit({Op::kSetHandler, target.top});
    finish(target, inner);
  }

  void compile(const Unbound& /*name*/, Label label, Target target) {
    emit({.op = Op::kUnbound, .a = target.top, .site = label});
  }

  void compile(const Reference& reference, Label label, Target target) {
    Register value = target.top;
    if (const VariableLocation home = homes_[reference.variable]; home.is_global) {
      emit({Op::kGlobal, value, home.index, 0, label});
    } else if (is_boxed(reference.variable)) {
      emit({Op::kUnbox, value, fetch(reference.variable, value), 0, label});
    } else {
      value = fetch(reference.variable, value);
    }
    finish(target, value);
  }

  void compile(const Lambda& lambda, Label label, Target target) {
    const std::uint32_t skip = emit({Op::kJump});
    functions_.emplace_back();
    for (const Clause& clause : lambda.clauses) {
      const auto required = static_cast<std::uint32_t>(clause.required());
      const std::uint32_t enter = emit({Op::kEnter, required, 0, clause.has_rest ? 1U : 0U});
      Register top = Bytecode::kFirstArgument;
      for (const VariableId parameter : clause.parameters) bind(parameter, top++);
      compile(clause.body, {top, true});
      out_.code[enter].b = here();
    }
    emit({.op = Op::kNoClause, .site = label});
    const std::vector<VariableId> captured = std::move(functions_.back().captured);
    functions_.pop_back();
    out_.code[skip].b = here();

    Register top = target.top;
    for (const VariableId variable : captured) {
      finish({top}, fetch(variable, top));
      ++top;
    }
    emit({Op::kClosure, target.top, skip + 1, top - target.top, label});
    finish(target, target.top);
  }

  void compile(const Call& call, Label label, Target target) {
    const auto* literal = program_[call.parts[0]].as<Literal>();
    if (literal != nullptr && literal->value.is_primitive() &&
        !transfers_control(literal->value.as_primitive())) {
      call_primitive(literal->value.as_primitive(), call, label, target.top);
      return finish(target, target.top);
    }
    keeping_marks(target, [&](Target inner) { call_procedure(call, label, inner); });
  }

  void call_procedure(const Call& call, Label label, Target target) {
    const auto is_atomic = [&](Label part) {
      return program_[part].as<Reference>() != nullptr || program_[part].as<Literal>() != nullptr;
    };
    if (!std::ranges::all_of(call.parts, is_atomic)) load_constant(target.top, Datum());
    Register top = target.top + 1;
    for (const Label part : call.parts) compile(part, {top++});
    note({.op = Op::kNoteCallee, .a = target.top + 1, .site = label});
    emit({target.is_tail ? Op::kTailCall : Op::kCall, target.top, top - target.top - 2, 0, label});
  }

  void call_primitive(const Primitive& called, const Call& call, Label label, Register first) {
    note({.op = Op::kNoteReached, .site = call.parts[0]});
    const auto operands = std::span(call.parts).subspan(1);
    const auto* known = std::ranges::find_if(kInlinePrimitives, [&](const InlinePrimitive& row) {
      return row.operands == operands.size() && row.name == called.name &&
             called.record.name.empty();
    });
    Instruction instruction{Op::kPrimitive, first, 0, 0, label, called.id};
    Register top = first;
    if (known == std::end(kInlinePrimitives)) {
      for (const Label part : operands) compile(part, {top++});
      instruction.c = top - first;
    } else {
      instruction.op = known->op;
      instruction.b = operand(operands[0], top);
      top += instruction.b == top ? 1 : 0;
      if (operands.size() == 2) instruction.c = operand(operands[1], top);
    }
    if (notes_facts_) {
      load_constant(top + 1, Datum::of(called));
      emit({.op = Op::kNoteCallee, .a = top + 1, .site = label});
    }
    emit(instruction);
  }

  void compile(const If& conditional, Label /*label*/, Target target) {
    branch(emit({Op::kJumpIfFalse, operand(conditional.test, target.top)}), conditional.consequent,
           conditional.alternative, target);
  }

  void branch(std::uint32_t test, Label consequent, Label alternative, Target target) {
    compile(consequent, target);
    const auto skip = target.is_tail ? std::nullopt : std::optional(emit({Op::kJump}));
    out_.code[test].b = here();
    compile(alternative, target);
    if (skip) out_.code[*skip].b = here();
  }

  // Evaluates `body` with the slots below `top` in use.
  void compile_scope(Label body, Register top, Target target) {
    compile(body, {top, target.is_tail});
    if (!target.is_tail) finish(target, top);
  }

  void compile(const Let& let, Label /*label*/, Target target) {
    compile(let.value, {target.top});
    bind(let.variable, target.top);
    compile_scope(let.body, target.top + 1, target);
  }

  void compile(const Letrec& letrec, Label label, Target target) {
    Register top = target.top;
    for (const VariableId variable : letrec.variables) {
      if (label == program_.root()) {
        homes_[variable] = {out_.global_count++, /*is_global=*/true};
      } else {
        homes_[variable] = {top};
        load_constant(top, Datum::undefined());
        emit({Op::kBox, top++});
      }
    }
    compile_scope(letrec.body, top, target);
  }

  void compile(const Assign& assign, Label /*label*/, Target target) {
    const Register value = operand(assign.value, target.top);
    note({Op::kNoteBinding, value, assign.variable});
    if (const VariableLocation home = homes_[assign.variable]; home.is_global) {
      emit({Op::kSetGlobal, value, home.index});
    } else {
      emit({Op::kSetBox, value, fetch(assign.variable, target.top + 1)});
    }
    load_constant(target.top, Datum());
    finish(target, target.top);
  }

  void compile(const Sequence& sequence, Label /*label*/, Target target) {
    for (const Label step : std::span(sequence.steps).first(sequence.steps.size() - 1)) {
      compile(step, {target.top});
    }
    compile(sequence.steps.back(), target);
  }

  const Program& program_;
  bool notes_facts_;
  Budget& budget_;
  Bytecode out_;
  std::vector<VariableLocation> homes_;  // by variable
  std::vector<Function> functions_;      // the lambdas around what is being compiled
};

}  // namespace

Bytecode compile(const Program& program, bool notes_facts, Budget& budget) {
  Bytecode bytecode;
  with_deep_stack([&] { bytecode = Compiler(program, notes_facts, budget).compile_program(); });
  return bytecode;
}

}  // namespace aam::optimized
