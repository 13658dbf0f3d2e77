// §4.4.2 and Figure 20: shift and reset with continuation stores.
//
// A context holds a store, so a continuation that goes into the store has that part of its context
// replaced by an address, and χ says which stores the address stands for.
#pragma once

#include <compare>
#include <map>
#include <optional>
#include <set>
#include <variant>
#include <vector>

#include "aam/reference/lambda/closures.hpp"

namespace aam::reference::pushdown::delimited {

using lambda::Closure;
using lambda::Side;

// ⟨e, ρ, a⟩
struct Approximate {
  Closure closure;
  Time time;
  Address stores;
  auto operator<=>(const Approximate&) const = default;
};

template <typename Held>
struct FrameOf {
  Side side;
  Label call;
  Held held;
  Time time;
  auto operator<=>(const FrameOf&) const = default;
};

// κ̃, with the shift that made it. Its frame never holds another, or values would nest without
// bound; see docs/errata.md.
struct Captured {
  Label site;
  std::optional<FrameOf<Closure>> frame;
  std::optional<Approximate> tail;
  auto operator<=>(const Captured&) const = default;
};

// An expression to evaluate, or a value.
using Control = std::variant<Closure, Captured>;
using Frame = FrameOf<Control>;
using Store = reference::Store<Control, NoStore>;
using Closures = std::map<Address, std::set<Store>>;  // χ

// ⟨e, ρ, σ, χ⟩
struct Exact {
  Closure closure;
  Time time;
  Store store;
  Closures closures;
  auto operator<=>(const Exact&) const = default;
};
using Entry = std::variant<Exact, Approximate>;

// ε, φ:τ or τ
struct Kont {
  std::optional<Frame> frame = {};
  std::optional<Entry> tail = {};
  auto operator<=>(const Kont&) const = default;
};

// γ: ⟨e, ρ, σ, χ⟩ for a reset, and ⟨κ̃, v, σ, χ⟩ for the call of a continuation.
struct Prompt {
  Control control;
  std::optional<Control> argument;
  Time time;
  Store store;
  Closures closures;
  auto operator<=>(const Prompt&) const = default;
};
using Meta = std::optional<Prompt>;

struct Context {
  Control control;
  Kont kont;
  Meta meta;
  Time time;
  Closures closures;
  auto operator<=>(const Context&) const = default;
};
using Point = StateOf<Context, Store>;

struct Tables {
  std::map<Exact, std::set<Kont>> konts;                    // Ξκ
  std::map<Prompt, std::set<std::pair<Kont, Meta>>> metas;  // ΞC

  // Returns whether anything was new.
  bool join(const Tables& more);
};

struct Move : TransitionTo<Point> {
  Tables additions = {};
};
using Moves = std::vector<Move>;

class Semantics : public lambda::Base {
 public:
  using Base::Base;
  using Point = delimited::Point;
  using Tables = delimited::Tables;

  Point initial() const { return {{Closure{program.root(), {}}, {}, {}, {}, {}}, {}}; }
  Moves step(const Point& point, const Tables& tables) const;

  static Atom atom_of(const Control& value);
  Summary summarize(const Context& context) const;

 private:
  Moves eval(const Closure& closure, const Point& point) const;
  Move capture(const Shift& shift, const Closure& closure, Point point) const;
  Move apply(const Frame& frame, const Kont& rest, Point point) const;
};

// I(τ, χ): the exact contexts that a context may be.
std::set<Exact> interpret(const Entry& entry, const Closures& closures, const Tables& tables);
// κ̃ as a continuation.
Kont kont_of(const Captured& captured);

}  // namespace aam::reference::pushdown::delimited
