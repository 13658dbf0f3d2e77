// Figure 16: the frames of one body stay in the state, and a context is made on entering a
// function.
#include "aam/reference/pushdown/semantics.hpp"

namespace aam::reference::pushdown {
namespace {

// pop*. Tail calls can make a cycle of contexts, so each is looked through once.
void pop_through(const Kont& kont, const Tables& tables, CesikStarXi::Popped& popped) {
  if (!kont.frames.empty()) {
    popped.tops.emplace(kont.frames.back(), kont.popped());
  } else if (!kont.tail) {
    popped.reaches_halt = true;
  } else if (popped.passed.insert(*kont.tail).second) {
    for (const Kont& caller : tables.konts_at(*kont.tail)) pop_through(caller, tables, popped);
  }
}

}  // namespace

CesikStarXi::Popped CesikStarXi::pop(const Kont& kont, const Tables& tables) {
  Popped popped;
  pop_through(kont, tables, popped);
  return popped;
}

Moves CesikStarXi::step(const Point& point, const Tables& tables) const {
  const auto& [control, kont, time] = point.context;
  if (program[control.expr].as<Reference>() != nullptr) return look_up(point);
  if (!is_value(control.expr)) {
    return {to_operator(point, kont.pushed(left_frame(point)))};
  }
  const Popped popped = pop(kont, tables);
  Moves next;
  for (const auto& [top, rest] : popped.tops) {
    if (top.side == Side::kLeft) {
      next.push_back(to_operand(point, top, rest));
      continue;
    }
    const Entry entry{top.closure, control, point.store, tick(allocator, top.call, top.time)};
    next.push_back(beta(point, top, {{}, entry}));
    next.back().additions.konts[entry] = {rest};  // the popped continuation; see docs/errata.md
  }
  // The figure simply stops at an answer. This step is only to show that it is one.
  if (popped.reaches_halt && !kont.is_empty())
    next.push_back({{Rule::kReturn, {{control, {}, time}, point.store}}});
  return next;
}

}  // namespace aam::reference::pushdown
