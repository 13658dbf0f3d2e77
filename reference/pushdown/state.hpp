// The components of the machines of §4.2, §4.3 and §4.5.
#pragma once

#include <compare>
#include <map>
#include <optional>
#include <set>
#include <vector>

#include "aam/reference/lambda/closures.hpp"
#include "aam/reference/pushdown/tables.hpp"

namespace aam::reference::pushdown {

using lambda::Addresses;
using lambda::Closure;
using lambda::Side;
using Store = reference::Store<Closure, NoStore>;

// A permission map, as m⁻¹(Grant) and m⁻¹(Deny). Only the CM machine sets one.
struct Marks {
  Permissions granted = 0;
  Permissions denied = 0;
  auto operator<=>(const Marks&) const = default;
};

// appL(e, ρ) or appR(v, ρ). As in Figure 6, a frame restores the time at which it was pushed.
struct Frame {
  Side side;
  Label call;
  Closure closure;
  Time time;
  Marks marks = {};
  auto operator<=>(const Frame&) const = default;
};

// τ: in Figure 13 an application with its environment, and in Figure 16 a function with its
// argument.
struct Entry {
  Closure closure;
  std::optional<Closure> argument;
  Store store;
  Time time;
  auto operator<=>(const Entry&) const = default;
};

// Some frames, the top one last, on ε or on a context. A real stack has no context, Figure 13 has
// exactly one frame on each, and Figure 16 has the local continuation ι.
struct Kont {
  std::vector<Frame> frames = {};
  std::optional<Entry> tail = {};
  Marks bottom = {};  // of ε

  Marks& top_marks() { return frames.empty() ? bottom : frames.back().marks; }
  Kont pushed(const Frame& frame) const {
    Kont longer = *this;
    longer.frames.push_back(frame);
    return longer;
  }
  Kont popped() const {
    Kont shorter = *this;
    shorter.frames.pop_back();
    return shorter;
  }
  bool is_empty() const { return frames.empty() && !tail; }
  auto operator<=>(const Kont&) const = default;
};

struct Context {
  Closure control;
  Kont kont;
  Time time;
  auto operator<=>(const Context&) const = default;
};

// A state, less Ξ and M.
using Point = StateOf<Context, Store>;

// What a memoized computation came to.
struct Result {
  Closure control;
  Store store;
  Time time;

  Point plugged_into(const Kont& kont) const { return {{control, kont, time}, store}; }
  auto operator<=>(const Result&) const = default;
};

struct Tables {
  std::map<Entry, std::set<Kont>> konts;      // Ξ
  std::map<Entry, std::set<Result>> results;  // M

  const std::set<Kont>& konts_at(const Entry& entry) const { return at(konts, entry); }
  // Returns whether anything was new.
  bool join(const Tables& more) {
    const bool grew = join_into(konts, more.konts);
    return join_into(results, more.results) || grew;
  }
};

// A step, with what it joins into Ξ and M.
struct Move : TransitionTo<Point> {
  Tables additions = {};
};
using Moves = std::vector<Move>;

}  // namespace aam::reference::pushdown
