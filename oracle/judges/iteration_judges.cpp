#include "aam/oracle/judges/iteration_judges.hpp"

#include <fmt/core.h>

#include <map>
#include <set>

#include "aam/oracle/explain/render.hpp"
#include "aam/oracle/tracing/state_normalizer.hpp"
#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::oracle {
namespace {

Iteration::Round next_through(StateNormalizer& normalizer, RoundTracer& rounds) {
  Iteration::Round round = rounds.next();
  for (Term& context : round.frontier) context = normalizer.state(context, rounds.store());
  round.changes = normalizer.changes(std::move(round.changes), rounds.store());
  return round;
}

std::string frontier_difference(const Terms& terms, std::string_view name,
                                const std::vector<Term>& frontier, std::string_view other_name,
                                const std::vector<Term>& other) {
  std::vector<Term> extra;
  std::vector<Term> lacking;
  std::ranges::set_difference(frontier, other, std::back_inserter(extra));
  std::ranges::set_difference(other, frontier, std::back_inserter(lacking));
  if (extra.empty()) return frontier_difference(terms, other_name, other, name, frontier);
  std::string only =
      fmt::format("only {} has {} in its frontier", name, render_briefly(terms, extra[0]));
  if (lacking.empty()) return only;
  const auto [mine, theirs] = differing_parts(terms, extra[0], lacking[0]);
  return fmt::format("{}; where it has {}, a state of {} has {}", only, render(terms, mine),
                     other_name, render(terms, theirs));
}

// The rules by which a machine reached its latest frontier.
std::string rules_text(Rules fired) {
  std::string text;
  for (const Rule rule : members(fired))
    text += fmt::format("{}{}", text.empty() ? "" : ", ", name_of(rule));
  return text;
}

// What in a term could make the state space infinite.
std::optional<std::string> unbounded_part(const Terms& terms, Term term, const Allocator& allocator,
                                          int depth) {
  // State, frame, environment, binding, address, time, site; and one more under a reset, or with a
  // handler.
  constexpr int kDeepest = 9;
  if (depth > kDeepest) return "a component that nests without going through the store";
  if (terms.head(term) == Head::kDatum) return "the computed value " + terms.text_of(term);
  if (terms.head(term) == Head::kTime && terms.arity(term) > allocator.depth())
    return "the over-long time " + render(terms, term);
  if (terms.head(term) == Head::kAddress && !allocator.has_in_pool(terms.slot_of(term)))
    return "the stray address " + render(terms, term);
  for (std::size_t i = 0; i < terms.arity(term); ++i) {
    if (auto found = unbounded_part(terms, terms.part(term, i), allocator, depth + 1)) return found;
  }
  return std::nullopt;
}

}  // namespace

Judge same_iterations(const std::string& first, const std::string& second) {
  return viewing({first, second}, [=](Session& session, const Allocator& allocator) {
    RoundTracer a(session, machine_named(first), allocator);
    RoundTracer b(session, machine_named(second), allocator);
    StateNormalizer normalizer_a(session.terms, Focus::kWholeState, allocator.is_fresh());
    StateNormalizer normalizer_b(session.terms, Focus::kWholeState, allocator.is_fresh());
    for (std::size_t count = 0;; ++count) {
      const Iteration::Round x = next_through(normalizer_a, a);
      const Iteration::Round y = next_through(normalizer_b, b);
      const auto fail = [&](const std::string& why) {
        return Verdict::fail(fmt::format("in iteration {}, by the rules {}: {}", count,
                                         rules_text(a.iteration->fired | b.iteration->fired), why));
      };
      if (x.changes != y.changes)
        return fail(difference(session.terms, first, x.changes, second, y.changes));
      if (x.frontier != y.frontier)
        return fail(frontier_difference(session.terms, first, x.frontier, second, y.frontier));
      if (x.timestamp && y.timestamp && x.timestamp != y.timestamp) {
        return fail(fmt::format("{} has the timestamp {}, but {} has {}", first, *x.timestamp,
                                second, *y.timestamp));
      }
      if (x.frontier.empty()) return Verdict::pass();
    }
  });
}

Judge remembers_a_chain_of_stores(const std::string& machine) {
  return viewing({machine}, [=](Session& session, const Allocator& allocator) {
    RoundTracer rounds(session, machine_named(machine), allocator);
    std::vector<Changes> had;
    for (bool goes_on = true; goes_on;) {
      const Iteration::Round round = rounds.next();
      goes_on = !round.frontier.empty();
      if (!had.empty() && round.changes.empty()) continue;
      if (const auto loss = std::ranges::find_if(round.changes, &Change::is_removal);
          loss != round.changes.end()) {
        return Verdict::fail("the store shrinks: " + render(session.terms, *loss));
      }
      Changes store = had.empty() ? Changes() : had.back();
      store.insert(store.end(), round.changes.begin(), round.changes.end());
      sort_unique(store);
      session.spend(store.size() / 4);
      had.push_back(std::move(store));
    }
    std::vector<Changes> remembered = rounds.iteration->history();
    std::ranges::for_each(remembered, sort_unique<Changes>);
    // Without timestamps the stores are a set.
    if (!rounds.next().timestamp) std::ranges::sort(remembered, {}, &Changes::size);
    if (remembered.size() != had.size())
      return Verdict::fail(
          fmt::format("it had {} stores, but remembers {}", had.size(), remembered.size()));
    const auto [real, recalled] = std::ranges::mismatch(had, remembered);
    if (real == had.end()) return Verdict::pass();
    return Verdict::fail(
        fmt::format("in store {}, {}", real - had.begin(),
                    difference(session.terms, "the run", *real, "its history", *recalled)));
  });
}

Judge timestamp_counts_changes(const std::string& machine) {
  return viewing({machine}, [=](Session& session, const Allocator& allocator) {
    RoundTracer rounds(session, machine_named(machine), allocator);
    for (Iteration::Round last = rounds.next(); !last.frontier.empty();) {
      Iteration::Round round = rounds.next();
      if (round.timestamp.value() != last.timestamp.value() + (round.changes.empty() ? 0 : 1)) {
        return Verdict::fail(
            fmt::format("the timestamp goes from {} to {} with {} changes to the store",
                        *last.timestamp, *round.timestamp, round.changes.size()));
      }
      last = std::move(round);
    }
    return Verdict::pass();
  });
}

Judge widening_covers_states(const std::string& per_state, const std::string& widened) {
  return viewing({per_state, widened}, [=](Session& session, const Allocator& allocator) {
    std::map<Term, TermStore> largest_store_with;
    RoundTracer rounds(session, machine_named(widened), allocator);
    for (auto round = rounds.next(); !round.frontier.empty(); round = rounds.next()) {
      for (const Term context : round.frontier) largest_store_with[context] = rounds.store();
    }
    StateTracer tracer(session, machine_named(per_state), allocator);
    std::set<std::pair<Term, std::uint64_t>> seen;
    // Each node has all of the changes on the path to it.
    for (std::vector pending = tracer.start(); !pending.empty();) {
      const StateTracer::Node node = std::move(pending.back());
      pending.pop_back();
      const auto fail = [&](const std::string& why) {
        return Verdict::fail(fmt::format("{} reaches {} by the rule {}, but {} {}", per_state,
                                         render_briefly(session.terms, node.context),
                                         name_of(node.rule), widened, why));
      };
      const auto found = largest_store_with.find(node.context);
      if (found == largest_store_with.end()) return fail("never does");
      for (const Change& change : node.changes) {
        if (!found->second.has(change))
          return fail("never does with a store in which " + render(session.terms, change));
      }
      for (StateTracer::Node& next : tracer.step(node)) {
        if (!seen.insert(next.identity()).second) continue;
        next.changes.insert(next.changes.end(), node.changes.begin(), node.changes.end());
        pending.push_back(std::move(next));
      }
    }
    return Verdict::pass();
  });
}

Judge stays_finite(const std::string& machine) {
  return viewing({machine}, [=](Session& session, const Allocator& allocator) {
    RoundTracer rounds(session, machine_named(machine), allocator);
    std::set<Term> checked;
    for (auto round = rounds.next(); !round.frontier.empty(); round = rounds.next()) {
      for (const Change& change : round.changes)
        round.frontier.insert(round.frontier.end(), {change.address, change.storable});
      for (const Term term : round.frontier) {
        if (!checked.insert(term).second) continue;
        if (const auto part = unbounded_part(session.terms, term, allocator, 1)) {
          return Verdict::fail(
              fmt::format("{} has {}", render_briefly(session.terms, term), *part));
        }
      }
    }
    return Verdict::pass();
  });
}

}  // namespace aam::oracle
