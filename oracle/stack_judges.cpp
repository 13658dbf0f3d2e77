#include "aam/oracle/stack_judges.hpp"

#include <fmt/core.h>

#include <deque>
#include <limits>

#include "aam/oracle/render.hpp"
#include "aam/oracle/walk.hpp"
#include "aam/reference/lambda/cesk_star.hpp"
#include "aam/reference/pushdown/fixed_point.hpp"
#include "aam/reference/pushdown/terminal.hpp"
#include "aam/reference/pushdown/views.hpp"

namespace aam::oracle {
namespace {

using namespace reference::pushdown;
using Real = std::function<Moves(const Point&)>;

// Real stacks are explored deeper than contexts are unrolled, since the way to a shallow state may
// lead through deep ones.
constexpr std::size_t kUnrolledDepth = 6;
constexpr std::size_t kRealDepth = 12;
constexpr std::size_t kAnyDepth = std::numeric_limits<std::size_t>::max();

Point with_stack(Point point, const Kont& stack) {
  point.context.kont = stack;
  return point;
}

struct Reached {
  std::set<Point> points;
  bool is_all = true;
};

// A solved machine, beside the machine with a real stack that it abstracts.
class Study {
 public:
  Study(Session& session, const Allocator& allocator, const std::string& name)
      : unrolled_depth(allocator.is_fresh() ? kAnyDepth : kUnrolledDepth),
        real_depth(allocator.is_fresh() ? kAnyDepth : kRealDepth),
        memoizes(name.ends_with("-memo")),
        session_(session),
        allocator_(allocator),
        machine_(machine_named(name)) {
    using Exact = WithCollection<RealStack, Collection::kExact>;
    if (name == "ref-cesk-t") use<RealStack>();
    if (name == "ref-cesk-t-gc") use<Exact>();
    if (name == "ref-cesk-xi") solve_as<Figure13, RealStack>();
    if (name == "ref-cesk-xi-gc") solve_as<WithCollection<Figure13, Collection::kExact>, Exact>();
    if (name == "ref-cesk-xi-inexact-gc")
      solve_as<WithCollection<Figure13, Collection::kInexact>, Exact>();
    if (name == "ref-cesk-xi-memo") solve_as<Figure22, RealStack>();
    if (name == "ref-cesik-xi") solve_as<Figure16, RealStack>();
    if (name == "ref-cesik-xi-memo") solve_as<MemoizingPop, RealStack>();
    if (name == "ref-cm-xi") solve_as<WithMarks<Figure13>, WithMarks<RealStack>>();
  }

  const std::size_t unrolled_depth;
  const std::size_t real_depth;
  const bool memoizes;
  Real step_real;
  std::set<Point> points;
  std::set<std::tuple<Point, Rule, Point>> edges;
  Tables tables;

  const Semantics& base() const { return base_; }
  Unrolled unrolled(const Kont& kont, std::size_t depth) {
    return unroll(tables, kont, depth, session_.budget);
  }

  Reached reach(const Point& start) {
    Reached reached{{start}};
    for (std::deque pending = {start}; !pending.empty(); pending.pop_front()) {
      for (const Move& move : step_real(pending.front())) {
        session_.spend();
        const bool is_too_deep = move.next.context.kont.frames.size() > real_depth;
        reached.is_all &= !is_too_deep;
        if (!is_too_deep && reached.points.insert(move.next).second) pending.push_back(move.next);
      }
    }
    return reached;
  }

  // stack ∈ unroll(kont), however deep.
  bool stands_for(const Kont& kont, Kont stack, std::set<Entry> passed = {}) {
    if (kont.frames.size() > stack.frames.size() ||
        !std::equal(kont.frames.rbegin(), kont.frames.rend(), stack.frames.rbegin()))
      return false;
    stack.frames.resize(stack.frames.size() - kont.frames.size());
    if (!kont.tail) return stack.frames.empty() && stack.bottom == kont.bottom;
    if (!kont.frames.empty()) passed.clear();
    if (!passed.insert(*kont.tail).second) return false;
    session_.spend();
    return std::ranges::any_of(tables.konts_at(*kont.tail),
                               [&](const Kont& below) { return stands_for(below, stack, passed); });
  }

  std::string text(const Point& point) {
    return render_briefly(session_.terms, StackViewer(base_, session_.terms)(point.context));
  }

 private:
  template <typename Machine>
  void use() {
    step_real = [machine = Machine(session_.subject.program, allocator_, world_)](
                    const Point& point) { return machine.step(point, {}); };
  }

  template <typename Machine, typename WithRealStack>
  void solve_as() {
    use<WithRealStack>();
    Exercise exercise;
    auto system = solve(Machine(session_.subject.program, allocator_, world_),
                        [&](const Point& from, const Move& move) {
                          session_.spend();
                          exercise.fired |= bit(move.rule);
                          for (const auto& binding : move.bound)
                            exercise.merged |= move.next.store.values_at(binding.second).size() > 1;
                          edges.emplace(from, move.rule, move.next);
                        });
    session_.subject.note(machine_, exercise, session_.budget.steps());
    for (const auto& entry : system.seen) points.insert(entry.first);
    tables = std::move(system.tables);
  }

  Session& session_;
  const Allocator& allocator_;
  const Machine& machine_;
  Host host_;
  World world_{host_, 0};
  Semantics base_{session_.subject.program, allocator_, world_};
};

// Keeps the first failure, or else the first thing that a bound left undecided.
class Findings {
 public:
  void expect(bool holds, bool is_decisive, const std::function<std::string()>& witness) {
    if (holds || verdict.failed()) return;
    if (is_decisive) {
      verdict = Verdict::fail(witness());
    } else if (verdict.passed()) {
      verdict = Verdict::inconclusive("within the bound on stacks, " + witness());
    }
  }

  // A claim about every stack has been put to those of up to `depth` frames, which may be all.
  void searched(bool is_all, std::size_t depth) {
    if (is_all || !verdict.passed() || depth >= holds_to_) return;
    holds_to_ = depth;
    verdict = Verdict::pass(
        fmt::format("holds to a depth of {} frames; deeper stacks were not tried", depth));
  }

  Verdict verdict;

 private:
  std::size_t holds_to_ = kAnyDepth;
};

Judge studying(const std::string& name, void (*examine)(Study&, Findings&)) {
  return viewing({name}, [=](Session& session, const Allocator& allocator) {
    Study study(session, allocator, name);
    Findings findings;
    examine(study, findings);
    return findings.verdict;
  });
}

void check_steps_are_matched(Study& study, const Reached& real, Findings& findings) {
  using Step = std::tuple<Point, Rule, Point>;
  std::map<Step, std::vector<std::pair<Kont, Kont>>> konts_with;
  for (const auto& [from, rule, to] : study.edges) {
    konts_with[{with_stack(from, {}), rule, with_stack(to, {})}].emplace_back(from.context.kont,
                                                                              to.context.kont);
  }
  for (const Point& point : real.points) {
    for (const Move& move : study.step_real(point)) {
      const auto stands_for_it = [&](const std::pair<Kont, Kont>& konts) {
        return study.stands_for(konts.first, point.context.kont) &&
               study.stands_for(konts.second, move.next.context.kont);
      };
      const Step step{with_stack(point, {}), move.rule, with_stack(move.next, {})};
      findings.expect(std::ranges::any_of(konts_with[step], stands_for_it), true, [&] {
        return fmt::format(
            "a real stack steps from {} by the rule {} to {}, which no step unrolls to",
            study.text(point), name_of(move.rule), study.text(move.next));
      });
    }
  }
}

void check_soundness(Study& study, const Reached& real, Findings& findings) {
  findings.searched(real.is_all, study.real_depth);
  std::map<Point, std::vector<Kont>> konts_with;
  for (const Point& point : study.points)
    konts_with[with_stack(point, {})].push_back(point.context.kont);
  for (const Point& point : real.points) {
    const auto stands_for_it = [&](const Kont& kont) {
      return study.stands_for(kont, point.context.kont);
    };
    findings.expect(std::ranges::any_of(konts_with[with_stack(point, {})], stands_for_it), true,
                    [&] {
                      return fmt::format("a real stack reaches {}, which no state unrolls to",
                                         study.text(point));
                    });
  }
  // Memoization is there to leave steps out.
  if (!study.memoizes) check_steps_are_matched(study, real, findings);
}

// It is some unrolling that takes the step, not each; see docs/errata.md.
void check_local_completeness(Study& study, Findings& findings) {
  for (const auto& edge : study.edges) {
    const Point& from = std::get<0>(edge);
    const Rule rule = std::get<1>(edge);
    const Point& to = std::get<2>(edge);
    if (rule == Rule::kRecall || rule == Rule::kReturn) continue;
    const auto takes_the_step = [&](const Kont& stack) {
      return std::ranges::any_of(study.step_real(with_stack(from, stack)), [&](const Move& move) {
        return with_stack(move.next, to.context.kont) == to &&
               study.stands_for(to.context.kont, move.next.context.kont);
      });
    };
    Unrolled unrolled = study.unrolled(from.context.kont, study.unrolled_depth);
    if (std::ranges::any_of(unrolled.stacks, takes_the_step)) continue;
    unrolled = study.unrolled(from.context.kont, study.real_depth);
    findings.expect(std::ranges::any_of(unrolled.stacks, takes_the_step), unrolled.is_all, [&] {
      return fmt::format("{} steps by the rule {} to {}, as no unrolling of it does",
                         study.text(from), name_of(rule), study.text(to));
    });
  }
}

// For each continuation that the machine has, compares `abstract` with `real` on its unrollings.
template <typename Abstract, typename OnRealStack>
void compare_on_unrollings(Study& study, Findings& findings, std::string_view name,
                           const Abstract& abstract, const OnRealStack& real) {
  std::set<Kont> done;
  for (const Point& point : study.points) {
    const Kont& kont = point.context.kont;
    if (!done.insert(kont).second) continue;
    const Unrolled unrolled = study.unrolled(kont, study.real_depth);
    findings.searched(unrolled.is_all, study.real_depth);
    const auto computed = abstract(kont);
    std::remove_const_t<decltype(computed)> expected;
    for (const Kont& stack : unrolled.stacks) expected.insert(real(stack));
    findings.expect(std::ranges::includes(computed, expected), true, [&] {
      return fmt::format("in {}, {} misses what a real stack gives", study.text(point), name);
    });
    findings.expect(std::ranges::includes(expected, computed), unrolled.is_all, [&] {
      return fmt::format("in {}, {} gives what no real stack does", study.text(point), name);
    });
  }
}

Permissions permissions_in(const Program& program) {
  Permissions all = 0;
  for (Label label = 0; label < program.size(); ++label) {
    if (const auto* mark = program[label].as<Mark>()) all |= mark->permissions;
    if (const auto* test = program[label].as<Test>()) all |= test->permissions;
  }
  return all;
}

}  // namespace

Judge tail_is_irrelevant(const std::string& real) {
  const auto irrelevance = [](Study& study, Findings& findings, bool must_touch_the_same) {
    Kont other;
    const Reached reached = study.reach(study.base().initial());
    findings.searched(reached.is_all, study.real_depth);
    for (const Point& point : reached.points) {
      const auto& frames = point.context.kont.frames;
      if (frames.empty()) continue;
      // The tail is all under the top frame. It is replaced by another stack, or by itself twice
      // over.
      const Kont tail = point.context.kont.popped();
      Kont replacement = must_touch_the_same ? tail : std::exchange(other, point.context.kont);
      if (must_touch_the_same)
        replacement.frames.insert(replacement.frames.begin(), tail.frames.rbegin(),
                                  tail.frames.rend());
      std::set<Point> expected;
      for (Move move : study.step_real(point)) {
        auto& after = move.next.context.kont.frames;
        after.erase(after.begin(), after.begin() + std::ssize(tail.frames));
        after.insert(after.begin(), replacement.frames.begin(), replacement.frames.end());
        expected.insert(move.next);
      }
      std::set<Point> found;
      for (const Move& move : study.step_real(with_stack(point, replacement.pushed(frames.back()))))
        found.insert(move.next);
      findings.expect(found == expected, true, [&] {
        return fmt::format("the step from {} depends on the tail of its stack", study.text(point));
      });
    }
  };
  return viewing({real}, [=](Session& session, const Allocator& allocator) {
    Study study(session, allocator, real);
    Findings findings;
    irrelevance(study, findings, real.ends_with("-gc"));
    return findings.verdict;
  });
}

Judge sound_and_locally_complete(const std::string& machine) {
  return studying(machine, [](Study& study, Findings& findings) {
    check_soundness(study, study.reach(study.base().initial()), findings);
    check_local_completeness(study, findings);
  });
}

Judge sound_with_more_garbage(const std::string& machine) {
  return studying(machine, [](Study& study, Findings& findings) {
    const Reached real = study.reach(study.base().initial());
    findings.searched(real.is_all, study.real_depth);
    std::map<std::pair<Closure, reference::Time>, std::vector<Point>> points_with;
    for (const Point& point : study.points)
      points_with[{point.context.control, point.context.time}].push_back(point);
    for (const Point& point : real.points) {
      const auto covers_it = [&](const Point& other) {
        Store both = other.store;
        both.join(point.store);
        return both == other.store && study.stands_for(other.context.kont, point.context.kont);
      };
      const auto& candidates = points_with[{point.context.control, point.context.time}];
      findings.expect(std::ranges::any_of(candidates, covers_it), true, [&] {
        return fmt::format(
            "a real stack reaches {}, which no state with as large a store unrolls to",
            study.text(point));
      });
    }
  });
}

Judge reifies_exactly(const std::string& machine) {
  return studying(machine, [](Study& study, Findings& findings) {
    const Reached real = study.reach(study.base().initial());
    check_soundness(study, real, findings);
    check_local_completeness(study, findings);
    for (const Point& point : study.points) {
      const Unrolled unrolled = study.unrolled(point.context.kont, study.unrolled_depth);
      findings.searched(unrolled.is_all, study.unrolled_depth);
      for (const Kont& stack : unrolled.stacks) {
        findings.expect(real.points.contains(with_stack(point, stack)), real.is_all, [&] {
          return fmt::format("{} unrolls to a state that no real stack reaches", study.text(point));
        });
      }
    }
  });
}

Judge tables_hold_their_invariants(const std::string& machine) {
  return studying(machine, [](Study& study, Findings& findings) {
    std::map<std::optional<Entry>, Reached> runs;
    const auto expect_path = [&](const std::optional<Entry>& base, const Point& end,
                                 std::string_view table) {
      const Point start =
          base ? Point{{base->closure, {}, base->time}, base->store} : study.base().initial();
      if (!runs.contains(base)) runs[base] = study.reach(start);
      findings.expect(runs[base].points.contains(end), runs[base].is_all, [&] {
        return fmt::format("{} says that {} leads to {}, and it does not", table, study.text(start),
                           study.text(end));
      });
    };
    for (const Point& point : study.points) {
      const Kont& kont = point.context.kont;
      expect_path(kont.tail, with_stack(point, {kont.frames}), "a state");
    }
    for (const auto& [entry, konts] : study.tables.konts) {
      for (const Kont& kont : konts)
        expect_path(kont.tail, {{entry.closure, {kont.frames}, entry.time}, entry.store}, "Ξ");
    }
    for (const auto& [entry, results] : study.tables.results) {
      for (const Result& result : results) expect_path(entry, result.plugged_into({}), "M");
    }
  });
}

Judge crawls_live_addresses_exactly() {
  return studying("ref-cesk-xi", [](Study& study, Findings& findings) {
    compare_on_unrollings(
        study, findings, "KLL",
        [&](const Kont& kont) { return live_in(study.base(), study.tables, kont); },
        [&](const Kont& stack) { return live_in(study.base(), stack); });
  });
}

Judge checks_permissions_exactly() {
  return studying("ref-cm-xi", [](Study& study, Findings& findings) {
    const Permissions all = permissions_in(study.base().program);
    // Each subset in turn, which comes round to the empty one.
    Permissions wanted = 0;
    do {
      compare_on_unrollings(
          study, findings, "OK", [&](const Kont& kont) { return ok(study.tables, wanted, kont); },
          [&](const Kont& stack) { return ok(wanted, stack); });
      wanted = (wanted - all) & all;
    } while (wanted != 0);
  });
}

Judge terminal_finds_the_ends() {
  return viewing({"ref-cesk-star"}, [](Session& session, const Allocator& allocator) {
    using reference::lambda::CeskStar;
    const Host host;
    World world(host, 0);
    const CeskStar machine(session.subject.program, allocator, world);
    const auto post = [&](const CeskStar::State& state) {
      std::set<CeskStar::State> next;
      for (const auto& transition : machine.step(state)) next.insert(transition.next);
      session.spend(1 + next.size());
      return next;
    };
    std::set reachable = {machine.inject().next};
    std::set<CeskStar::State> ends;
    const std::function<void(const CeskStar::State&)> visit = [&](const CeskStar::State& state) {
      const auto next = post(state);
      if (next.empty()) ends.insert(state);
      for (const CeskStar::State& one : next) {
        if (reachable.insert(one).second) visit(one);
      }
    };
    visit(machine.inject().next);
    const auto found = terminal(post, machine.inject().next);
    return found == ends
               ? Verdict::pass()
               : Verdict::fail(fmt::format("terminal gives {} states, where {} have no successor",
                                           found.size(), ends.size()));
  });
}

}  // namespace aam::oracle
