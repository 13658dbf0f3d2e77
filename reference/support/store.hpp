// σ ∈ Addr ⇀ ℘(Storable), where what is storable is a value or a continuation (Appendix 9.1).
#pragma once

#include <algorithm>
#include <compare>
#include <set>

#include "aam/reference/support/address.hpp"

namespace aam::reference {

template <typename Value, typename Kont>
class Store {
 public:
  template <typename Storable>
  using Cells = FiniteMap<Address, std::set<Storable>, Rank>;

  const std::set<Value>& values_at(const Address& address) const { return at(values_, address); }
  const std::set<Kont>& konts_at(const Address& address) const { return at(konts_, address); }
  const Cells<Value>& values() const { return values_; }
  const Cells<Kont>& konts() const { return konts_; }

  Address alloc(const Allocator& allocator, Slot slot, const Time& time) {
    return reference::alloc(allocator, slot, time, allocated_);
  }

  // How many fresh addresses have been given out, here or by a log.
  std::uint32_t allocated() const { return allocated_; }
  void reserve_addresses(std::uint32_t count) { allocated_ = std::max(allocated_, count); }

  // σ ⊔ [address ↦ more]
  void join(const Address& address, const std::set<Value>& more) { add(values_, address, more); }
  void join(const Address& address, const std::set<Kont>& more) { add(konts_, address, more); }
  // σ[address ↦ {value}]
  void overwrite(const Address& address, const Value& value) {
    values_ = values_.with(address, {value});
  }

  // σ ⊔ σ′
  void join(const Store& other) {
    values_ = values_.joined(other.values_, unite<Value>);
    konts_ = konts_.joined(other.konts_, unite<Kont>);
    allocated_ = std::max(allocated_, other.allocated_);
  }

  // σ restricted to the live addresses.
  void keep_only(const std::set<Address>& live) {
    const auto is_live = [&](const Address& address) { return live.contains(address); };
    values_ = values_.restricted(is_live);
    konts_ = konts_.restricted(is_live);
  }

  auto operator<=>(const Store&) const = default;

 private:
  template <typename Storable>
  static const std::set<Storable>& at(const Cells<Storable>& cells, const Address& address) {
    static const std::set<Storable> kNothing;
    const auto* found = cells.find(address);
    return found != nullptr ? *found : kNothing;
  }

  template <typename Storable>
  static std::set<Storable> unite(std::set<Storable> some, const std::set<Storable>& more) {
    some.insert(more.begin(), more.end());
    return some;
  }

  template <typename Storable>
  static void add(Cells<Storable>& cells, const Address& address, const std::set<Storable>& more) {
    const std::set<Storable>& held = at(cells, address);
    if (std::ranges::all_of(more, [&](const Storable& one) { return held.contains(one); })) return;
    cells = cells.with(address, unite(held, more));
  }

  Cells<Value> values_;
  Cells<Kont> konts_;
  std::uint32_t allocated_ = 0;
};

}  // namespace aam::reference
