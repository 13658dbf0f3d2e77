// The components of the Scheme machine: those of Figure 5 and Appendix 9.1, extended.
#pragma once

#include <compare>
#include <optional>
#include <set>
#include <variant>
#include <vector>

#include "aam/reference/shared/primitives/abstract_call.hpp"
#include "aam/reference/support/store.hpp"
#include "aam/reference/support/transition.hpp"

namespace aam::reference::scheme {

// In a concrete run `identity` is what eq? compares (R5RS §4.1.4).
struct Closure {
  Label lambda;
  Env env;
  Datum identity = {};
  auto operator<=>(const Closure&) const = default;
};

struct Continuation {
  Label site;
  Address konts;
  Datum identity = {};
  auto operator<=>(const Continuation&) const = default;
};

// An abstract pair, vector, record or promise.
struct Object {
  Label site;
  Shape shape;
  std::vector<Address> fields;
  auto operator<=>(const Object&) const = default;
};

// Data and primitives belong to Δ: a Datum if it is concrete, otherwise an Atom or an Object.
using Value = std::variant<Datum, Atom, Object, Closure, Continuation>;
using Values = std::set<Value>;

// What a call passes to its callee, and a frame restores. Keeping the denied permissions here gives
// the answers that crawling the marks of §4.3.2 would.
struct Moment {
  Time time;
  Permissions denied = 0;
  std::optional<Address> handler = {};
  auto operator<=>(const Moment&) const = default;
};

// `expr` waits for the value of its part number `index`. For a call of one argument, index 0 is the
// frame arg and index 1 is fun; for a conditional this is ifk.
struct Frame {
  Label expr;
  std::size_t index;
  Env env;
  std::vector<Address> operands;  // of the parts of a call that have their values
  Address tail;
  Moment now;
  auto operator<=>(const Frame&) const = default;
};

// No frame is halt.
using Kont = std::optional<Frame>;
using Store = reference::Store<Value, Kont>;

struct Eval {
  Label expr;
  Env env;
  Kont kont;
  Moment now;
  auto operator<=>(const Eval&) const = default;
};

struct Continue {
  Kont kont;
  Value value;
  auto operator<=>(const Continue&) const = default;
};

struct Apply {
  Label site;
  Value callee;
  std::vector<Address> arguments;
  Kont kont;
  Moment now;
  bool is_direct = true;  // the callee is the value of the operator at `site`
  bool repeats = false;   // see AbstractCall
  auto operator<=>(const Apply&) const = default;
};

struct Answer {
  Value value;
  auto operator<=>(const Answer&) const = default;
};

struct Context : std::variant<Eval, Continue, Apply, Answer, Fault> {
  using variant::variant;
  // Where the continuation of the innermost reset is stored, if there is one.
  std::optional<Address> meta;
  auto operator<=>(const Context&) const = default;
};

using State = StateOf<Context, Store>;

inline Atom atom_of(const Program& program, const Value& value) {
  return std::visit(
      Overloaded{
          [&](Datum datum) { return program.atom_of(datum); }, [](Atom atom) { return atom; },
          [](const Object& object) { return Atom::made_at(object.shape.type, object.site); },
          [](const Closure& closure) { return Atom::made_at(Type::kProcedure, closure.lambda); },
          [](const Continuation& jump) { return Atom::made_at(Type::kProcedure, jump.site); }},
      value);
}

}  // namespace aam::reference::scheme
