#include "aam/optimized/interpreter/stack.hpp"

#include <algorithm>
#include <new>

#include "aam/reference/shared/base/budget.hpp"

namespace aam::optimized {
namespace {

constexpr Datum kUnderflow = Datum::fixnum(Bytecode::kUnderflowAddress);

std::size_t as_index(Datum fixnum) { return static_cast<std::size_t>(fixnum.as_fixnum()); }
Datum from_index(std::size_t index) { return Datum::fixnum(static_cast<std::int64_t>(index)); }

}  // namespace

Stack::Stack(const Bytecode& bytecode, std::size_t memory_limit, Room room)
    : bytecode_(bytecode), memory_limit_(memory_limit), room_(room) {
  Datum* frame = grow(nullptr, 0);
  frame[0] = kUnderflow;
  frame[1] = Datum();
}

Datum* Stack::grow(Datum* frame, std::size_t extra) {
  constexpr std::size_t kSmallest = 256;
  const auto offset = static_cast<std::size_t>(frame - bottom());
  if ((offset + extra) * sizeof(Datum) > memory_limit_) out_of_memory(memory_limit_);
  const std::size_t needed = offset + extra;
  const std::size_t usable =
      room_ == Room::kTiny ? needed + needed / 16 + 1 : needed * 3 / 2 + kSmallest;
  // realloc can move a large stack without copying it, or holding it twice.
  void* moved = std::realloc(bottom(), (usable + bytecode_.largest_frame) * sizeof(Datum));
  if (moved == nullptr) throw std::bad_alloc();
  std::ignore = slots_.release();
  slots_.reset(static_cast<Datum*>(moved));
  limit_ = bottom() + usable;
  return bottom() + offset;
}

Datum Stack::capture(Datum* frame, Heap& heap, Label site) {
  if (frame != bottom()) {
    const std::span<const Datum> live(bottom(), frame + 1);
    const Datum segment = heap.allocate(Type::kVector, kLinkSize + live.size());
    std::ranges::copy(live, std::copy_n(under_.begin(), kLinkSize, segment.slots().begin()));
    under_ = {segment, from_index(segment.slots().size() - 1), handler(), under_[kPrompts]};
  }
  const Datum continuation = heap.object(Type::kProcedure, roots().first(kPrompts), site);
  continuation.cell().variant = true;
  return continuation;
}

Datum* Stack::reinstate(Datum continuation) {
  std::ranges::copy(continuation.slots(), under_.begin());
  return bottom();
}

bool Stack::has_frame_below() {
  for (Datum& prompts = under_[kPrompts]; under_[kSegment].is_null(); prompts = prompts.cdr()) {
    if (prompts.is_null()) return false;
    reinstate(prompts.car());
  }
  return true;
}

Datum* Stack::emptied() {
  under_[kSegment] = Datum::null();
  *bottom() = kUnderflow;
  return bottom();
}

std::size_t Stack::restore_frame() {
  const Datum value = *bottom();
  const std::span<const Datum> segment = under_[kSegment].slots();
  const std::size_t top = as_index(under_[kTop]);
  const std::size_t address = as_index(segment[top]);
  const std::size_t size = bytecode_.code[address - 1].a;
  *std::ranges::copy(segment.subspan(top - size, size), bottom()).out = value;
  *bottom() = kUnderflow;
  under_[kTop] = from_index(top - size);
  if (top - size == kLinkSize) std::ranges::copy(segment.first(kLinkSize), under_.begin());
  return address;
}

}  // namespace aam::optimized
