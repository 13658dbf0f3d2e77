// Takes machines through their states, or their rounds, for a judge to look at.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "aam/oracle/subject.hpp"
#include "aam/oracle/verdict.hpp"
#include "aam/reference/shared/base/mix.hpp"
#include "aam/reference/support/finite_map.hpp"

namespace aam::oracle {

struct TermRank {
  std::uint64_t operator()(Term term) const { return mix(static_cast<std::uint64_t>(term)); }
};

// A store in neutral form, rebuilt from the changes that a machine reports.
class TermStore {
 public:
  std::span<const Term> at(Term address) const {
    const auto* held = cells_.find(address);
    return held != nullptr ? *held : std::span<const Term>();
  }
  bool has(const Change& change) const {
    return std::ranges::binary_search(at(change.address), change.storable);
  }
  void apply(const Change& change);
  Changes entries() const {
    Changes all;
    cells_.for_each([&](Term address, const std::vector<Term>& held) {
      for (const Term storable : held) all.push_back({address, storable});
    });
    return all;
  }
  // The same for equal stores, and otherwise different but for a chance in 2^64.
  std::uint64_t fingerprint() const { return fingerprint_; }

 private:
  reference::FiniteMap<Term, std::vector<Term>, TermRank> cells_;
  std::uint64_t fingerprint_ = 0;
};

// What the machines of one judgement share.
class Session {
 public:
  Session(Subject& of, const Allocator& allocator)
      : subject(of), terms(of.program), budget(of.budgets.for_viewing(allocator)) {}

  Subject& subject;
  Terms terms;
  Budget budget;

  // Spends a step, and more if many terms have been asked for since the last.
  void spend(std::uint64_t steps = 1);
  // Runs a judge, which is inconclusive if it throws LimitReached.
  static Verdict judge(Subject& subject, const Allocator& allocator,
                       const std::function<Verdict(Session&)>& decide);

 private:
  std::uint64_t terms_paid_for_ = 0;
};

// A machine with a store in each state.
class StateTracer {
 public:
  struct Node : Stepper::Step {
    TermStore store;
    std::pair<Term, std::uint64_t> identity() const { return {context, store.fingerprint()}; }
  };

  StateTracer(Session& session, const Machine& of, const Allocator& allocator);
  StateTracer(const StateTracer&) = delete;
  StateTracer& operator=(const StateTracer&) = delete;
  ~StateTracer() { session_.subject.note(machine, exercise_, steps_); }

  const Machine& machine;

  std::vector<Node> start();
  std::vector<Node> step(const Node& from);
  // Shows every step, breadth first, with the numbers of the states that it leaves and reaches.
  // States are numbered as they are met, and a step to an initial one leaves none.
  void for_each_step(const std::function<void(std::optional<std::size_t> from, const Node&,
                                              std::size_t to)>& visit);

 private:
  Node arrive(Stepper::Step step, TermStore store);

  Session& session_;
  Options options_;
  std::unique_ptr<Stepper> stepper_;
  Exercise exercise_;
  std::uint64_t steps_ = 0;
};

// The pairs of states that a judge has related, each with the pair that it came from.
class RelatedStates {
 public:
  static constexpr std::size_t kStart = SIZE_MAX;

  std::size_t add(std::size_t from, const StateTracer::Node& left, const StateTracer::Node& right) {
    pairs_.push_back({from, {left.rule, left.context}, {right.rule, right.context}});
    return pairs_.size() - 1;
  }
  // The way to `from`, and then the steps that do not match. Null stands for no step.
  SideBySide show(const Terms& terms, std::size_t from, const StateTracer& left,
                  const StateTracer::Node* left_step, const StateTracer& right,
                  const StateTracer::Node* right_step) const;

 private:
  struct Pair {
    std::size_t from;
    std::pair<Rule, Term> left;
    std::pair<Rule, Term> right;
  };
  std::vector<Pair> pairs_;
};

// A machine with one store.
class RoundTracer {
 public:
  RoundTracer(Session& session, const Machine& of, const Allocator& allocator);
  RoundTracer(const RoundTracer&) = delete;
  RoundTracer& operator=(const RoundTracer&) = delete;
  ~RoundTracer() { session_.subject.note(machine, exercise_, steps_); }

  const Machine& machine;

  // The frontier and the changes are sorted.
  Iteration::Round next();
  const TermStore& store() const { return store_; }

 private:
  Session& session_;
  Options options_;
  TermStore store_;
  Exercise exercise_;
  std::uint64_t steps_ = 0;

 public:
  std::unique_ptr<Iteration> iteration;
};

// Whether a term is a continuation rather than a value.
bool is_kont(const Terms& terms, Term term);

}  // namespace aam::oracle
