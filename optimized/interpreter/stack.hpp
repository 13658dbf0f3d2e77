// The interpreter's stack, with first-class continuations.
//
// Capturing moves the stack into an immutable segment in the heap and leaves it empty. Frames come
// back one at a time as they are returned to, so no frame is captured twice.
#pragma once

#include <array>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <span>

#include "aam/optimized/interpreter/bytecode.hpp"

namespace aam::optimized {

class Stack {
 public:
  Stack(const Bytecode& bytecode, std::size_t memory_limit, Room room);

  // The lowest frame, which returns to the underflow instruction.
  Datum* bottom() const { return slots_.get(); }
  // Makes room for any frame at `frame`, and `extra` slots more. The stack may move.
  Datum* with_room(Datum* frame, std::size_t extra) {
    return extra < static_cast<std::size_t>(limit_ - frame) && frame < limit_ ? frame
                                                                              : grow(frame, extra);
  }

  // The continuation that `frame` returns to. The bottom frame now returns there too.
  Datum capture(Datum* frame, Heap& heap, Label site);
  // Makes the bottom frame return to `continuation`, and gives that frame.
  Datum* reinstate(Datum continuation);

  // The continuation is for when the stack is next used up.
  void push_prompt(Datum continuation, Heap& heap) {
    under_[kPrompts] = heap.cons(continuation, under_[kPrompts], 0);
  }

  // After the bottom frame has returned: whether anything lies under it or at a prompt,
  bool has_frame_below();
  // and if something does, brings back its top frame and gives the address to go on at.
  std::size_t restore_frame();

  // Drops every frame, and gives the bottom one.
  Datum* emptied();

  // The exception handler, or #f. A continuation keeps it.
  Datum& handler() { return under_[kHandler]; }
  std::span<Datum> roots() { return under_; }

 private:
  // A link is a segment and the index in it of a return address. A continuation is a link, and a
  // segment starts with the link to what lies under it.
  enum : std::uint8_t { kSegment, kTop, kLinkSize, kHandler = kLinkSize, kPrompts };

  struct Free {
    void operator()(Datum* slots) const { std::free(slots); }
  };

  Datum* grow(Datum* frame, std::size_t extra);

  const Bytecode& bytecode_;
  std::size_t memory_limit_;
  Room room_;
  std::unique_ptr<Datum, Free> slots_;
  Datum* limit_ = nullptr;  // the largest frame fits anywhere below this
  std::array<Datum, kPrompts + 1> under_ = {Datum::null(), Datum::fixnum(0), Datum::boolean(false),
                                            Datum::null()};
};

}  // namespace aam::optimized
