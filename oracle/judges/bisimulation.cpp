#include <fmt/core.h>

#include <deque>
#include <set>

#include "aam/oracle/explain/render.hpp"
#include "aam/oracle/judges/state_judges.hpp"
#include "aam/reference/shared/base/plural.hpp"

namespace aam::oracle {
namespace {

// A state, and the changes that led to it, as the normalizer shows them.
struct Observed {
  StateTracer::Node node;
  Term state;
  Changes changes;

  bool matches(const Observed& other) const {
    return state == other.state && changes == other.changes;
  }
};

// A step that should not have been passed over.
struct BadStutter {
  std::string witness;
};

class NormalizedMachine {
 public:
  NormalizedMachine(Session& session, const std::string& name, const Allocator& allocator,
                    Focus focus, Stutter stutter)
      : tracer(session, machine_named(name), allocator),
        terms_(session.terms),
        normalizer_(session.terms, focus, allocator.is_fresh()),
        stutter_(stutter) {}

  StateTracer tracer;

  // The moves from a state, or with none the first move.
  void moves(const Observed* from, std::vector<Observed>& found) {
    found.clear();
    for (StateTracer::Node& next : from == nullptr ? tracer.start() : tracer.step(from->node))
      settle(std::move(next), from, found);
  }

 private:
  std::optional<Label> evaluates(Term context) const {
    if (terms_.head(context) == Head::kUnder) context = terms_.part(context, 0);
    return terms_.head(context) == Head::kEval ? std::optional(terms_.label(context))
                                               : std::nullopt;
  }

  bool is_silent(const StateTracer::Node& node, const Observed* from) {
    if (stutter_ != Stutter::kAllButBeta)
      return stutter_ == Stutter::kEvalStates && evaluates(node.context);
    if (from == nullptr || node.rule == Rule::kEnter) return false;
    const Term unloaded = normalizer_.state(node.context, node.store);
    if (unloaded != from->state)
      complain(node, fmt::format("changes the term from {} to {}", render(terms_, from->state),
                                 render(terms_, unloaded)));
    return true;
  }

  void check_rank(const StateTracer::Node& before, const StateTracer::Node& after) {
    const auto expr = evaluates(after.context);
    if (stutter_ != Stutter::kEvalStates || !expr) return;
    bool is_smaller = false;
    for_each_child(terms_.program[evaluates(before.context).value()],
                   [&](Label child) { is_smaller |= child == *expr; });
    if (!is_smaller)
      complain(after, "goes from one ev state to another that is not of a subexpression");
  }

  [[noreturn]] void complain(const StateTracer::Node& node, const std::string& what) const {
    throw BadStutter{
        fmt::format("{}, by the rule {}, {}", tracer.machine.name, name_of(node.rule), what)};
  }

  void settle(StateTracer::Node node, const Observed* from, std::vector<Observed>& found) {
    if (!is_silent(node, from)) {
      const Term state = normalizer_.state(node.context, node.store);
      Changes changes = normalizer_.changes(std::move(node.changes), node.store);
      found.push_back({std::move(node), state, std::move(changes)});
      return;
    }
    for (StateTracer::Node& next : tracer.step(node)) {
      check_rank(node, next);
      next.changes.insert(next.changes.end(), node.changes.begin(), node.changes.end());
      settle(std::move(next), from, found);
    }
  }

  Terms& terms_;
  StateNormalizer normalizer_;
  Stutter stutter_;
};

// Of the other machine's `moves`, the one most like `move`. Null if there are none.
const Observed* nearest_to(const Observed& move, const std::vector<Observed>& moves) {
  if (moves.empty()) return nullptr;
  return &*std::ranges::max_element(moves, {}, [&](const Observed& one) {
    return std::pair(one.state == move.state, one.node.rule == move.node.rule);
  });
}

const StateTracer::Node* node_of(const Observed* move) {
  return move != nullptr ? &move->node : nullptr;
}

// Why the nearest move is no match.
std::string mismatch(const Terms& terms, const NormalizedMachine& side, const Observed& move,
                     const NormalizedMachine& other, const Observed* nearest) {
  const std::string& name = other.tracer.machine.name;
  const std::string step =
      fmt::format("{} steps by the rule {}", side.tracer.machine.name, name_of(move.node.rule));
  if (nearest == nullptr)
    return fmt::format("{} to {}, but {} has no step", step, render_briefly(terms, move.state),
                       name);
  const std::string both = fmt::format("{} and {} by {}", step, name, name_of(nearest->node.rule));
  if (nearest->state != move.state) {
    const auto [mine, theirs] = differing_parts(terms, move.state, nearest->state);
    // Two expressions with the same text are told apart by where they are.
    const bool look_alike = render(terms, mine) == render(terms, theirs);
    const auto shown = [&](Term part) {
      const bool is_placed = look_alike && terms.head(part) == Head::kEval;
      return render(terms, part) +
             (is_placed ? " at " + to_string(terms.program[terms.label(part)].position) : "");
    };
    return fmt::format("{}, to states that differ in {} against {}", both, shown(mine),
                       shown(theirs));
  }
  return fmt::format(
      "{}, to one state, but {}", both,
      difference(terms, side.tracer.machine.name, move.changes, name, nearest->changes));
}

Verdict decide(Session& session, NormalizedMachine& a, NormalizedMachine& b, bool is_fresh) {
  struct Pair {
    Observed of_a;
    Observed of_b;
    std::size_t steps;
    std::size_t related_as;
  };
  RelatedStates related;
  std::deque<Pair> pending;
  std::set<std::pair<Term, std::uint64_t>> seen;
  std::vector<Observed> of_a;
  std::vector<Observed> of_b;
  for (std::optional<Pair> from;; from = std::move(pending.front()), pending.pop_front()) {
    a.moves(from ? &from->of_a : nullptr, of_a);
    b.moves(from ? &from->of_b : nullptr, of_b);
    const auto match_in = [](std::vector<Observed>& moves, const Observed& move) {
      return std::ranges::find_if(moves,
                                  [&](const Observed& other) { return move.matches(other); });
    };
    const std::size_t here = from ? from->related_as : RelatedStates::kStart;
    const auto fail = [&](const Observed* by_a, const Observed* by_b, const std::string& why) {
      const std::string when =
          from ? fmt::format("after {} both are in {}; then ", counted(from->steps, "step"),
                             render_briefly(session.terms, from->of_a.state))
               : "at the start, ";
      return Verdict::fail(when + why, related.show(session.terms, here, a.tracer, node_of(by_a),
                                                    b.tracer, node_of(by_b)));
    };
    for (const Observed& move : of_b) {
      if (match_in(of_a, move) != of_a.end()) continue;
      const Observed* nearest = nearest_to(move, of_a);
      return fail(nearest, &move, mismatch(session.terms, b, move, a, nearest));
    }
    for (Observed& move : of_a) {
      const auto match = match_in(of_b, move);
      if (match == of_b.end()) {
        const Observed* nearest = nearest_to(move, of_b);
        return fail(&move, nearest, mismatch(session.terms, a, move, b, nearest));
      }
      if (!is_fresh && !seen.insert(move.node.identity()).second) continue;
      const std::size_t next = related.add(here, move.node, match->node);
      pending.push_back({std::move(move), *match, from ? from->steps + 1 : 0, next});
    }
    if (pending.empty()) return Verdict::pass();
  }
}

Judge relating(const std::string& first, const std::string& second, Focus focus, Stutter stutter) {
  return viewing({first, second}, [=](Session& session, const Allocator& allocator) {
    NormalizedMachine a(session, first, allocator, focus, stutter);
    // Compiled code has no ev states, so one that it shows is a mismatch.
    NormalizedMachine b(session, second, allocator, focus,
                        stutter == Stutter::kEvalStates ? Stutter::kNever : stutter);
    try {
      return decide(session, a, b, allocator.is_fresh());
    } catch (const BadStutter& bad) {
      return Verdict::fail(bad.witness);
    }
  });
}

}  // namespace

Judge bisimulation(const std::string& first, const std::string& second, Focus focus) {
  return relating(first, second, focus, Stutter::kNever);
}

Judge stuttering_bisimulation(const std::string& first, const std::string& second,
                              Stutter stutter) {
  return relating(first, second,
                  stutter == Stutter::kAllButBeta ? Focus::kUnloaded : Focus::kWholeState, stutter);
}

}  // namespace aam::oracle
