#include "aam/oracle/judges/solved_pushdown.hpp"

#include <fmt/core.h>

#include <deque>

#include "aam/oracle/explain/render.hpp"
#include "aam/reference/pushdown/fixed_point.hpp"
#include "aam/reference/pushdown/views.hpp"

namespace aam::oracle {
namespace {

using namespace reference::pushdown;

// Real stacks are explored deeper than contexts are unrolled, since the way to a shallow state may
// lead through deep ones.
constexpr std::size_t kUnrolledDepth = 6;
constexpr std::size_t kRealDepth = 12;

}  // namespace

template <typename WithRealStack>
void SolvedPushdown::use() {
  step_real = [machine = WithRealStack(session_.subject.program, allocator_, world_)](
                  const Point& point) { return machine.step(point, {}); };
}

template <typename Abstract, typename WithRealStack>
void SolvedPushdown::solve_as() {
  use<WithRealStack>();
  Exercise exercise;
  auto system = solve(Abstract(session_.subject.program, allocator_, world_),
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

SolvedPushdown::Setup SolvedPushdown::setup_for(const std::string& machine, Stack stack) {
  using Exact = WithCollection<RealStack, Collection::kExact>;
  using Setups = std::map<std::string, Setup>;
  const Setups real = {{"ref-cesk-t", &SolvedPushdown::use<RealStack>},
                       {"ref-cesk-t-gc", &SolvedPushdown::use<Exact>}};
  const Setups in_tables = {
      {"ref-cesk-xi", &SolvedPushdown::solve_as<CeskStarTXi, RealStack>},
      {"ref-cesk-xi-gc",
       &SolvedPushdown::solve_as<WithCollection<CeskStarTXi, Collection::kExact>, Exact>},
      {"ref-cesk-xi-inexact-gc",
       &SolvedPushdown::solve_as<WithCollection<CeskStarTXi, Collection::kInexact>, Exact>},
      {"ref-cesk-xi-memo", &SolvedPushdown::solve_as<MemoizingCeskStarTXi, RealStack>},
      {"ref-cesik-xi", &SolvedPushdown::solve_as<CesikStarXi, RealStack>},
      {"ref-cesik-xi-memo", &SolvedPushdown::solve_as<MemoizingPop, RealStack>},
      {"ref-cm-xi", &SolvedPushdown::solve_as<WithMarks<CeskStarTXi>, WithMarks<RealStack>>}};
  const Setups& known = stack == Stack::kReal ? real : in_tables;
  if (!known.contains(machine))
    throw std::invalid_argument("this judge cannot see the stack of " + machine);
  return known.at(machine);
}

SolvedPushdown::SolvedPushdown(Session& session, const Allocator& allocator, const Machine& machine,
                               Setup setup)
    : unrolled_depth(allocator.is_fresh() ? kAnyDepth : kUnrolledDepth),
      real_depth(allocator.is_fresh() ? kAnyDepth : kRealDepth),
      memoizes(machine.memoizes),
      session_(session),
      allocator_(allocator),
      machine_(machine) {
  (this->*setup)();
}

Reached SolvedPushdown::reach(const Point& start) {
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

bool SolvedPushdown::stands_for(const Kont& kont, Kont stack, std::set<Entry> passed) {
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

std::string SolvedPushdown::text(const Point& point) {
  return render_briefly(session_.terms, StackViewer(base_, session_.terms)(point.context));
}

void BoundedVerdict::expect(bool holds, bool is_decisive,
                            const std::function<std::string()>& witness) {
  if (so_far_.failed() || (!is_decisive && so_far_.kind == Verdict::Kind::kInconclusive)) return;
  if (holds) {
    so_far_ = worse(std::move(so_far_), Verdict::pass());
  } else {
    so_far_ = is_decisive ? Verdict::fail(witness())
                          : Verdict::inconclusive("within the bound on stacks, " + witness());
  }
}

void BoundedVerdict::searched(bool is_all, std::size_t depth) {
  if (!is_all) holds_to_ = std::min(holds_to_, depth);
}

Verdict BoundedVerdict::verdict() const {
  if (!so_far_.passed() || holds_to_ == kAnyDepth) return so_far_;
  Verdict bounded = Verdict::pass(
      fmt::format("holds to a depth of {} frames; deeper stacks were not tried", holds_to_));
  bounded.is_bounded = true;
  return bounded;
}

Judge on_solved_pushdown(const std::string& machine,
                         const std::function<void(SolvedPushdown&, BoundedVerdict&)>& examine,
                         Stack stack) {
  const SolvedPushdown::Setup setup = SolvedPushdown::setup_for(machine, stack);
  return viewing({machine}, [=](Session& session, const Allocator& allocator) {
    SolvedPushdown solved(session, allocator, machine_named(machine), setup);
    BoundedVerdict findings;
    examine(solved, findings);
    return findings.verdict();
  });
}

}  // namespace aam::oracle
