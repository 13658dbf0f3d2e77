// §4.2: the CESKt machine, and the parts of its rules that the others share.
#include "aam/reference/pushdown/semantics.hpp"

namespace aam::reference::pushdown {

Moves Semantics::look_up(const Point& point) const {
  const auto& [control, kont, time] = point.context;
  Moves next;
  for (const Closure& value :
       point.store.values_at(*control.env.find(program.get<Reference>(control.expr).variable))) {
    next.push_back({{Rule::kVariable, {{value, kont, time}, point.store}}});
  }
  return next;
}

Frame Semantics::left_frame(const Point& point) const {
  const auto& [expr, env] = point.context.control;
  return {Side::kLeft, expr, {operand_of(expr), env}, point.context.time};
}

Move Semantics::to_operator(const Point& point, const Kont& pushed) const {
  const auto& [expr, env] = point.context.control;
  return {{Rule::kCall, {{{operator_of(expr), env}, pushed, point.context.time}, point.store}}};
}

// The new frame has no marks: those on the old one were for the operator.
Move Semantics::to_operand(const Point& point, const Frame& left, const Kont& rest) {
  const Frame right{Side::kRight, left.call, point.context.control, left.time};
  return {{Rule::kOperand, {{left.closure, rest.pushed(right), left.time}, point.store}}};
}

Move Semantics::beta(const Point& point, const Frame& right, const Kont& rest) const {
  Store store = point.store;
  const lambda::Entry entry =
      enter(*this, right.call, right.closure, point.context.control, right.time, store);
  Move move{{Rule::kEnter, {{entry.body, rest, entry.time}, store}, {entry.binding}}};
  move.called = {right.call, atom_of(right.closure)};
  return move;
}

Moves RealStack::step(const Point& point, const Tables& /*tables*/) const {
  const auto& [control, stack, time] = point.context;
  // Abstract recursion pushes for ever.
  constexpr std::size_t kMostAbstractFrames = 40;
  if (!allocator.is_fresh() && stack.frames.size() > kMostAbstractFrames)
    throw LimitReached("a real stack of more than 40 frames");
  if (program[control.expr].as<Reference>() != nullptr) return look_up(point);
  if (!is_value(control.expr)) {
    return {to_operator(point, stack.pushed(left_frame(point)))};
  }
  if (stack.is_empty()) return {};
  const Frame& top = stack.frames.back();
  return {top.side == Side::kLeft ? to_operand(point, top, stack.popped())
                                  : beta(point, top, stack.popped())};
}

}  // namespace aam::reference::pushdown
