// The components of the λIF machines: Figure 5, and what §3.3.3 and §3.4.3 add to it.
#pragma once

#include <compare>
#include <set>
#include <variant>
#include <vector>

#include "aam/reference/support/store.hpp"
#include "aam/reference/support/transition.hpp"

namespace aam::reference::lambda_if {

// Z, which stands for every integer.
struct AnyInteger {
  auto operator<=>(const AnyInteger&) const = default;
};

struct Closure {
  Label lambda;
  Env env;
  auto operator<=>(const Closure&) const = default;
};

// A Datum is an integer, a boolean or an operation.
using Value = std::variant<Datum, AnyInteger, Closure>;
using Values = std::set<Value>;

// addr(a): a choice among the values at an address, not yet made.
struct Delayed {
  Address address;
  auto operator<=>(const Delayed&) const = default;
};

// What is returned to a continuation. Only the lazy machines delay; option 2 returns the set.
using Result = std::variant<Value, Delayed, Values>;

// A value in Figure 6, and the address of some from §3.3.3 on.
using Operand = std::variant<Value, Address>;

// A frame finds its expressions under its label.
struct Halt {
  auto operator<=>(const Halt&) const = default;
};
struct Arg {
  Label call;
  Env env;
  Address tail;
  Time time;
  auto operator<=>(const Arg&) const = default;
};
struct Fun {
  Label call;
  Operand function;
  Address tail;
  Time time;
  auto operator<=>(const Fun&) const = default;
};
struct IfK {
  Label conditional;
  Env env;
  Address tail;
  Time time;
  auto operator<=>(const IfK&) const = default;
};
using Kont = std::variant<Halt, Arg, Fun, IfK>;
using Store = reference::Store<Value, Kont>;

struct Eval {
  Label expr;
  Env env;
  Kont kont;
  Time time;
  auto operator<=>(const Eval&) const = default;
};
struct Continue {
  Kont kont;
  Result result;
  auto operator<=>(const Continue&) const = default;
};
struct Apply {
  Label call;
  Value function;
  Operand argument;
  Kont kont;
  Time time;
  auto operator<=>(const Apply&) const = default;
};
struct Answer {
  Value value;
  auto operator<=>(const Answer&) const = default;
};
using Context = std::variant<Eval, Continue, Apply, Answer, Fault>;

using State = StateOf<Context, Store>;
using Transition = TransitionTo<State>;
using Transitions = std::vector<Transition>;

// force(σ, v) of §3.4.3.
Values force(const auto& store, const Result& result) {
  if (const auto* delayed = std::get_if<Delayed>(&result)) return store.values_at(delayed->address);
  if (const auto* value = std::get_if<Value>(&result)) return {*value};
  return std::get<Values>(result);
}

// ap(u, a, κ) for each u ∈ σ(a_f) and κ ∈ σ(a_κ), from a frame fun(a_f, a_κ).
std::vector<Apply> calls(const Fun& fun, const Address& argument, const auto& store) {
  std::vector<Apply> all;
  for (const Kont& rest : store.konts_at(fun.tail)) {
    for (const Value& function : store.values_at(std::get<Address>(fun.function))) {
      all.push_back({fun.call, function, argument, rest, fun.time});
    }
  }
  return all;
}

inline bool is_call_frame(const Kont& kont) {
  return std::holds_alternative<Arg>(kont) || std::holds_alternative<Fun>(kont);
}

// As in Scheme, a test is true unless it is ff.
inline bool is_false(const Value& value) { return value == Value(Datum::boolean(false)); }

}  // namespace aam::reference::lambda_if
