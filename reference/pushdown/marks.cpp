// §4.3.2 and Figure 17: the CM machine.
#include <ranges>
#include <variant>

#include "aam/reference/pushdown/semantics.hpp"
#include "aam/reference/pushdown/terminal.hpp"

namespace aam::reference::pushdown {
namespace {

bool passes(Permissions wanted, Marks marks) { return (wanted & marks.denied) == 0; }

// m[P ↦ Grant], or m[P̄ ↦ Deny].
Marks updated(Marks marks, const Mark& form) {
  if (form.is_grant) return {marks.granted | form.permissions, marks.denied & ~form.permissions};
  return {marks.granted & form.permissions, marks.denied | ~form.permissions};
}

}  // namespace

bool ok(Permissions wanted, const Kont& stack) {
  for (const Frame& frame : stack.frames | std::views::reverse) {
    if (!passes(wanted, frame.marks)) return false;
    wanted &= ~frame.marks.granted;
  }
  return passes(wanted, stack.bottom);
}

std::set<bool> ok(const Tables& tables, Permissions wanted, const Kont& kont) {
  using Call = std::pair<Permissions, Kont>;
  using State = std::variant<bool, Call>;
  const auto post = [&](const State& state) -> std::set<State> {
    if (std::holds_alternative<bool>(state)) return {};
    const auto& [asked, rest] = std::get<Call>(state);
    if (asked == 0) return {true};
    if (rest.is_empty()) return {passes(asked, rest.bottom)};
    const Marks marks = rest.frames.back().marks;
    if (!passes(asked, marks)) return {false};
    std::set<State> next;
    for (const Kont& below : tables.konts_at(*rest.tail))
      next.insert(Call{asked & ~marks.granted, below});
    return next;
  };
  std::set<bool> answers;
  for (const State& end : terminal(post, State(Call{wanted, kont})))
    answers.insert(std::get<bool>(end));
  return answers;
}

template <typename Machine>
Moves WithMarks<Machine>::step(const Point& point, const Tables& tables) const {
  const Expr& expr = this->program[point.context.control.expr];
  const auto to = [&](Rule rule, Label next) {
    Move move{{rule, point}};
    move.next.context.control.expr = next;
    return move;
  };
  if (const auto* mark = expr.as<Mark>()) {
    Move move = to(Rule::kMark, mark->body);
    Marks& marks = move.next.context.kont.top_marks();
    marks = updated(marks, *mark);
    return {move};
  }
  const auto* test = expr.as<Test>();
  if (test == nullptr) return Machine::step(point, tables);
  const Kont& kont = point.context.kont;
  Moves next;
  for (const bool passed :
       kont.tail ? ok(tables, test->permissions, kont) : std::set{ok(test->permissions, kont)}) {
    next.push_back(passed ? to(Rule::kTestPasses, test->consequent)
                          : to(Rule::kTestFails, test->alternative));
  }
  return next;
}

template class WithMarks<RealStack>;
template class WithMarks<CeskStarTXi>;

}  // namespace aam::reference::pushdown
