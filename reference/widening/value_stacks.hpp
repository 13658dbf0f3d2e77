// §3.4.5: each address holds a stack of timestamped sets, so that one store can be updated in
// place and still be read as it was when the round began.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <ranges>
#include <set>
#include <utility>
#include <vector>

#include "aam/reference/support/store.hpp"
#include "aam/reference/support/transition.hpp"

namespace aam::reference {

template <typename Storable>
class ValueStack {
 public:
  // 𝓛(V, n): the newest set that is not from the future, if there is one.
  std::set<Storable> lookup(std::uint64_t now) const {
    for (const auto& [time, set] : entries_ | std::views::reverse) {
      if (time <= now) return set;
    }
    return {};
  }

  // V ⊔ₙ vs. Returns Δ?. A first write is stamped n + 1 like any other; see docs/errata.md.
  bool join(std::uint64_t now, const std::set<Storable>& more) {
    std::set<Storable> joined = lookup(now + 1);
    const std::size_t before = joined.size();
    joined.insert(more.begin(), more.end());
    if (joined.size() == before) return false;
    if (!entries_.empty() && entries_.back().first > now) entries_.pop_back();
    entries_.emplace_back(now + 1, std::move(joined));
    return true;
  }

 private:
  std::vector<std::pair<std::uint64_t, std::set<Storable>>> entries_;  // the top is last
};

// The single-threaded σ of Figures 9 and 10, with the n and Δ? that they thread beside it.
template <typename Value, typename Kont>
class StackedStore {
 public:
  std::uint64_t now = 0;
  bool changed = false;

  std::set<Value> values_at(const Address& address) const { return at(values_, address); }
  std::set<Kont> konts_at(const Address& address) const { return at(konts_, address); }
  Address alloc(const Allocator& allocator, Slot slot, const Time& time) {
    return reference::alloc(allocator, slot, time, allocated_);
  }
  void join(const Address& address, const std::set<Value>& more) {
    changed |= values_[address].join(now, more);
  }
  void join(const Address& address, const std::set<Kont>& more) {
    changed |= konts_[address].join(now, more);
  }

  // Lemma 10: the plain store that this was at some time.
  Store<Value, Kont> snapshot(std::uint64_t time) const {
    Store<Value, Kont> plain;
    for (const auto& [address, stack] : values_) plain.join(address, stack.lookup(time));
    for (const auto& [address, stack] : konts_) plain.join(address, stack.lookup(time));
    return plain;
  }

 private:
  template <typename Storable>
  std::set<Storable> at(const std::map<Address, ValueStack<Storable>>& stacks,
                        const Address& address) const {
    const auto found = stacks.find(address);
    return found == stacks.end() ? std::set<Storable>() : found->second.lookup(now);
  }

  std::map<Address, ValueStack<Value>> values_;
  std::map<Address, ValueStack<Kont>> konts_;
  std::uint32_t allocated_ = 0;
};

// 𝓕 of §3.4.5: (Ŝ, F, σ, t), where Ŝ maps a context to the times at which it was seen.
template <typename Semantics>
class ValueStacks {
 public:
  using State = typename Semantics::State;
  using Context = typename State::Context;
  using Store = typename State::Store;

  ValueStacks(Semantics& semantics, const auto& observe) : semantics_(semantics) {
    finish_round({report(nullptr, semantics.inject_in_place(store_), observe)});
    first_time_ = store_.now;
  }

  std::set<Context> frontier;

  void advance(const auto& observe) {
    std::set<Context> successors;
    for (const Context& context : frontier) {
      for (const auto& transition : semantics_.step_in_place(context, store_)) {
        successors.insert(report(&context, transition, observe));
      }
    }
    finish_round(successors);
  }

  Store store() const { return store_.snapshot(store_.now); }
  std::vector<Store> history() const {
    std::vector<Store> stores;
    for (std::uint64_t time = first_time_; time <= store_.now; ++time)
      stores.push_back(store_.snapshot(time));
    return stores;
  }
  std::optional<std::uint64_t> timestamp() const { return store_.now - first_time_; }

 private:
  // A transition here carries only the bindings that it made, which is all that facts need.
  static Context report(const Context* from, const TransitionTo<State>& transition,
                        const auto& observe) {
    observe(from, transition);
    return transition.next.context;
  }

  void finish_round(const std::set<Context>& successors) {
    if (std::exchange(store_.changed, false)) ++store_.now;
    frontier.clear();
    for (const Context& context : successors) {
      std::vector<std::uint64_t>& times = seen_[context];
      if (!times.empty() && times.back() == store_.now) continue;
      times.push_back(store_.now);
      frontier.insert(context);
    }
  }

  Semantics& semantics_;
  typename Semantics::StackedStore store_;
  std::map<Context, std::vector<std::uint64_t>> seen_;
  std::uint64_t first_time_ = 0;
};

}  // namespace aam::reference
