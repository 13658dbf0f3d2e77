// A solved pushdown machine, beside the machine with a real stack that it abstracts.
#pragma once

#include <functional>
#include <limits>
#include <set>
#include <string>
#include <tuple>

#include "aam/oracle/judges/judges.hpp"
#include "aam/oracle/tracing/tracer.hpp"
#include "aam/reference/pushdown/semantics.hpp"

namespace aam::oracle {

inline constexpr std::size_t kAnyDepth = std::numeric_limits<std::size_t>::max();

struct Reached {
  std::set<reference::pushdown::Point> points;
  bool is_all = true;
};

// How a machine keeps its stack. One with a real stack is not solved, and has only `step_real`.
enum class Stack : std::uint8_t { kReal, kInTables };

class SolvedPushdown {
 public:
  using Point = reference::pushdown::Point;
  using Kont = reference::pushdown::Kont;
  using Setup = void (SolvedPushdown::*)();

  // Throws std::invalid_argument unless the machine is a reference one with such a stack.
  static Setup setup_for(const std::string& machine, Stack stack);
  SolvedPushdown(Session& session, const Allocator& allocator, const Machine& machine, Setup setup);

  const std::size_t unrolled_depth;
  const std::size_t real_depth;
  const bool memoizes;
  std::function<reference::pushdown::Moves(const Point&)> step_real;
  std::set<Point> points;
  std::set<std::tuple<Point, Rule, Point>> edges;
  reference::pushdown::Tables tables;

  const reference::pushdown::Semantics& base() const { return base_; }
  reference::pushdown::Unrolled unrolled(const Kont& kont, std::size_t depth) {
    return unroll(tables, kont, depth, session_.budget);
  }
  // With a real stack.
  Reached reach(const Point& start);
  // stack ∈ unroll(kont), however deep.
  bool stands_for(const Kont& kont, Kont stack, std::set<reference::pushdown::Entry> passed = {});
  std::string text(const Point& point);

 private:
  template <typename WithRealStack>
  void use();
  template <typename Abstract, typename WithRealStack>
  void solve_as();

  Session& session_;
  const Allocator& allocator_;
  const Machine& machine_;
  Host host_;
  World world_{host_, 0};
  reference::pushdown::Semantics base_{session_.subject.program, allocator_, world_};
};

// Keeps the first failure, or else the first thing that a bound left undecided.
class BoundedVerdict {
 public:
  void expect(bool holds, bool is_decisive, const std::function<std::string()>& witness);
  // A claim about every stack has been put to those of up to `depth` frames, which may be all.
  void searched(bool is_all, std::size_t depth);

  Verdict verdict() const;

 private:
  Verdict so_far_ = Verdict::skipped("no state of this program has what the claim is about");
  std::size_t holds_to_ = kAnyDepth;
};

Judge on_solved_pushdown(const std::string& machine,
                         const std::function<void(SolvedPushdown&, BoundedVerdict&)>& examine,
                         Stack stack = Stack::kInTables);

}  // namespace aam::oracle
