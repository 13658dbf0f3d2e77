// What `eval` (R7RS §6.12) needs of C++: to expand a datum. The prelude interprets the result, so
// every machine runs it by its own rules. No analysis can, since it must see all of a program's
// code.
#include <fmt/format.h>
#include <algorithm>
#include <map>
#include <set>

#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/primitives/rows.hpp"
#include "aam/reference/shared/syntax/text/printer.hpp"
#include "aam/reference/shared/syntax/text/reader.hpp"
#include "aam/reference/shared/syntax/watched_parse.hpp"

namespace aam {
namespace {

using namespace types;

// By name: the `load` and the cells of each library of the program. See libraries_for_eval.
using RunningLibraries = std::map<std::string, std::vector<Datum>>;

// Core expressions as data. A variable is a number, or a symbol if it is defined at the top level.
class CoreData {
 public:
  CoreData(const Evaluated& code, const RunningLibraries& running, ConcreteCall& call)
      : program_(code.program), call_(call) {
    const auto* top = program_[program_.root()].as<Letrec>();
    if (top != nullptr && !program_[program_.root()].visible)
      globals_.insert(top->variables.begin(), top->variables.end());
    for (const auto& [name, variables] : code.libraries) {
      for (const VariableId variable : variables) globals_.erase(variable);
      const auto cells = running.find(name);
      if (cells == running.end()) continue;
      if (cells->second.size() != variables.size())
        refuse(name + ", which has changed since the program was read");
      for (std::size_t i = 0; i < variables.size(); ++i) cells_[variables[i]] = cells->second[i];
    }
  }

  Datum of(Label label) {
    return std::visit(
        Overloaded{
            [&](const Literal& e) { return form("quote", {constant(e.value)}); },
            [&](const Reference& e) {
              return cells_.contains(e.variable) ? use_cell(e.variable)
                                                 : form("variable", {name(e.variable)});
            },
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
              if (cells_.contains(e.variable))
                return use_cell(e.variable,
                                call_.heap().cons(of(e.value), Datum::null(), call_.site));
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
  Datum use_cell(VariableId variable, Datum operands = Datum::null()) const {
    return form("call",
                {call_.heap().cons(form("quote", {cells_.at(variable)}), operands, call_.site)});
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
  std::map<VariableId, Datum> cells_;
};

// The program's libraries are expanded again, for their macros, but they are not run again.
Evaluated parse_beside(Datum program, const std::string& text, RunningLibraries& running) {
  const std::vector<Datum> parts = elements_of(program);
  if (parts.size() < 3) wrong_type("what the linker says of the program", program);
  Source source{display(parts[0]), display(parts[2]) + text};
  for (const Datum folder : elements_of(parts[1]))
    source.library_path.emplace_back(display(folder));
  source.library_path.emplace_back(".");
  std::set<std::string> names;
  for (const Datum library : std::span(parts).subspan(3)) {
    if (!library.is_pair()) wrong_type("a library", library);
    running[*names.insert(display(library.car())).first] = elements_of(library.cdr());
  }
  return parse_for_eval(std::move(source), std::move(names));
}

// Takes the datum, the import sets of its environment, the names that are defined there, and the
// value of libraries_for_eval. With no import sets, macros stay defined.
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
    RunningLibraries running;
    const auto code =
        std::make_shared<const Evaluated>(parse_beside(call[3], before + text, running));
    call.world.evaluated.push_back(code);
    if (is_interactive && text.starts_with("(define-syntax ")) call.world.evaluated_macros += text;
    Datum core;
    with_deep_stack([&] { core = CoreData(*code, running, call).of(code->program.root()); });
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
    observing({"%expand", takes(kAny, kList, kList, kList), expand, cannot_see}),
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
