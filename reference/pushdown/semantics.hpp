// The transition relations of §4.2, §4.3 and §4.5. Each has a file of its own.
#pragma once

#include <cstdint>

#include "aam/reference/pushdown/state.hpp"

namespace aam::reference::pushdown {

class Semantics : public lambda::Base {
 public:
  using Base::Base;
  using Point = pushdown::Point;
  using Tables = pushdown::Tables;

  Point initial() const { return {{{program.root(), {}}, {}, {}}, {}}; }

  static Atom atom_of(const Closure& value) { return atom_of_lambda(value.expr); }
  // A call is noted by the step that makes it, since Figure 16 may have no frame on top before
  // that.
  Summary summarize(const Context& context) const {
    return summary(context.control.expr, context.kont.is_empty());
  }

 protected:
  // The rules that every machine here has, given the continuation as it is after each.
  Moves look_up(const Point& point) const;
  Frame left_frame(const Point& point) const;
  Move to_operator(const Point& point, const Kont& pushed) const;
  static Move to_operand(const Point& point, const Frame& left, const Kont& rest);
  Move beta(const Point& point, const Frame& right, const Kont& rest) const;
};

// CESKt, whose stack is unbounded.
class RealStack : public Semantics {
 public:
  using Semantics::Semantics;
  Moves step(const Point& point, const Tables& tables) const;
};

// CESK*tΞ: Figure 13.
class CeskStarTXi : public Semantics {
 public:
  using Semantics::Semantics;
  Moves step(const Point& point, const Tables& tables) const;
};

// CESIK*Ξ: Figure 16.
class CesikStarXi : public Semantics {
 public:
  using Semantics::Semantics;
  Moves step(const Point& point, const Tables& tables) const;

  struct Popped {
    std::set<std::pair<Frame, Kont>> tops;
    std::set<Entry> passed;  // the contexts that were looked through
    bool reaches_halt = false;
  };
  static Popped pop(const Kont& kont, const Tables& tables);
};

// The pushes and the pops of one round have not seen each other. These are the returns they miss.
Moves meetings(const Tables& additions);

// Figure 22.
class MemoizingCeskStarTXi : public CeskStarTXi {
 public:
  using CeskStarTXi::CeskStarTXi;
  Moves step(const Point& point, const Tables& tables) const;
  static Moves rendezvous(const Tables& additions) { return meetings(additions); }
};

// Figure 16 with the memoizing pop of the appendix.
class MemoizingPop : public CesikStarXi {
 public:
  using CesikStarXi::CesikStarXi;
  Moves step(const Point& point, const Tables& tables) const;
  static Moves rendezvous(const Tables& additions) { return meetings(additions); }
};

// §4.3.2: grant, frame and test, added to RealStack or CeskStarTXi.
template <typename Machine>
class WithMarks : public Machine {
 public:
  using Machine::Machine;
  Moves step(const Point& point, const Tables& tables) const;
};

// OK on a real stack, and its abstraction.
bool ok(Permissions wanted, const Kont& stack);
std::set<bool> ok(const Tables& tables, Permissions wanted, const Kont& kont);

// §4.3.1: collection after every step of RealStack or CeskStarTXi. For a real stack the two are
// one.
enum class Collection : std::uint8_t { kExact, kInexact };

template <typename Machine, Collection How>
class WithCollection : public Machine {
 public:
  using Machine::Machine;
  Moves step(const Point& point, const Tables& tables) const;
};

// KLL on a real stack, and its abstraction.
Addresses live_in(const lambda::Base& machine, const Kont& stack);
std::set<Addresses> live_in(const lambda::Base& machine, const Tables& tables, const Kont& kont);

// The real stacks of at most `depth` frames that a continuation stands for, and whether that is
// all.
struct Unrolled {
  std::set<Kont> stacks;
  bool is_all = true;
};
Unrolled unroll(const Tables& tables, const Kont& kont, std::size_t depth, Budget& budget);

}  // namespace aam::reference::pushdown
