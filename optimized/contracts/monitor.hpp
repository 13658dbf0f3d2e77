// A monitor for one temporal contract.
//
// Idea. It is an automaton whose states are derivatives, built as events need them (Brzozowski
// 1964; Owens, Reppy and Turon 2009). Without bindings a contract has finitely many states, and an
// event that has been met before costs a match for each action that could come next and one lookup.
//
// Invariant. The state denotes just what may follow the events so far (Theorem 35), and it is ⊥
// exactly when nothing may.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "aam/optimized/contracts/derivative_pool.hpp"

namespace aam::contracts {

class Monitor {
 public:
  explicit Monitor(const Contract& contract) : state_(pool_.add(contract)) {}

  // Whether the trace so far, with this event, is in the partial denotation.
  bool observe(const Data& event);

  bool is_violated() const { return state_ == DerivativePool::kNothing; }
  // Whether the trace so far is in the full denotation.
  bool is_complete() const { return pool_[state_].is_nullable; }
  // What the rest of the trace has to satisfy.
  Contract residual() const { return pool_.to_contract(state_); }
  // The derivatives and transitions that it remembers.
  std::size_t size() const { return pool_.size() + transitions_.size(); }

 private:
  using Id = DerivativePool::Id;

  // An action that the next event is matched against.
  struct Question {
    const Pattern* pattern;
    bool binds;
    auto operator<=>(const Question&) const = default;
  };

  void add_questions(Id id, std::vector<Question>& questions) const;
  Id derive(Id id, const Data& event);

  DerivativePool pool_;
  Id state_;
  absl::flat_hash_map<Id, std::vector<Question>> questions_;
  absl::flat_hash_map<std::pair<Id, std::uint64_t>, Id> transitions_;  // by the answers, as bits
};

}  // namespace aam::contracts
