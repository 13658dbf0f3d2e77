// Keeps few of the terms that differ only in their integers: the first that come, and then one with
// intervals, which grows by leaps until it has all the rest.
#pragma once

#include "aam/optimized/limp/heap.hpp"

namespace aam::limp::fast {

class Family {
 public:
  struct Member {
    Id term;
    std::uint32_t number;  // the caller's
  };
  enum class Change : std::uint8_t { kNone, kAdded, kWidened };

  // The member that now stands for the term. One that is added gets the number.
  std::pair<Member, Change> admit(TermHeap& heap, Member newcomer, bool has_intervals);
  std::uint32_t first_number() const { return members_[0].number; }

 private:
  static constexpr std::size_t kMostExact = 8;

  absl::InlinedVector<Member, 1> members_;
};

}  // namespace aam::limp::fast
