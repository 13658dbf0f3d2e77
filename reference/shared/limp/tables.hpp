// Finite maps from external values to terms. A set is a map to #t.
//
// In an analysis a key can be unknown. Its entry then stands for any number of further keys of that
// external, none included.
#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <vector>

#include "aam/reference/shared/limp/externals.hpp"

namespace aam::limp {

enum class TableOperation : std::uint8_t { kLookup, kHas, kRemove, kExtend };

template <typename Value>
struct Table {
  std::map<Scalar, Value> entries;

  bool surely_has(const Scalar& key) const { return !key.is_any && entries.contains(key); }

  // What may be found under the key.
  std::vector<Value> lookup(const Scalar& key) const {
    if (surely_has(key)) return {entries.at(key)};
    std::vector<Value> found;
    for (const auto& [other, value] : entries) {
      if (key.may_equal(other)) found.push_back(value);
    }
    return found;
  }

  std::vector<bool> has(const Scalar& key) const {
    if (surely_has(key)) return {true};
    const auto is_within = [&](const auto& entry) {
      return !entry.first.is_any && key.may_equal(entry.first);
    };
    if (key.is_any && key.low != INT64_MIN && key.high != INT64_MAX &&
        key.low + std::ranges::count_if(entries, is_within) > key.high)
      return {true};
    return lookup(key).empty() ? std::vector{false} : std::vector{false, true};
  }

  template <typename Join>
  void extend(const Scalar& key, const Value& value, const Join& join) {
    if (!key.is_any) return void(entries.insert_or_assign(key, value));
    for (auto& [other, old] : entries) {
      if (key.may_equal(other)) old = join(old, value);
    }
    entries.emplace(Scalar::any(key.external), value);
  }

  // After an unknown key is removed, no key of its external is sure to be there.
  template <typename Join>
  void remove(const Scalar& key, const Join& join) {
    if (!key.is_any) return void(entries.erase(key));
    const std::vector<Value> values = lookup(key);
    std::erase_if(entries, [&](const auto& entry) { return key.may_equal(entry.first); });
    for (const Value& value : values) extend(key, value, join);
  }
};

}  // namespace aam::limp
