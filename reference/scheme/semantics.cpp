#include "aam/reference/scheme/semantics.hpp"

#include "aam/reference/support/views.hpp"

namespace aam::reference::scheme {

namespace {

Term view_moment(Terms& terms, const Moment& now) {
  const Term time = terms.time(now.time, now.denied);
  return now.handler ? terms.make(Head::kList, 0, {time, view(terms, *now.handler)}) : time;
}

}  // namespace

Summary Semantics::summarize(const Context& context) const {
  return std::visit(
      Overloaded{
          [](const Eval& state) { return Summary{.evaluates = state.expr}; },
          [](const Continue&) { return Summary{}; },
          [&](const Apply& state) {
            const Atom callee = atom_of(state.callee);
            if (callee.type != Type::kProcedure) return Summary{};
            Summary summary{.takes_fuel = callee.origin == Atom::Origin::kSite};
            // Or `apply` could call itself for ever on no fuel.
            summary.takes_fuel |= !state.is_direct && callee.origin == Atom::Origin::kPrimitive &&
                                  transfers_control(parameters_.program.primitive(callee.id));
            if (state.is_direct) summary.calls = {state.site, callee};
            return summary;
          },
          [&](const Answer& state) {
            return Summary{.answer = atom_of(state.value),
                           .concrete_answer = delta_->datum_of(state.value).value_or(Datum())};
          },
          [](const Fault& state) { return Summary{.fault = &state}; }},
      context);
}

Term Semantics::Viewer::operator()(const Value& value) const {
  return std::visit(
      Overloaded{[&](Datum datum) { return terms.datum(datum); },
                 [&](Atom atom) { return terms.atom(atom); },
                 [&](const Object& object) {
                   return terms.object(Atom::made_at(object.shape.type, object.site),
                                       view(terms, object.fields));
                 },
                 [&](const Closure& closure) {
                   return terms.make(Head::kClosure, closure.lambda, {view(terms, closure.env)});
                 },
                 [&](const Continuation& jump) {
                   return terms.make(Head::kContinuation, jump.site, {view(terms, jump.konts)});
                 }},
      value);
}

Term Semantics::Viewer::operator()(const Kont& kont) const {
  if (!kont) return terms.make(Head::kHalt);
  return terms.frame(kont->expr, kont->index, view(terms, kont->env), view(terms, kont->operands),
                     view(terms, kont->tail), view_moment(terms, kont->now));
}

Term Semantics::Viewer::operator()(const Context& context) const {
  const Viewer& show = *this;
  const Term state = std::visit(
      Overloaded{[&](const Eval& s) {
                   return terms.make(Head::kEval, s.expr,
                                     {view(terms, s.env), show(s.kont), view_moment(terms, s.now)});
                 },
                 [&](const Continue& s) {
                   return terms.make(Head::kContinue, 0, {show(s.kont), show(s.value)});
                 },
                 [&](const Apply& s) {
                   return terms.apply(s.site, show(s.callee), view(terms, s.arguments),
                                      show(s.kont), view_moment(terms, s.now), s.is_direct,
                                      s.repeats);
                 },
                 [&](const Answer& s) { return terms.make(Head::kAnswer, 0, {show(s.value)}); },
                 [&](const Fault& s) { return terms.fault(s.failure); }},
      context);
  return context.meta ? terms.make(Head::kUnder, 0, {state, view(terms, *context.meta)}) : state;
}

}  // namespace aam::reference::scheme
