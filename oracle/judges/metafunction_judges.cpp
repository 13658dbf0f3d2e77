// The functions that chapter 4 runs through Ξ, against brute force.
#include <fmt/core.h>

#include "aam/oracle/judges/solved_pushdown.hpp"
#include "aam/oracle/judges/stack_judges.hpp"
#include "aam/reference/lambda/cesk_star.hpp"
#include "aam/reference/pushdown/terminal.hpp"

namespace aam::oracle {
namespace {

using namespace reference::pushdown;

// For each continuation that the machine has, compares `abstract` with `real` on its unrollings.
template <typename Abstract, typename OnRealStack>
void compare_on_unrollings(SolvedPushdown& solved, BoundedVerdict& findings, std::string_view name,
                           const Abstract& abstract, const OnRealStack& real) {
  std::set<Kont> done;
  for (const Point& point : solved.points) {
    const Kont& kont = point.context.kont;
    if (!done.insert(kont).second) continue;
    const Unrolled unrolled = solved.unrolled(kont, solved.real_depth);
    findings.searched(unrolled.is_all, solved.real_depth);
    const auto computed = abstract(kont);
    std::remove_const_t<decltype(computed)> expected;
    for (const Kont& stack : unrolled.stacks) expected.insert(real(stack));
    findings.expect(std::ranges::includes(computed, expected), true, [&] {
      return fmt::format("in {}, {} misses what a real stack gives", solved.text(point), name);
    });
    findings.expect(std::ranges::includes(expected, computed), unrolled.is_all, [&] {
      return fmt::format("in {}, {} gives what no real stack does", solved.text(point), name);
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

Judge crawls_live_addresses_exactly() {
  return on_solved_pushdown("ref-cesk-xi", [](SolvedPushdown& solved, BoundedVerdict& findings) {
    compare_on_unrollings(
        solved, findings, "KLL",
        [&](const Kont& kont) { return live_in(solved.base(), solved.tables, kont); },
        [&](const Kont& stack) { return live_in(solved.base(), stack); });
  });
}

Judge checks_permissions_exactly() {
  return on_solved_pushdown("ref-cm-xi", [](SolvedPushdown& solved, BoundedVerdict& findings) {
    const Permissions all = permissions_in(solved.base().program);
    if (all == 0) return;
    // Each subset in turn, which comes round to the empty one.
    Permissions wanted = 0;
    do {
      compare_on_unrollings(
          solved, findings, "OK", [&](const Kont& kont) { return ok(solved.tables, wanted, kont); },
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
