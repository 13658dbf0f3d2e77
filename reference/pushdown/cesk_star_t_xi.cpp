// Figure 13: the address of a continuation is everything that evaluating the application depends
// on.
#include "aam/reference/pushdown/semantics.hpp"

namespace aam::reference::pushdown {

Moves CeskStarTXi::step(const Point& point, const Tables& tables) const {
  const auto& [control, kont, time] = point.context;
  if (program[control.expr].as<Reference>() != nullptr) return look_up(point);
  if (!is_value(control.expr)) {
    const Entry entry{control, {}, point.store, time};
    Move move = to_operator(point, {{left_frame(point)}, entry});
    move.additions.konts[entry] = {kont};
    return {move};
  }
  if (kont.is_empty()) return {};
  const Frame& top = kont.frames.back();
  if (top.side == Side::kLeft) return {to_operand(point, top, kont.popped())};
  Moves next;
  for (const Kont& rest : tables.konts_at(*kont.tail)) next.push_back(beta(point, top, rest));
  return next;
}

}  // namespace aam::reference::pushdown
