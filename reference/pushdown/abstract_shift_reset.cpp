#include "aam/reference/pushdown/abstract_shift_reset.hpp"

#include <algorithm>

#include "aam/reference/pushdown/tables.hpp"

namespace aam::reference::pushdown::delimited {
namespace {

// χ′ ⊑ χ
bool is_below(const Closures& some, const Closures& more) {
  return std::ranges::all_of(some, [&](const auto& entry) {
    return std::ranges::includes(at(more, entry.first), entry.second);
  });
}

// The third and fourth cases of 𝔸, which give the context alone; see docs/errata.md.
Approximate approximate(Closures& closures, const Address& address, const Entry& entry) {
  if (const auto* exact = std::get_if<Exact>(&entry)) {
    join_into(closures, exact->closures);
    closures[address].insert(exact->store);
    return {exact->closure, exact->time, address};
  }
  const auto& inherited = std::get<Approximate>(entry);
  join_into(closures, {{address, at(closures, inherited.stores)}});
  return {inherited.closure, inherited.time, address};
}

// The continuations that a context stands for.
std::set<Kont> konts_at(const Entry& entry, const Closures& closures, const Tables& tables) {
  std::set<Kont> konts;
  for (const Exact& exact : interpret(entry, closures, tables))
    konts.insert(at(tables.konts, exact).begin(), at(tables.konts, exact).end());
  return konts;
}

// pop: the continuations of the form φ:τ that this one is.
std::set<Kont> pop(const Kont& kont, const Closures& closures, const Tables& tables) {
  std::set<Kont> framed;
  std::set<Kont> seen = {kont};
  for (std::vector pending = {kont}; !pending.empty();) {
    const Kont next = std::move(pending.back());
    pending.pop_back();
    if (next.frame) framed.insert(next);
    if (next.frame || !next.tail) continue;
    for (const Kont& other : konts_at(*next.tail, closures, tables)) {
      if (seen.insert(other).second) pending.push_back(other);
    }
  }
  return framed;
}

Move to(Rule rule, Point point, const Control& control, const Kont& kont) {
  point.context.control = control;
  point.context.kont = kont;
  return {{rule, point}};
}

}  // namespace

bool Tables::join(const Tables& more) {
  const bool grew = join_into(konts, more.konts);
  return join_into(metas, more.metas) || grew;
}

std::set<Exact> interpret(const Entry& entry, const Closures& closures, const Tables& tables) {
  const auto* wanted = std::get_if<Approximate>(&entry);
  if (wanted == nullptr) return {std::get<Exact>(entry)};
  std::set<Exact> found;
  for (const auto& [exact, konts] : tables.konts) {
    if (exact.closure == wanted->closure && exact.time == wanted->time &&
        at(closures, wanted->stores).contains(exact.store) && is_below(exact.closures, closures)) {
      found.insert(exact);
    }
  }
  return found;
}

Kont kont_of(const Captured& captured) {
  Kont kont;
  if (const auto& frame = captured.frame)
    kont.frame = Frame{frame->side, frame->call, frame->held, frame->time};
  if (captured.tail) kont.tail = *captured.tail;
  return kont;
}

Move Semantics::capture(const Shift& shift, const Closure& closure, Point point) const {
  Context& context = point.context;
  Kont kont = context.kont;
  Tables additions;
  if (kont.frame && std::holds_alternative<Captured>(kont.frame->held)) {
    const Exact here{closure, context.time, point.store, context.closures};
    additions.konts[here] = {std::exchange(kont, {{}, here})};
  }
  const Address address =
      point.store.alloc(allocator, {Slot::Role::kVariable, shift.variable}, context.time);
  const Address stores =
      point.store.alloc(allocator, {Slot::Role::kCaptured, closure.expr}, context.time);
  // 𝔸
  Captured captured{closure.expr, {}, {}};
  if (const auto& frame = kont.frame)
    captured.frame = {frame->side, frame->call, std::get<Closure>(frame->held), frame->time};
  if (kont.tail) captured.tail = approximate(context.closures, stores, *kont.tail);
  point.store.join(address, std::set<Control>{captured});

  Move move =
      to(Rule::kShift, point, Closure{shift.body, closure.env.with(shift.variable, address)}, {});
  move.bound = {{shift.variable, address}};
  move.additions = additions;
  return move;
}

Moves Semantics::eval(const Closure& closure, const Point& point) const {
  const auto& [control, kont, meta, time, closures] = point.context;
  const auto& [expr, env] = closure;
  Moves next;
  if (const auto* reference = program[expr].as<Reference>()) {
    for (const Control& value : point.store.values_at(*env.find(reference->variable)))
      next.push_back(to(Rule::kVariable, point, value, kont));
  } else if (const auto* shift = program[expr].as<Shift>()) {
    next = {capture(*shift, closure, point)};
  } else if (const auto* reset = program[expr].as<Reset>()) {
    const Prompt prompt{closure, {}, time, point.store, closures};
    next = {to(Rule::kReset, point, Closure{reset->body, env}, {})};
    next[0].next.context.meta = prompt;
    next[0].additions.metas[prompt] = {{kont, meta}};
  } else {
    const Exact entry{closure, time, point.store, closures};
    next = {to(Rule::kCall, point, Closure{operator_of(expr), env},
               {Frame{Side::kLeft, expr, Closure{operand_of(expr), env}, time}, entry})};
    next[0].additions.konts[entry] = {kont};
  }
  return next;
}

Move Semantics::apply(const Frame& frame, const Kont& rest, Point point) const {
  Context& context = point.context;
  if (const auto* function = std::get_if<Closure>(&frame.held)) {
    const lambda::Entry entry =
        enter(*this, frame.call, *function, context.control, frame.time, point.store);
    context.time = entry.time;
    Move move = to(Rule::kEnter, point, entry.body, rest);
    move.bound = {entry.binding};
    return move;
  }
  // Under fresh allocation two calls must differ in their stores; see docs/errata.md.
  point.store.alloc(allocator, {}, {});
  const Prompt prompt{frame.held, context.control, context.time, point.store, context.closures};
  Move move = to(Rule::kCompose, point, context.control, kont_of(std::get<Captured>(frame.held)));
  move.next.context.meta = prompt;
  move.additions.metas[prompt] = {{rest, context.meta}};
  return move;
}

Moves Semantics::step(const Point& point, const Tables& tables) const {
  const auto& [control, kont, meta, time, closures] = point.context;
  if (const auto* closure = std::get_if<Closure>(&control);
      closure != nullptr && !is_value(closure->expr))
    return eval(*closure, point);
  Moves next;
  if (kont == Kont{} && meta) {
    for (const auto& [saved, outer] : at(tables.metas, *meta)) {
      next.push_back(to(Rule::kPopPrompt, point, control, saved));
      next.back().next.context.meta = outer;
    }
  }
  for (const auto& [frame, tail] : pop(kont, closures, tables)) {
    if (frame->side == Side::kLeft) {
      next.push_back(to(Rule::kOperand, point, frame->held,
                        {Frame{Side::kRight, frame->call, control, frame->time}, tail}));
      next.back().next.context.time = frame->time;
      continue;
    }
    for (const Kont& rest : konts_at(*tail, closures, tables)) {
      next.push_back(apply(*frame, rest, point));
      next.back().called = {frame->call, atom_of(frame->held)};
    }
  }
  return next;
}

Atom Semantics::atom_of(const Control& value) {
  return atom_of_lambda(std::holds_alternative<Closure>(value) ? std::get<Closure>(value).expr
                                                               : std::get<Captured>(value).site);
}

Summary Semantics::summarize(const Context& context) const {
  const bool is_last = context.kont == Kont{} && !context.meta;
  const Label label = atom_of(context.control).id;
  return std::holds_alternative<Closure>(context.control) ? summary(label, is_last)
                                                          : summary_of_value(label, is_last);
}

}  // namespace aam::reference::pushdown::delimited
