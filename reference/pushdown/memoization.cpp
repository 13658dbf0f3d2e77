// §4.5: a context that has results already goes straight to them.
#include "aam/reference/pushdown/semantics.hpp"

namespace aam::reference::pushdown {
namespace {

// Replaces a step that enters a known context. It still extends Ξ, so that later results reach it.
void add_or_recall(Move move, const Tables& tables, Moves& next) {
  const auto& pushed = move.additions.konts;
  const auto known =
      pushed.empty() ? tables.results.end() : tables.results.find(pushed.begin()->first);
  if (known == tables.results.end()) return next.push_back(move);
  move.rule = Rule::kRecall;
  move.bound.clear();
  for (const Result& result : known->second) {
    move.next = result.plugged_into(*pushed.begin()->second.begin());
    next.push_back(move);
  }
}

}  // namespace

Moves meetings(const Tables& additions) {
  Moves met;
  for (const auto& [entry, results] : additions.results) {
    for (const Kont& kont : additions.konts_at(entry)) {
      for (const Result& result : results)
        met.push_back({{Rule::kRecall, result.plugged_into(kont)}});
    }
  }
  return met;
}

// Figure 22. The result of an application is the state that its β step leads to.
Moves MemoizingCeskStarTXi::step(const Point& point, const Tables& tables) const {
  Moves next;
  for (Move move : CeskStarTXi::step(point, tables)) {
    if (move.rule == Rule::kEnter) {
      move.additions.results[*point.context.kont.tail] = {
          {move.next.context.control, move.next.store, move.next.context.time}};
    }
    add_or_recall(move, tables, next);
  }
  return next;
}

// A value is a result of every context that pop looks through.
Moves MemoizingPop::step(const Point& point, const Tables& tables) const {
  const auto& [control, kont, time] = point.context;
  const std::set<Entry> passed =
      is_value(control.expr) ? pop(kont, tables).passed : std::set<Entry>();
  Moves next;
  for (Move move : CesikStarXi::step(point, tables)) {
    for (const Entry& entry : passed)
      move.additions.results[entry] = {{control, point.store, time}};
    add_or_recall(move, tables, next);
  }
  return next;
}

}  // namespace aam::reference::pushdown
