// The global store as growing sets. The reference's rules are shown one token at an address, which
// stands for all that is there.
#pragma once

#include <absl/container/flat_hash_set.h>

#include <optional>

#include "aam/oracle/certifier/growing_sets.hpp"
#include "aam/oracle/certifier/state_map.hpp"

namespace aam::oracle::certifier {

using reference::Address;
using reference::scheme::Kont;
using reference::scheme::Value;

// Stands for the members of a set, or for those of them that have these types.
struct Token {
  SetId set;
  Types kept = types::kAny;

  // No real object is a summary without a field, and no real frame has this label.
  Value as_value() const {
    const auto type = static_cast<Type>(std::countr_zero(kept));
    return reference::scheme::Object{set, {type, 0, kept, /*is_summary=*/true}, {}};
  }
  Kont as_kont() const { return reference::scheme::Frame{kMaxLabel, set, {}, {}, {}, {}}; }

  static std::optional<Token> in(const Value& value) {
    const auto* object = std::get_if<reference::scheme::Object>(&value);
    if (object == nullptr || !object->shape.is_summary || !object->fields.empty()) return {};
    return Token{object->site, object->shape.tag};
  }
  static std::optional<Token> in(const Kont& kont) {
    if (!kont || kont->expr != kMaxLabel) return {};
    return Token{static_cast<SetId>(kont->index)};
  }
};

// A set of continuations is never written out. It has its own members, and includes other sets.
struct KontPart {
  bool is_set = false;
  std::uint32_t id = 0;  // of that set, or the number of a continuation
};

class TokenStore {
 public:
  using Store = reference::scheme::Store;
  using KontWatcher = std::function<void(KontPart)>;

  TokenStore(const Program& of, Budget& budget) : program(of), sets(budget) {}

  const Program& program;
  GrowingSets sets;

  SetId values_at(const Address& address) {
    const auto [entry, is_new] = value_sets_.try_emplace(address);
    return is_new ? entry->second = sets.new_set() : entry->second;
  }
  SetId konts_at(const Address& address) {
    const auto [entry, is_new] = kont_sets_at_.try_emplace(address);
    return is_new ? entry->second = new_kont_set() : entry->second;
  }
  void show_values(const Address& address, Store& store) {
    store.join(address, std::set{Token{values_at(address)}.as_value()});
  }
  void show_konts(const Address& address, Store& store) {
    store.join(address, std::set{Token{konts_at(address)}.as_kont()});
  }
  // All that a rule may read of a moment.
  Store with_handler(const reference::scheme::Moment& now) {
    Store store;
    if (now.handler) show_values(*now.handler, store);
    return store;
  }

  struct Numbered {
    const Value& value;
    Atom atom;
    std::vector<SetId> fields;
  };
  const Numbered& value(Member member) const { return values_[member]; }
  const Kont& kont(std::uint32_t number) const { return *konts_[number]; }

  Members just(const Value& real);
  std::uint32_t number(const Kont& real);

  // The set gets a value or a continuation, or all that a token stands for.
  void put(const Value& value, SetId set);
  void put(const Kont& kont, SetId set);

  SetId new_kont_set();
  // The watcher is shown each part of the set once, and never within this call.
  void watch_konts(SetId set, KontWatcher watcher);

 private:
  struct KontSet {
    absl::InlinedVector<KontPart, 2> parts;
    absl::InlinedVector<const KontWatcher*, 1> watchers;
  };

  absl::flat_hash_map<Address, SetId, reference::Rank> value_sets_;
  absl::flat_hash_map<Address, SetId, reference::Rank> kont_sets_at_;
  StateMap<Value, Members> singletons_;
  StateMap<Kont, std::uint32_t> kont_numbers_;
  std::deque<Numbered> values_;
  std::vector<const Kont*> konts_;
  std::vector<KontSet> kont_sets_;
  absl::flat_hash_set<std::tuple<SetId, bool, std::uint32_t>> kont_parts_;
  std::deque<KontWatcher> kont_watchers_;
};

}  // namespace aam::oracle::certifier
