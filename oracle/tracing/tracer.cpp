#include "aam/oracle/tracing/tracer.hpp"

#include <fmt/core.h>

#include <deque>
#include <map>

#include "aam/oracle/explain/render.hpp"
#include "aam/reference/shared/base/deep_stack.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::oracle {
namespace {

// Whether the address of the change now holds two values.
bool merges(const Terms& terms, const TermStore& store, const Change& change) {
  const auto held = store.at(change.address);
  return held.size() > 1 &&
         std::ranges::count_if(held, [&](Term one) { return !is_kont(terms, one); }) > 1;
}

}  // namespace

bool is_kont(const Terms& terms, Term term) {
  const Head head = terms.head(term);
  return head == Head::kHalt || head == Head::kFrame || head == Head::kArgument ||
         head == Head::kFunction || head >= Head::kContext;
}

void TermStore::apply(const Change& change) {
  if (has(change) != change.is_removal) return;
  const auto before = at(change.address);
  std::vector<Term> held(before.begin(), before.end());
  const auto place = std::ranges::lower_bound(held, change.storable);
  if (change.is_removal) {
    held.erase(place);
  } else {
    held.insert(place, change.storable);
  }
  cells_ = cells_.with(change.address, std::move(held));
  fingerprint_ ^=
      mix(static_cast<std::uint64_t>(change.address), static_cast<std::uint64_t>(change.storable));
}

void Session::spend(std::uint64_t steps) {
  constexpr std::size_t kTermsPerStep = 256;
  const std::uint64_t extra = (terms.requests() - terms_paid_for_) / kTermsPerStep;
  terms_paid_for_ = terms.requests();
  budget.spend(steps + extra);
}

Verdict Session::judge(Subject& subject, const Allocator& allocator,
                       const std::function<Verdict(Session&)>& decide) {
  Verdict verdict;
  with_deep_stack([&] {
    try {
      Session session(subject, allocator);
      const LengthyWork lengthy_work(session.budget);
      verdict = decide(session);
    } catch (const LimitReached& limit) {
      verdict = Verdict::inconclusive(limit.what());
      verdict.exhausted = limit.resource;
    }
  });
  return verdict;
}

std::vector<StateTracer::Node> StateTracer::start() {
  std::vector<Node> first;
  for (Stepper::Step& step : stepper_->start()) first.push_back(arrive(std::move(step), {}));
  return first;
}

StateTracer::StateTracer(Session& session, const Machine& of, const Allocator& allocator)
    : machine(of),
      session_(session),
      options_(session.subject.options(allocator, session.subject.budgets.limits)),
      stepper_(machine.stepper(session.terms, options_)) {}

StateTracer::Node StateTracer::arrive(Stepper::Step step, TermStore store) {
  session_.spend();
  ++steps_;
  exercise_.fired |= bit(step.rule);
  for (const Change& change : step.changes) store.apply(change);
  for (const Change& change : step.changes)
    exercise_.merged |= merges(session_.terms, store, change);
  return {std::move(step), std::move(store)};
}

std::vector<StateTracer::Node> StateTracer::step(const Node& from) {
  session_.budget.add_state();
  std::vector<Node> next;
  for (Stepper::Step& step : stepper_->step(from.state))
    next.push_back(arrive(std::move(step), from.store));
  return next;
}

void StateTracer::for_each_step(
    const std::function<void(std::optional<std::size_t>, const Node&, std::size_t)>& visit) {
  std::map<std::pair<Term, std::uint64_t>, std::size_t> numbers;
  std::deque<Node> pending;
  const auto meet = [&](std::optional<std::size_t> from, std::vector<Node> nodes) {
    for (Node& node : nodes) {
      const auto [entry, is_new] = numbers.try_emplace(node.identity(), numbers.size());
      visit(from, node, entry->second);
      if (is_new) pending.push_back(std::move(node));
    }
  };
  meet(std::nullopt, start());
  for (std::size_t from = 0; !pending.empty(); ++from, pending.pop_front())
    meet(from, step(pending.front()));
}

SideBySide RelatedStates::show(const Terms& terms, std::size_t from, const StateTracer& left,
                               const StateTracer::Node* left_step, const StateTracer& right,
                               const StateTracer::Node* right_step) const {
  std::vector<const Pair*> way;
  for (; from != kStart; from = pairs_[from].from) way.push_back(&pairs_[from]);
  SideBySide both{left.machine.name, right.machine.name};
  const auto brief = [&](const std::pair<Rule, Term>& step) {
    return fmt::format("{}: {}", name_of(step.first), render_briefly(terms, step.second));
  };
  for (std::size_t i = std::min(way.size(), SideBySide::kMostRows); i-- > 0;) {
    both.add(
        {fmt::format("step {}", way.size() - 1 - i), brief(way[i]->left), brief(way[i]->right)});
  }
  const auto whole = [&](const StateTracer::Node* step) {
    if (step == nullptr) return std::string("no step");
    std::string text = fmt::format("{}: {}", name_of(step->rule), render(terms, step->context));
    for (const Change& change : step->changes) text += '\n' + render(terms, change);
    return text;
  };
  both.add({fmt::format("step {}", way.size()), whole(left_step), whole(right_step)});
  return both;
}

RoundTracer::RoundTracer(Session& session, const Machine& of, const Allocator& allocator)
    : machine(of),
      session_(session),
      options_(session.subject.options(allocator, session.subject.budgets.limits)),
      iteration(machine.iteration(session.terms, options_)) {
  iteration->spend = [this](std::uint64_t steps) {
    steps_ += steps;
    session_.spend(steps);
  };
}

Iteration::Round RoundTracer::next() {
  iteration->fired = 0;
  Iteration::Round round = iteration->next();
  exercise_.fired |= iteration->fired;
  session_.spend(0);
  sort_unique(round.frontier);
  sort_unique(round.changes);
  for (const Change& change : round.changes) store_.apply(change);
  for (const Change& change : round.changes)
    exercise_.merged = exercise_.merged || merges(session_.terms, store_, change);
  return round;
}

}  // namespace aam::oracle
