#include <fmt/core.h>

#include <set>

#include "aam/oracle/explain/render.hpp"
#include "aam/oracle/judges/state_judges.hpp"

namespace aam::oracle {
namespace {

// α, from the addresses of one machine to those of the other. It is found along the way.
using Abstraction = reference::FiniteMap<Term, Term, TermRank>;

// ⊑ between a state of the first machine and one of the second.
class Order {
 public:
  Order(Session& session, Abstraction so_far, const TermStore& small, const TermStore& large)
      : alpha(std::move(so_far)),
        session_(session),
        terms_(session.terms),
        small_store_(small),
        store_(large) {}

  Abstraction alpha;

  bool holds(Term small, Term large) {
    const Head head = terms_.head(large);
    if (head == Head::kTime) return small == large;
    if (head != terms_.head(small)) return holds_across_kinds(small, large);
    if (head == Head::kAtom) return is_covered(small, large);
    if (head == Head::kAddress) return maps(small, large);
    // One of two machines for the λ-calculus may have a time that the other leaves out.
    if (terms_.number(small) != terms_.number(large) ||
        (terms_.arity(small) != terms_.arity(large) && head != Head::kFocus))
      return false;
    for (std::size_t i = 0; i < std::min(terms_.arity(small), terms_.arity(large)); ++i) {
      if (!holds(terms_.part(small, i), terms_.part(large, i))) return false;
    }
    return true;
  }

  // What is written where nothing points yet has no address to be looked for at, so it may be at
  // any. It is looked for again when something does point there.
  bool is_stored(const Change& change, const Changes& likely) {
    if (change.is_removal) return true;
    if (const Term* address = alpha.find(change.address))
      return is_held(change.storable, Term(*address));
    const auto covers_it = [&](const Change& other) {
      return Order(*this).holds(change.storable, other.storable);
    };
    return std::ranges::any_of(likely, covers_it) ||
           std::ranges::any_of(store_.entries(), covers_it);
  }

 private:
  // An address is mapped only to one that covers all that it holds.
  bool maps(Term small, Term large) {
    if (const Term* known = alpha.find(small)) return *known == large;
    alpha = alpha.with(small, large);
    return std::ranges::all_of(small_store_.at(small),
                               [&](Term held) { return is_held(held, large); });
  }

  bool is_covered(Term small, Term large) const {
    return covers({terms_.atom_of(large)}, terms_.atom_of(small));
  }

  bool tries(Term small, Term large) {
    const Abstraction before = alpha;
    if (holds(small, large)) return true;
    alpha = before;
    return false;
  }

  // This is also κ ∈ unroll(a), when the first machine has its stack in its state.
  bool is_held(Term small, Term address) {
    if (!open_.emplace(small, address).second) return false;
    if (open_.size() % kLookupsPerStep == 0) session_.spend();
    const bool found =
        std::ranges::any_of(store_.at(address), [&](Term large) { return tries(small, large); });
    if (found) open_.erase({small, address});
    return found;
  }

  bool holds_across_kinds(Term small, Term large) {
    switch (terms_.head(large)) {
      case Head::kAtom: return terms_.head(small) == Head::kDatum && is_covered(small, large);
      case Head::kContext:
      case Head::kAddress: return is_held(small, large);
      case Head::kDelayed: return is_held(small, terms_.part(large, 0));
      case Head::kChoice:
        for (std::size_t i = 0; i < terms_.arity(large); ++i) {
          if (tries(small, terms_.part(large, i))) return true;
        }
        return false;
      default: return false;
    }
  }

  static constexpr std::size_t kLookupsPerStep = 16;

  Session& session_;
  Terms& terms_;
  const TermStore& small_store_;
  const TermStore& store_;
  std::set<std::pair<Term, Term>> open_;  // lookups that are under way, or have failed
};

struct Related {
  StateTracer::Node small;
  StateTracer::Node large;
  Abstraction alpha;
  std::size_t steps = 0;
  std::size_t related_as = RelatedStates::kStart;
};

class Simulation {
 public:
  Simulation(Session& session, StateTracer& first, StateTracer& second)
      : session_(session), first_(first), second_(second) {}

  Verdict decide(bool is_deterministic) {
    const std::vector<StateTracer::Node> starts = second_.start();
    for (const StateTracer::Node& start : first_.start()) {
      if (auto why = match(start, starts, {}, 0, RelatedStates::kStart))
        return Verdict::fail("at the start, " + *why, traces(RelatedStates::kStart, start, starts));
    }
    using Identity = std::pair<Term, std::uint64_t>;
    std::set<std::pair<Identity, Identity>> seen;
    while (!pending_.empty()) {
      const Related from = std::move(pending_.back());
      pending_.pop_back();
      if (!is_deterministic && !seen.emplace(from.small.identity(), from.large.identity()).second)
        continue;
      const std::vector<StateTracer::Node> candidates = second_.step(from.large);
      for (const StateTracer::Node& next : first_.step(from.small)) {
        const auto why = match(next, candidates, from.alpha, from.steps + 1, from.related_as);
        if (!why) continue;
        return Verdict::fail(fmt::format("after {} steps {} is covered by {}; then {}", from.steps,
                                         render_briefly(session_.terms, from.small.context),
                                         render_briefly(session_.terms, from.large.context), *why),
                             traces(from.related_as, next, candidates));
      }
    }
    return Verdict::pass();
  }

 private:
  SideBySide traces(std::size_t from, const StateTracer::Node& small,
                    const std::vector<StateTracer::Node>& candidates) const {
    return related_.show(session_.terms, from, first_, &small, second_,
                         candidates.empty() ? nullptr : candidates.data());
  }

  // Follows one candidate that covers the step. Otherwise says why none does.
  std::optional<std::string> match(const StateTracer::Node& small,
                                   const std::vector<StateTracer::Node>& candidates,
                                   const Abstraction& alpha, std::size_t steps, std::size_t from) {
    const Terms& terms = session_.terms;
    std::optional<Change> lost;
    for (const StateTracer::Node& large : candidates) {
      Order order(session_, alpha, small.store, large.store);
      if (!order.holds(small.context, large.context)) continue;
      // What was covered still is, unless something has been collected.
      const Changes due = std::ranges::any_of(large.changes, &Change::is_removal)
                              ? small.store.entries()
                              : small.changes;
      const auto missing = std::ranges::find_if(
          due, [&](const Change& change) { return !order.is_stored(change, large.changes); });
      if (missing == due.end()) {
        pending_.push_back({small, large, order.alpha, steps, related_.add(from, small, large)});
        return std::nullopt;
      }
      lost = *missing;
    }
    const std::string step =
        fmt::format("{} steps by the rule {}", first_.machine.name, name_of(small.rule));
    if (lost)
      return fmt::format("{} and {}, which the store of {} does not cover", step,
                         render(terms, *lost), second_.machine.name);
    return fmt::format(
        "{} to {}, which none of the {} successors in {} covers{}", step,
        render(terms, small.context, 4), candidates.size(), second_.machine.name,
        candidates.empty() ? "" : ", the first being " + render(terms, candidates[0].context, 4));
  }

  Session& session_;
  StateTracer& first_;
  StateTracer& second_;
  std::vector<Related> pending_;
  RelatedStates related_;
};

}  // namespace

Judge never_merges(const std::string& machine) {
  return viewing({machine}, [=](Session& session, const Allocator& allocator) {
    StateTracer tracer(session, machine_named(machine), allocator);
    for (std::vector next = tracer.start(); !next.empty(); next = tracer.step(next[0])) {
      for (const Change& change : next[0].changes) {
        if (next[0].store.at(change.address).size() < 2) continue;
        return Verdict::fail(fmt::format("by the rule {}, {}, and now holds two",
                                         name_of(next[0].rule), render(session.terms, change)));
      }
    }
    return Verdict::pass();
  });
}

Judge simulation(const std::string& first, const std::string& second, Simulated how) {
  Judge judge = viewing({second}, [=](Session& session, const Allocator& allocator) {
    const Allocator own =
        how == Simulated::kConcretely ? Allocator::fresh_with_times(allocator.depth()) : allocator;
    session.budget = Budget(session.subject.budgets.for_viewing(own));
    StateTracer small(session, machine_named(first), own);
    StateTracer large(session, machine_named(second), allocator);
    return Simulation(session, small, large).decide(own.is_fresh());
  });
  judge.language = machine_named(first).language;
  return judge;
}

}  // namespace aam::oracle
