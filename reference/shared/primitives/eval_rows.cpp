// What `eval` (R7RS §6.12) needs of C++: to expand a datum. The prelude interprets the result, so
// every machine runs it by its own rules. No analysis can, since it must see all of a program's
// code.
#include <fmt/format.h>
#include <algorithm>
#include <set>

#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/primitives/rows.hpp"
#include "aam/reference/shared/syntax/parse.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"

namespace aam {
namespace {

using namespace types;

// Core expressions as data. A variable is a number, or a symbol if it is defined at the top level.
class CoreData {
 public:
  CoreData(const Program& program, ConcreteCall& call) : program_(program), call_(call) {
    const auto* top = program[program.root()].as<Letrec>();
    if (top != nullptr && !program[program.root()].visible)
      globals_.insert(top->variables.begin(), top->variables.end());
  }

  Datum of(Label label) {
    return std::visit(
        Overloaded{
            [&](const Literal& e) { return form("quote", {constant(e.value)}); },
            [&](const Reference& e) { return form("variable", {name(e.variable)}); },
            [&](const Unbound& e) { return form("variable", {Datum::symbol(e.name)}); },
            [&](const Lambda& e) { return form("lambda", {each(e.clauses, &CoreData::clause)}); },
            [&](const Call& e) { return form("call", {each(e.parts, &CoreData::of)}); },
            [&](const If& e) {
              return form("if", {of(e.test), of(e.consequent), of(e.alternative)});
            },
            [&](const Let& e) {
              return form("let", {name(e.variable), of(e.value), of(e.body)});
            },
            [&](const Letrec& e) {
              return form("letrec", {each(e.variables, &CoreData::name), of(e.body)});
            },
            [&](const Assign& e) {
              const auto* given = program_[e.value].as<Literal>();
              if (given != nullptr && given->value == Datum::symbol("%defined"))
                return form("quote", {Datum()});
              return form("set!", {name(e.variable), of(e.value)});
            },
            [&](const Sequence& e) { return form("begin", {each(e.steps, &CoreData::of)}); },
            [&](const Handle& e) {
              return form("handle",
                          {e.handler ? of(*e.handler) : form("quote", {Datum::boolean(false)}),
                           of(e.body)});
            },
            [&](const CurrentHandler& /*e*/) { return form("handler", {}); },
            [](const auto& /*e*/) -> Datum { refuse("marks, shift and reset"); }},
        program_[label].form);
  }

 private:
  [[noreturn]] static void refuse(const std::string& what) {
    throw SchemeError(ErrorKind::kUnsupported, "eval does not support " + what);
  }

  Datum form(const char* head, std::initializer_list<Datum> parts) const {
    return call_.heap().cons(Datum::symbol(head), call_.heap().list(parts, call_.site), call_.site);
  }
  template <typename Item, typename Convert>
  Datum each(const std::vector<Item>& items, Convert convert) {
    std::vector<Datum> all;
    for (const Item& item : items) all.push_back((this->*convert)(item));
    return call_.heap().list(all, call_.site);
  }
  Datum name(VariableId id) {
    const Variable& variable = program_.variables()[id];
    return globals_.contains(id) && variable.visible ? Datum::symbol(variable.name)
                                                     : Datum::fixnum(id);
  }
  Datum clause(const Clause& one) {
    return form("clause", {each(one.parameters, &CoreData::name), Datum::boolean(one.has_rest),
                           of(one.body)});
  }
  // A datum says which expression of the running program made it.
  Datum constant(Datum value) const {
    if (value.is_primitive() && value.as_primitive().id >= primitives().size())
      refuse("define-record-type");
    if (!contains(kObject, value.type())) return value;
    SyntaxPool pool;
    return to_datum(*Reader(write(value), pool, call_.heap()).read(), call_.heap(), call_.site);
  }

  const Program& program_;
  ConcreteCall& call_;
  std::set<VariableId> globals_;
};

// Takes the datum, the import sets of its environment, and the names that are defined there. With
// no import sets, macros stay defined.
Datum expand(ConcreteCall& call) {
  constexpr unsigned kWorkOfAProgram = 20'000;
  LengthyWork::spend(kWorkOfAProgram);
  const std::string text = write(call[0]) + '\n';
  const bool is_interactive = call[1].is_null();
  std::string before =
      is_interactive ? call.world.evaluated_macros : "(import . " + write(call[1]) + ")";
  // The promise may come from other code, so `force` has to be ready for any kind.
  if (text.find("force") != std::string::npos) before += "(lambda () (delay-force 0))";
  for (const Datum name : elements_of(call[2]))
    before += fmt::format("(define {} '|%defined|)", write(name));
  try {
    const auto program = std::make_shared<const Program>(parse({"", before + text}, false));
    call.world.evaluated.push_back(program);
    if (is_interactive && text.starts_with("(define-syntax ")) call.world.evaluated_macros += text;
    Datum core;
    with_deep_stack([&] { core = CoreData(*program, call).of(program->root()); });
    return core;
  } catch (const InputError& error) {
    throw SchemeError(ErrorKind::kWrongType, "eval: " + error.cause);
  }
}

void cannot_see(AbstractCall& call) {
  std::set<std::string> places;
  for (Label label = 0; label < call.program.size(); ++label) {
    const auto* literal = call.program[label].as<Literal>();
    if (literal != nullptr && literal->value == Datum::of(*call.self))
      places.insert(to_string(call.program[label].position));
  }
  throw LimitReached(fmt::format("it may reach eval or load, whose code it cannot see, at {}",
                                 fmt::join(places, " or ")));
}

constexpr Primitive kEvalRows[] = {
    observing({"%expand", takes(kAny, kList, kList), expand, cannot_see}),
    // A quoted datum that has labels.
    {"%read-datum", takes(kString),
     [](ConcreteCall& c) {
       SyntaxPool pool;
       return to_datum(*Reader(display(c[0]), pool, c.heap()).read(), c.heap(), c.site);
     },
     [](AbstractCall& c) { give_any_datum(c, kBytevector); }},
    // What prelude/contracts.scm asks of the monitor. No analysis sees such a program.
    {"%monitor", takes().rest(kAny),
     [](ConcreteCall& c) { return c.world.host().monitor ? c.world.host().monitor(c) : Datum(); },
     yields<kVoid>},
};

}  // namespace

Rows eval_rows() { return kEvalRows; }

}  // namespace aam
