// Hash-consing: gives each distinct value a dense id, so that machines store and compare numbers.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstdint>
#include <utility>
#include <vector>

namespace aam::optimized {

template <typename Value, typename Hash = absl::Hash<Value>>
class Interner {
 public:
  std::uint32_t id_of(const Value& value) {
    const auto [entry, is_new] = ids_.try_emplace(value, size());
    if (is_new) values_.push_back(value);
    return entry->second;
  }
  // Valid until the next new value.
  const Value& operator[](std::uint32_t id) const { return values_[id]; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(values_.size()); }

 private:
  absl::flat_hash_map<Value, std::uint32_t, Hash> ids_;
  std::vector<Value> values_;
};

}  // namespace aam::optimized
