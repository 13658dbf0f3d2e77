#include "aam/reference/lambda_if/base.hpp"

#include <fmt/core.h>

#include "aam/reference/shared/primitives/concrete_call.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/values/number.hpp"
#include "aam/reference/support/views.hpp"

namespace aam::reference::lambda_if {

std::pair<Rule, Label> Base::branch(const IfK& frame, const Value& test) const {
  const If& conditional = program.get<If>(frame.conditional);
  if (is_false(test)) return {Rule::kIfFalse, conditional.alternative};
  return {Rule::kIfTrue, conditional.consequent};
}

// Δ. The abstract one gives Z for every sum.
Values Base::delta(std::string_view operation, const Value& argument) const {
  if (atom_of(argument).type != Type::kInteger) return {};
  const auto* integer = std::get_if<Datum>(&argument);
  if (operation == "zero?") {
    if (integer == nullptr) return {Datum::boolean(true), Datum::boolean(false)};
    return {Datum::boolean(*integer == Datum::fixnum(0))};
  }
  if (!allocator.is_fresh()) return {AnyInteger{}};
  return {number::add(world_.heap, *integer, Datum::fixnum(operation == "add1" ? 1 : -1))};
}

std::vector<std::pair<Rule, Context>> Base::apply_operation(const Apply& state,
                                                            const Values& arguments) const {
  const Atom function = atom_of(state.function);
  const bool explains = allocator.is_fresh();
  if (function.origin != Atom::Origin::kPrimitive) {
    const std::string message = explains ? not_a_procedure_message(datum_of(state.function)) : "";
    return {{Rule::kError, Fault{{state.call, ErrorKind::kNotAProcedure}, message}}};
  }
  const std::string_view operation = program.primitive(function.id).name;
  std::vector<std::pair<Rule, Context>> next;
  for (const Value& argument : arguments) {
    const Values results = delta(operation, argument);
    for (const Value& result : results)
      next.emplace_back(Rule::kPrimitive, Continue{state.kont, result});
    if (!results.empty()) continue;
    const std::string message = explains ? fmt::format("{}: expected a number, but got {}",
                                                       operation, excerpt(datum_of(argument)))
                                         : "";
    next.emplace_back(Rule::kError,
                      Fault{{state.call, ErrorKind::kWrongType, function.id}, message});
  }
  return next;
}

Datum Base::datum_of(const Value& value) const {
  if (const auto* closure = std::get_if<Closure>(&value))
    return world_.heap.object(Type::kProcedure, {}, closure->lambda);
  return std::get<Datum>(value);
}

Atom Base::atom_of(const Value& value) const {
  return std::visit(Overloaded{[&](Datum datum) { return program.atom_of(datum); },
                               [](AnyInteger) { return Atom::any(Type::kInteger); },
                               [](const Closure& closure) {
                                 return Atom::made_at(Type::kProcedure, closure.lambda);
                               }},
                    value);
}

Summary Base::summarize(const Context& context) const {
  if (const auto* state = std::get_if<Eval>(&context)) return {.evaluates = state->expr};
  if (const auto* state = std::get_if<Answer>(&context)) {
    return {.answer = atom_of(state->value),
            .concrete_answer = allocator.is_fresh() ? datum_of(state->value) : Datum()};
  }
  const auto* state = std::get_if<Apply>(&context);
  if (state == nullptr || atom_of(state->function).type != Type::kProcedure)
    return {.fault = std::get_if<Fault>(&context)};
  return {.calls = {{state->call, atom_of(state->function)}},
          .takes_fuel = std::holds_alternative<Closure>(state->function)};
}

Term Base::Viewer::operator()(const Value& value) const {
  return std::visit(Overloaded{[&](Datum datum) { return terms.datum(datum); },
                               [&](AnyInteger) { return terms.atom(Atom::any(Type::kInteger)); },
                               [&](const Closure& closure) {
                                 return terms.make(Head::kClosure, closure.lambda,
                                                   {view(terms, closure.env)});
                               }},
                    value);
}

namespace {

std::vector<Term> view_operand(const Base::Viewer& show, const Operand& operand) {
  const auto* address = std::get_if<Address>(&operand);
  return {address != nullptr ? view(show.terms, *address) : show(std::get<Value>(operand))};
}

Term view_result(const Base::Viewer& show, const Result& result) {
  if (const auto* value = std::get_if<Value>(&result)) return show(*value);
  if (const auto* delayed = std::get_if<Delayed>(&result)) {
    return show.terms.make(Head::kDelayed, types::kAny, {view(show.terms, delayed->address)});
  }
  std::vector<Term> members;
  for (const Value& value : std::get<Values>(result)) members.push_back(show(value));
  return show.terms.make(Head::kChoice, 0, members);
}

}  // namespace

Term Base::Viewer::operator()(const Kont& kont) const {
  const auto frame = [&](Label expr, const Env& env, const std::vector<Term>& operands,
                         const auto& rest) {
    return terms.frame(expr, operands.size(), view(terms, env), operands, view(terms, rest.tail),
                       terms.time(rest.time));
  };
  return std::visit(Overloaded{[&](Halt) { return terms.make(Head::kHalt); },
                               [&](const Arg& k) { return frame(k.call, k.env, {}, k); },
                               [&](const Fun& k) {
                                 return frame(k.call, {}, view_operand(*this, k.function), k);
                               },
                               [&](const IfK& k) { return frame(k.conditional, k.env, {}, k); }},
                    kont);
}

Term Base::Viewer::operator()(const Context& context) const {
  const Viewer& show = *this;
  return std::visit(
      Overloaded{
          [&](const Eval& s) {
            return terms.make(Head::kEval, s.expr,
                              {view(terms, s.env), show(s.kont), terms.time(s.time)});
          },
          [&](const Continue& s) {
            return terms.make(Head::kContinue, 0, {show(s.kont), view_result(show, s.result)});
          },
          [&](const Apply& s) {
            return terms.apply(s.call, show(s.function), view_operand(show, s.argument),
                               show(s.kont), terms.time(s.time));
          },
          [&](const Answer& s) { return terms.make(Head::kAnswer, 0, {show(s.value)}); },
          [&](const Fault& s) { return terms.fault(s.failure); }},
      context);
}

}  // namespace aam::reference::lambda_if
