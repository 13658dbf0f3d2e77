#include "aam/optimized/interpreter/interpreter.hpp"

#include <array>
#include <cstring>
#include <functional>

#include "aam/optimized/interpreter/bytecode.hpp"
#include "aam/optimized/interpreter/collector.hpp"
#include "aam/optimized/interpreter/stack.hpp"
#include "aam/reference/shared/primitives/concrete_call.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"

namespace aam::optimized {
namespace {

constexpr std::size_t kFirstArgument = Bytecode::kFirstArgument;

// Where execution goes on.
struct Point {
  const Instruction* next;
  Datum* frame;
};

class Interpreter {
 public:
  Interpreter(const Program& program, const Options& options, Run& run, World& world,
              Budget& budget, Room room)
      : program_(program),
        run_(run),
        world_(world),
        budget_(budget),
        bytecode_(compile(program, options.wants_facts, budget)),
        globals_(bytecode_.global_count, Datum::undefined()),
        stack_(bytecode_, options.limits.max_memory_bytes(), room),
        collector_(world, options.limits.max_memory_bytes(), room),
        saturated_(program.variables().size()),
        last_noted_(options.wants_facts ? bytecode_.code.size() : 0) {
    for (Datum& constant : bytecode_.constants) constant = copy_literal(constant, world.heap);
  }

  Datum execute() {
    for (std::optional<Label> failed_at;;) {
      try {
        return execute_from(failed_at
                                ? call_handler(*failed_at)
                                : Point{&bytecode_.code[Bytecode::kStartAddress], stack_.bottom()});
      } catch (const Failed& failed) {
        if (stack_.handler().is_false()) throw;
        hand_over(program_, failed.failure, failed.what(), world_);
        failed_at = failed.failure.site;
      }
    }
  }

 private:
  // It never returns, so it needs no continuation.
  [[gnu::noinline]] Point call_handler(Label site) {
    Datum* frame = stack_.emptied();
    frame[1] = stack_.handler();
    return apply(frame, 0, site);
  }

  const Instruction* branch_of_test(const Instruction& i) const {
    return (i.c & denied_) != 0 ? &bytecode_.code[i.b] : &i + 1;
  }

  [[gnu::noinline]] Datum execute_from(Point start) {
    const Instruction* const code = bytecode_.code.data();
    const Datum* const constants = bytecode_.constants.data();
    Point point = start;
    auto& [next, r] = point;
    for (std::uint64_t unpaid = 1;; ++unpaid) {
      const Instruction& i = *next++;
      switch (i.op) {
        case Op::kConstant: r[i.a] = constants[i.b]; break;
        case Op::kMove: r[i.a] = r[i.b]; break;
        case Op::kCaptured: r[i.a] = r[1].slots()[i.b]; break;
        case Op::kGlobal: r[i.a] = defined(globals_[i.b], i); break;
        case Op::kSetGlobal: globals_[i.b] = r[i.a]; break;
        case Op::kBox: r[i.a] = box(r[i.a]); break;
        case Op::kUnbox: r[i.a] = defined(r[i.b].slots()[0], i); break;
        case Op::kSetBox: r[i.b].slots()[0] = r[i.a]; break;
        case Op::kClosure: r[i.a] = closure(i, r); break;
        case Op::kJump: next = code + i.b; break;
        case Op::kJumpIfFalse:
          if (r[i.a].is_false()) next = code + i.b;
          break;
        case Op::kEnter:
          if (!take_arguments(i, r)) next = code + i.b;
          break;
        case Op::kNoClause: no_clause(i);
        case Op::kUnbound: variable_error({i.site, ErrorKind::kUnboundVariable});
        case Op::kHandler: r[i.a] = stack_.handler(); break;
        case Op::kSetHandler: stack_.handler() = r[i.a]; break;
        case Op::kDenied: r[i.a] = Datum::fixnum(denied_); break;
        case Op::kSetDenied: denied_ = static_cast<Permissions>(r[i.a].as_fixnum()); break;
        case Op::kMark: denied_ = program_.get<Mark>(i.site).denied_within(denied_); break;
        case Op::kTest: next = branch_of_test(i); break;
        case Op::kReset:
        case Op::kShift: point = delimit(i, r); break;
        case Op::kCall:
          pay(unpaid);
          r[i.a] = Datum::fixnum(next - code);
          point = apply(r + i.a, i.b, i.site);
          break;
        case Op::kTailCall:
          pay(unpaid);
          for (std::uint32_t slot = 1; slot <= i.b + 1; ++slot) r[slot] = r[i.a + slot];
          point = apply(r, i.b, i.site);
          break;
        case Op::kReturn: point = leave(r, r[i.a]); break;
        case Op::kUnderflow:
          pay(unpaid);
          if (!stack_.has_frame_below()) return r[0];
          next = code + stack_.restore_frame();
          break;
        case Op::kPrimitive: r[i.a] = slowly(i, {r + i.a, i.c}); break;

        case Op::kCar: r[i.a] = r[i.b].is_pair() ? r[i.b].car() : slowly(i, {r + i.b, 1}); break;
        case Op::kCdr: r[i.a] = r[i.b].is_pair() ? r[i.b].cdr() : slowly(i, {r + i.b, 1}); break;
        case Op::kIsNull: r[i.a] = Datum::boolean(r[i.b].is_null()); break;
        case Op::kIsPair: r[i.a] = Datum::boolean(r[i.b].is_pair()); break;
        case Op::kNot: r[i.a] = Datum::boolean(r[i.b].is_false()); break;
        case Op::kIsZero: r[i.a] = is_zero(i, r[i.b]); break;
        case Op::kCons: r[i.a] = world_.heap.cons(r[i.b], r[i.c], i.site); break;
        case Op::kIsEq: r[i.a] = Datum::boolean(is_eq(r[i.b], r[i.c])); break;
        case Op::kAdd: r[i.a] = arithmetic(i, r[i.b], r[i.c], std::plus<>()); break;
        case Op::kSubtract: r[i.a] = arithmetic(i, r[i.b], r[i.c], std::minus<>()); break;
        case Op::kMultiply: r[i.a] = arithmetic(i, r[i.b], r[i.c], std::multiplies<>()); break;
        case Op::kEqual: r[i.a] = comparison(i, r[i.b], r[i.c], std::equal_to<>()); break;
        case Op::kLess: r[i.a] = comparison(i, r[i.b], r[i.c], std::less<>()); break;
        case Op::kGreater: r[i.a] = comparison(i, r[i.b], r[i.c], std::greater<>()); break;
        case Op::kLessOrEqual: r[i.a] = comparison(i, r[i.b], r[i.c], std::less_equal<>()); break;
        case Op::kGreaterOrEqual:
          r[i.a] = comparison(i, r[i.b], r[i.c], std::greater_equal<>());
          break;
        case Op::kVectorRef: r[i.a] = element(i, r[i.b], r[i.c]); break;

        case Op::kNoteReached: run_.facts.reached[i.site] = true; break;
        case Op::kNoteBinding:
          if (is_news(i, r[i.a])) note_binding(i.b, r[i.a]);
          break;
        case Op::kNoteCallee:
          if (is_news(i, r[i.a]) && r[i.a].is(Type::kProcedure))
            insert(run_.facts.callees[i.site], program_.atom_of(r[i.a]));
          break;
      }
    }
  }

  // Any number of instructions may come between two calls.
  [[gnu::always_inline]] void pay(std::uint64_t& instructions) {
    constexpr unsigned kPaidAtOnce = 1024;
    if (instructions > kPaidAtOnce) [[unlikely]]
      budget_.work(std::exchange(instructions, 0) / 2);
  }

  // Calls.

  // The frame has its return address, its callee and `count` arguments.
  [[gnu::always_inline]] Point apply(Datum* frame, std::size_t count, Label site) {
    site_ = site;
    argument_count_ = count;
    if (!frame[1].is_cell_of(Type::kProcedure) || frame[1].cell().variant)
      return apply_other(frame);
    budget_.spend();
    frame = stack_.with_room(frame, 0);
    if (collector_.is_due()) collect(frame);
    return {&bytecode_.code[static_cast<std::size_t>(frame[1].slots()[0].as_fixnum())], frame};
  }

  // A primitive, a continuation, or no procedure at all.
  [[gnu::noinline]] Point apply_other(Datum* frame) {
    while (frame[1].is_primitive()) {
      ConcreteCall call{
          world_, frame[1].as_primitive(), {frame + kFirstArgument, argument_count_}, site_};
      const Datum result = run(call);
      if (!call.tail_call) return leave(frame, result);
      auto& [procedure, arguments, pass_continuation] = *call.tail_call;
      // Or `apply` could call itself for ever on no fuel.
      if (procedure.is_primitive() && transfers_control(procedure.as_primitive())) budget_.spend();
      if (pass_continuation) {
        arguments.push_back(stack_.capture(frame, world_.heap, site_));
        frame = stack_.bottom();
      }
      frame = stack_.with_room(frame, arguments.size());
      frame[1] = procedure;
      std::ranges::copy(arguments, frame + kFirstArgument);
      argument_count_ = arguments.size();
    }
    if (!frame[1].is(Type::kProcedure)) {
      throw Failed({site_, ErrorKind::kNotAProcedure}, not_a_procedure_message(frame[1]));
    }
    if (!frame[1].cell().variant) return apply(frame, argument_count_, site_);
    budget_.spend();
    if (collector_.is_due()) collect(frame);
    ConcreteCall call{world_, values_, {frame + kFirstArgument, argument_count_}, site_};
    const Datum result = run(call);
    const Datum continuation = frame[1];
    if (program_[continuation.cell().site].as<Shift>() != nullptr)
      stack_.push_prompt(stack_.capture(frame, world_.heap, site_), world_.heap);
    return leave(stack_.reinstate(continuation), result);
  }

  // The stack is captured, and the body runs in a copy of the frame, as the lowest.
  [[gnu::noinline]] Point delimit(const Instruction& i, Datum* frame) {
    frame[i.a] = Datum::fixnum(&i + 1 - bytecode_.code.data());
    const Datum continuation = stack_.capture(frame + i.a, world_.heap, i.site);
    if (i.op == Op::kReset) stack_.push_prompt(continuation, world_.heap);
    Datum* const bottom = stack_.emptied();
    std::memmove(bottom + 1, frame + 1, (i.a - 1) * sizeof(Datum));
    bottom[i.a] = continuation;
    return {&bytecode_.code[i.b], bottom};
  }

  bool take_arguments(const Instruction& enter, Datum* frame) {
    if (enter.c == 0 || argument_count_ < enter.a) return argument_count_ == enter.a;
    Datum* rest = frame + kFirstArgument + enter.a;
    *rest = world_.heap.list({rest, argument_count_ - enter.a}, site_);
    return true;
  }

  // The instruction before a return address is the call, which says where the caller's frame is.
  Point leave(Datum* frame, Datum value) const {
    const Instruction* next = &bytecode_.code[static_cast<std::size_t>(frame[0].as_fixnum())];
    frame[0] = value;
    return {next, frame - next[-1].a};
  }

  // Only a call collects, since only there is every live value on the stack.
  [[gnu::noinline]] void collect(Datum* frame) {
    collector_.collect({{stack_.bottom(), frame + kFirstArgument + argument_count_},
                        stack_.roots(),
                        globals_,
                        bytecode_.constants});
    budget_.check();
  }

  // Data.

  Datum box(Datum value) {
    const Datum made = world_.heap.allocate(Type::kVector, 1);
    made.slots()[0] = value;
    return made;
  }

  Datum closure(const Instruction& i, const Datum* frame) {
    const Datum made = world_.heap.allocate(Type::kProcedure, i.c + 1, i.site);
    made.slots()[0] = Datum::fixnum(i.b);
    for (std::uint32_t slot = 0; slot < i.c; ++slot) made.slots()[slot + 1] = frame[i.a + slot];
    return made;
  }

  // Primitives: the common case here, and the rest by the table.

  static Datum run(ConcreteCall& call) {
    try {
      return call.run();
    } catch (const SchemeError& error) {
      throw Failed({call.site, error.kind, call.self.id}, error.what());
    }
  }

  [[gnu::noinline]] Datum slowly(const Instruction& i, std::span<const Datum> arguments) {
    world_.last_call = site_;
    ConcreteCall call{world_, program_.primitive(i.primitive), arguments, i.site};
    return run(call);
  }

  static bool is_eq(Datum x, Datum y) {
    return x == y || (x.is_cell() && contains(types::kNumber, x.cell().type) && eqv(x, y));
  }

  static bool are_floats(Datum x, Datum y) {
    return x.is_cell_of(Type::kFloat) && y.is_cell_of(Type::kFloat);
  }

  template <typename Operation>
  Datum arithmetic(const Instruction& i, Datum x, Datum y, Operation operation) {
    __extension__ using Wide = __int128;
    if (x.is_fixnum() && y.is_fixnum()) {
      const Wide result = operation(Wide{x.as_fixnum()}, Wide{y.as_fixnum()});
      if (result >= Datum::kMinFixnum && result <= Datum::kMaxFixnum) {
        return Datum::fixnum(static_cast<std::int64_t>(result));
      }
    } else if (are_floats(x, y)) {
      return world_.heap.flonum(operation(x.as_float(), y.as_float()));
    }
    return slowly(i, std::array{x, y});
  }

  template <typename Relation>
  Datum comparison(const Instruction& i, Datum x, Datum y, Relation holds) {
    if (x.is_fixnum() && y.is_fixnum()) return Datum::boolean(holds(x.as_fixnum(), y.as_fixnum()));
    if (are_floats(x, y)) return Datum::boolean(holds(x.as_float(), y.as_float()));
    return slowly(i, std::array{x, y});
  }

  [[gnu::always_inline]] Datum is_zero(const Instruction& i, const Datum& number) {
    return number.is_fixnum() ? Datum::boolean(number.as_fixnum() == 0) : slowly(i, {&number, 1});
  }

  Datum element(const Instruction& i, Datum vector, Datum index) {
    const auto at = static_cast<std::size_t>(index.as_fixnum());
    const bool is_there =
        vector.is_cell_of(Type::kVector) && index.is_fixnum() && at < vector.cell().length;
    return is_there ? vector.slots()[at] : slowly(i, std::array{vector, index});
  }

  // Errors and facts.

  Datum defined(Datum value, const Instruction& i) const {
    if (value == Datum::undefined()) variable_error({i.site, ErrorKind::kUninitializedVariable});
    return value;
  }

  [[noreturn, gnu::noinline]] void variable_error(Failure failure) const {
    throw Failed(failure, variable_error_message(program_, failure));
  }

  [[noreturn, gnu::noinline]] void no_clause(const Instruction& i) const {
    throw Failed({site_, ErrorKind::kWrongArity},
                 wrong_arity_message(program_.get<Lambda>(i.site).name, argument_count_));
  }

  // False if the last value that this instruction noted had the same atom, as it mostly does.
  bool is_news(const Instruction& note, Datum value) {
    std::uint64_t key = value.bits();
    if (value.is_cell()) {
      if (contains(types::kScalar, value.cell().type)) return true;
      key = (std::uint64_t{value.cell().site} << 8U | static_cast<unsigned>(value.cell().type))
            << 3U;
    }
    return std::exchange(last_noted_[static_cast<std::size_t>(&note - bytecode_.code.data())],
                         key) != key;
  }

  [[gnu::noinline]] void note_binding(VariableId variable, Datum value) {
    if (contains(saturated_[variable], value.type())) return;
    const Atom atom = program_.atom_of(value);
    insert(run_.facts.bindings[variable], atom);
    if (atom.origin != Atom::Origin::kAny) return;
    saturated_[variable] |= bit(atom.type);
    run_.examples[{variable, atom.type}] = excerpt(value);
  }

  const Program& program_;
  Run& run_;
  World& world_;
  Budget& budget_;
  const Primitive& values_ = primitive("values");
  Bytecode bytecode_;
  std::vector<Datum> globals_;
  Stack stack_;
  Collector collector_;
  std::vector<Types> saturated_;  // by variable: the types of which it is known to hold anything
  std::vector<std::uint64_t> last_noted_;  // by instruction
  Permissions denied_ = 0;
  // Of the call that is being entered.
  std::size_t argument_count_ = 0;
  Label site_ = 0;
};

}  // namespace

Run interpret(const Program& program, const Options& options, Room room) {
  return run_concretely(program, options, [&](Run& run, World& world, Budget& budget) {
    return Interpreter(program, options, run, world, budget, room).execute();
  });
}

}  // namespace aam::optimized
