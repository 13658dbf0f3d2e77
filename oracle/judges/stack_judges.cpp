#include "aam/oracle/judges/stack_judges.hpp"

#include <fmt/core.h>

#include "aam/oracle/judges/solved_pushdown.hpp"

namespace aam::oracle {
namespace {

using namespace reference::pushdown;

Point with_stack(Point point, const Kont& stack) {
  point.context.kont = stack;
  return point;
}

void check_steps_are_matched(SolvedPushdown& solved, const Reached& real,
                             BoundedVerdict& findings) {
  using Step = std::tuple<Point, Rule, Point>;
  std::map<Step, std::vector<std::pair<Kont, Kont>>> konts_with;
  for (const auto& [from, rule, to] : solved.edges) {
    konts_with[{with_stack(from, {}), rule, with_stack(to, {})}].emplace_back(from.context.kont,
                                                                              to.context.kont);
  }
  for (const Point& point : real.points) {
    for (const Move& move : solved.step_real(point)) {
      const auto stands_for_it = [&](const std::pair<Kont, Kont>& konts) {
        return solved.stands_for(konts.first, point.context.kont) &&
               solved.stands_for(konts.second, move.next.context.kont);
      };
      const Step step{with_stack(point, {}), move.rule, with_stack(move.next, {})};
      findings.expect(std::ranges::any_of(konts_with[step], stands_for_it), true, [&] {
        return fmt::format(
            "a real stack steps from {} by the rule {} to {}, which no step unrolls to",
            solved.text(point), name_of(move.rule), solved.text(move.next));
      });
    }
  }
}

void check_soundness(SolvedPushdown& solved, const Reached& real, BoundedVerdict& findings) {
  findings.searched(real.is_all, solved.real_depth);
  std::map<Point, std::vector<Kont>> konts_with;
  for (const Point& point : solved.points)
    konts_with[with_stack(point, {})].push_back(point.context.kont);
  for (const Point& point : real.points) {
    const auto stands_for_it = [&](const Kont& kont) {
      return solved.stands_for(kont, point.context.kont);
    };
    findings.expect(std::ranges::any_of(konts_with[with_stack(point, {})], stands_for_it), true,
                    [&] {
                      return fmt::format("a real stack reaches {}, which no state unrolls to",
                                         solved.text(point));
                    });
  }
  // Memoization is there to leave steps out.
  if (!solved.memoizes) check_steps_are_matched(solved, real, findings);
}

// It is some unrolling that takes the step, not each; see docs/errata.md.
void check_local_completeness(SolvedPushdown& solved, BoundedVerdict& findings) {
  for (const auto& edge : solved.edges) {
    const Point& from = std::get<0>(edge);
    const Rule rule = std::get<1>(edge);
    const Point& to = std::get<2>(edge);
    if (rule == Rule::kRecall || rule == Rule::kReturn) continue;
    const auto takes_the_step = [&](const Kont& stack) {
      return std::ranges::any_of(solved.step_real(with_stack(from, stack)), [&](const Move& move) {
        return with_stack(move.next, to.context.kont) == to &&
               solved.stands_for(to.context.kont, move.next.context.kont);
      });
    };
    Unrolled unrolled = solved.unrolled(from.context.kont, solved.unrolled_depth);
    if (std::ranges::any_of(unrolled.stacks, takes_the_step)) continue;
    unrolled = solved.unrolled(from.context.kont, solved.real_depth);
    findings.expect(std::ranges::any_of(unrolled.stacks, takes_the_step), unrolled.is_all, [&] {
      return fmt::format("{} steps by the rule {} to {}, as no unrolling of it does",
                         solved.text(from), name_of(rule), solved.text(to));
    });
  }
}

}  // namespace

Judge tail_is_irrelevant(const std::string& real) {
  const bool must_touch_the_same = real.ends_with("-gc");
  return on_solved_pushdown(
      real,
      [=](SolvedPushdown& solved, BoundedVerdict& findings) {
        Kont other;
        const Reached reached = solved.reach(solved.base().initial());
        findings.searched(reached.is_all, solved.real_depth);
        for (const Point& point : reached.points) {
          const auto& frames = point.context.kont.frames;
          if (frames.empty()) continue;
          // The tail is all under the top frame. It is replaced by another stack, or by itself
          // twice over.
          const Kont tail = point.context.kont.popped();
          Kont replacement = must_touch_the_same ? tail : std::exchange(other, point.context.kont);
          if (must_touch_the_same)
            replacement.frames.insert(replacement.frames.begin(), tail.frames.rbegin(),
                                      tail.frames.rend());
          std::set<Point> expected;
          for (Move move : solved.step_real(point)) {
            auto& after = move.next.context.kont.frames;
            after.erase(after.begin(), after.begin() + std::ssize(tail.frames));
            after.insert(after.begin(), replacement.frames.begin(), replacement.frames.end());
            expected.insert(move.next);
          }
          std::set<Point> found;
          for (const Move& move :
               solved.step_real(with_stack(point, replacement.pushed(frames.back()))))
            found.insert(move.next);
          findings.expect(found == expected, true, [&] {
            return fmt::format("the step from {} depends on the tail of its stack",
                               solved.text(point));
          });
        }
      },
      Stack::kReal);
}

Judge sound_and_locally_complete(const std::string& machine) {
  return on_solved_pushdown(machine, [](SolvedPushdown& solved, BoundedVerdict& findings) {
    check_soundness(solved, solved.reach(solved.base().initial()), findings);
    check_local_completeness(solved, findings);
  });
}

Judge sound_with_more_garbage(const std::string& machine) {
  return on_solved_pushdown(machine, [](SolvedPushdown& solved, BoundedVerdict& findings) {
    const Reached real = solved.reach(solved.base().initial());
    findings.searched(real.is_all, solved.real_depth);
    std::map<std::pair<Closure, reference::Time>, std::vector<Point>> points_with;
    for (const Point& point : solved.points)
      points_with[{point.context.control, point.context.time}].push_back(point);
    for (const Point& point : real.points) {
      const auto covers_it = [&](const Point& other) {
        Store both = other.store;
        both.join(point.store);
        return both == other.store && solved.stands_for(other.context.kont, point.context.kont);
      };
      const auto& candidates = points_with[{point.context.control, point.context.time}];
      findings.expect(std::ranges::any_of(candidates, covers_it), true, [&] {
        return fmt::format(
            "a real stack reaches {}, which no state with as large a store unrolls to",
            solved.text(point));
      });
    }
  });
}

Judge reifies_exactly(const std::string& machine) {
  return on_solved_pushdown(machine, [](SolvedPushdown& solved, BoundedVerdict& findings) {
    const Reached real = solved.reach(solved.base().initial());
    check_soundness(solved, real, findings);
    check_local_completeness(solved, findings);
    for (const Point& point : solved.points) {
      const Unrolled unrolled = solved.unrolled(point.context.kont, solved.unrolled_depth);
      findings.searched(unrolled.is_all, solved.unrolled_depth);
      for (const Kont& stack : unrolled.stacks) {
        findings.expect(real.points.contains(with_stack(point, stack)), real.is_all, [&] {
          return fmt::format("{} unrolls to a state that no real stack reaches",
                             solved.text(point));
        });
      }
    }
  });
}

Judge tables_hold_their_invariants(const std::string& machine) {
  return on_solved_pushdown(machine, [](SolvedPushdown& solved, BoundedVerdict& findings) {
    std::map<std::optional<Entry>, Reached> runs;
    const auto expect_path = [&](const std::optional<Entry>& base, const Point& end,
                                 std::string_view table) {
      const Point start =
          base ? Point{{base->closure, {}, base->time}, base->store} : solved.base().initial();
      if (!runs.contains(base)) runs[base] = solved.reach(start);
      findings.expect(runs[base].points.contains(end), runs[base].is_all, [&] {
        return fmt::format("{} says that {} leads to {}, and it does not", table,
                           solved.text(start), solved.text(end));
      });
    };
    for (const Point& point : solved.points) {
      const Kont& kont = point.context.kont;
      expect_path(kont.tail, with_stack(point, {kont.frames}), "a state");
    }
    for (const auto& [entry, konts] : solved.tables.konts) {
      for (const Kont& kont : konts)
        expect_path(kont.tail, {{entry.closure, {kont.frames}, entry.time}, entry.store}, "Ξ");
    }
    for (const auto& [entry, results] : solved.tables.results) {
      for (const Result& result : results) expect_path(entry, result.plugged_into({}), "M");
    }
  });
}

}  // namespace aam::oracle
