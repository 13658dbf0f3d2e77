// §3.4.2: ξ, a log of the joins that a step would have made.
#pragma once

#include <algorithm>
#include <set>
#include <utility>
#include <vector>

#include "aam/reference/support/store.hpp"
#include "aam/reference/support/transition.hpp"

namespace aam::reference {

template <typename Value, typename Kont>
class LogOf {
 public:
  using Store = reference::Store<Value, Kont>;

  LogOf() = default;
  // An empty log for a step that reads `store`, whose fresh addresses it must avoid.
  explicit LogOf(const Store& store) : allocated_(store.allocated()) {}

  Address alloc(const Allocator& allocator, Slot slot, const Time& time) {
    return reference::alloc(allocator, slot, time, allocated_);
  }

  // (a, vs):ξ
  void join(const Address& address, const std::set<Value>& values) {
    values_.emplace_back(address, values);
  }
  void join(const Address& address, const std::set<Kont>& konts) {
    konts_.emplace_back(address, konts);
  }

  // ξ ++ ξ′
  void append(const LogOf& other) {
    values_.insert(values_.end(), other.values_.begin(), other.values_.end());
    konts_.insert(konts_.end(), other.konts_.begin(), other.konts_.end());
    allocated_ = std::max(allocated_, other.allocated_);
  }

  // Returns Δ?, which is whether some entry added something (see docs/errata.md).
  bool replay(Store& store) const {
    bool changed = false;
    for (const auto& [address, values] : values_) {
      changed |= !std::ranges::includes(store.values_at(address), values);
      store.join(address, values);
    }
    for (const auto& [address, konts] : konts_) {
      changed |= !std::ranges::includes(store.konts_at(address), konts);
      store.join(address, konts);
    }
    store.reserve_addresses(allocated_);
    return changed;
  }

 private:
  std::vector<std::pair<Address, std::set<Value>>> values_;
  std::vector<std::pair<Address, std::set<Kont>>> konts_;
  std::uint32_t allocated_ = 0;
};

// wn(c′, replay(ξ, σ)), for a transition to (c′, ξ).
template <typename Context, typename Log, typename Store>
TransitionTo<StateOf<Context, Store>> with_store(const TransitionTo<StateOf<Context, Log>>& logged,
                                                 Store store) {
  logged.next.store.replay(store);
  return {logged.rule, {logged.next.context, store}, logged.bound, logged.passed};
}

}  // namespace aam::reference
