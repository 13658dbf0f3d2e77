// Sets of numbered things that only grow, with inclusions between them.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <array>
#include <bit>
#include <cstdint>
#include <deque>
#include <functional>
#include <vector>

#include "aam/reference/shared/base/budget.hpp"
#include "aam/reference/shared/values/type.hpp"

namespace aam::oracle::certifier {

using Member = std::uint32_t;
using SetId = std::uint32_t;

// A set, as the words of its bit vector that are not zero, in order.
struct Members {
  static constexpr Member kWordBits = 64;
  std::vector<std::pair<std::uint32_t, std::uint64_t>> words;

  static Members of(Member one) { return {{{one / kWordBits, 1ULL << one % kWordBits}}}; }
  bool empty() const { return words.empty(); }
  // Returns those that were not there yet.
  Members add(const Members& more);
  template <typename Visit>
  void for_each(const Visit& visit) const {
    for (auto [index, bits] : words) {
      for (; bits != 0; bits &= bits - 1)
        visit(index * kWordBits + static_cast<Member>(std::countr_zero(bits)));
    }
  }
  auto operator<=>(const Members&) const = default;
};

class GrowingSets {
 public:
  using Watcher = std::function<void(const Members& news)>;

  explicit GrowingSets(Budget& budget) : budget_(budget) {}

  // Only values have types, and they are numbered from 0 up.
  Member new_value(Type type);
  Types types_of(const Members& values) const;
  Members only(const Members& values, Types kept) const;

  SetId new_set();
  const Members& operator[](SetId id) const { return sets_[id].all; }
  void add(SetId id, const Members& more);
  // From now on `to` has the members of `from`, or those of them that have these types.
  void include(SetId from, SetId to, Types kept = types::kAny);
  // The watcher is shown each member of the set at least once, and never within this call.
  void watch(SetId id, Watcher watcher);
  void later(std::function<void()> task) { tasks_.push_back(std::move(task)); }

  // Runs tasks and watchers until every inclusion holds. False if there was nothing to do.
  bool settle();

 private:
  struct Set {
    Members all;
    Members news;  // those that its supersets and watchers have not had
    std::vector<std::pair<SetId, Types>> supersets;
    std::vector<const Watcher*> watchers;
  };

  void pass_on(SetId id);

  Budget& budget_;
  Member values_ = 0;
  std::vector<std::array<std::uint64_t, kTypeCount>> values_by_type_;  // for each word
  std::deque<Set> sets_;
  std::deque<Watcher> watchers_;
  absl::flat_hash_map<std::uint64_t, Types> inclusions_;
  std::deque<std::function<void()>> tasks_;
  std::deque<SetId> grown_;
};

}  // namespace aam::oracle::certifier
