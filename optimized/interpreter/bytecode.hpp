// The code that the interpreter runs: a register machine whose registers are the slots of a frame.
//
// Slot 0 of a frame is its return address, slot 1 its closure, and the arguments come next. A call
// builds the callee's frame at the top of the caller's, and the result replaces the return address.
#pragma once

#include <cstdint>
#include <vector>

#include "aam/optimized/support/room.hpp"
#include "aam/reference/shared/base/budget.hpp"
#include "aam/reference/shared/syntax/core/program.hpp"

namespace aam::optimized {

enum class Op : std::uint8_t {
  kConstant,     // a = constants[b]
  kMove,         // a = b
  kCaptured,     // a = slot b of the closure
  kGlobal,       // a = globals[b], which must be defined
  kSetGlobal,    // globals[b] = a
  kBox,          // a = a new box that holds a
  kUnbox,        // a = what the box b holds, which must be defined
  kSetBox,       // the box b now holds a
  kClosure,      // a = a closure of the code at b and the c slots from a up
  kJump,         // to b
  kJumpIfFalse,  // to b if a is #f
  kEnter,        // takes a arguments, or more if c; otherwise goes to b
  kNoClause,     // none of the closure's clauses takes these arguments
  kUnbound,
  kHandler,     // a = the exception handler, or #f
  kSetHandler,  // to a
  kDenied,      // a = the permissions that are denied
  kSetDenied,   // to a
  kMark,        // changes them as the site says
  kTest,        // to b if any of c is denied
  // These two look like a call with its frame at a. This frame goes on at b, on an empty stack.
  kReset,
  kShift,     // and a = the continuation of that call
  kCall,      // the frame at a, with b arguments
  kTailCall,  // the same, in place of this frame
  kReturn,    // a
  kUnderflow,
  kPrimitive,  // a = the primitive applied to the c slots from a up

  // a = the primitive applied to b, or to b and c. These handle the common case themselves.
  kCar,
  kCdr,
  kIsNull,
  kIsPair,
  kNot,
  kIsZero,
  kCons,
  kIsEq,
  kAdd,
  kSubtract,
  kMultiply,
  kEqual,
  kLess,
  kGreater,
  kLessOrEqual,
  kGreaterOrEqual,
  kVectorRef,

  // Only when facts are wanted.
  kNoteReached,  // the site
  kNoteBinding,  // of the variable b to a
  kNoteCallee,   // a
};

struct Instruction {
  Op op;
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  std::uint32_t c = 0;
  Label site = 0;
  PrimitiveId primitive = 0;
};

struct Bytecode {
  // The return address of the lowest frame, and the start of the program.
  static constexpr std::uint32_t kUnderflowAddress = 1;
  static constexpr std::uint32_t kStartAddress = 2;
  static constexpr std::uint32_t kFirstArgument = 2;

  std::vector<Instruction> code;
  std::vector<Datum> constants;
  std::uint32_t global_count = 0;
  std::uint32_t largest_frame = 0;
};

// Nested closures can make the code quadratic in the program, so this looks at the budget.
Bytecode compile(const Program& program, bool notes_facts, Budget& budget);

}  // namespace aam::optimized
