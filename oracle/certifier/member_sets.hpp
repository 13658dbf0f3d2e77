// Sets of numbered values that never change. Equal sets have one name, since in a real program
// thousands of places have the same few large sets.
#pragma once

#include <absl/container/flat_hash_map.h>
#include <absl/container/node_hash_map.h>

#include <array>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "aam/reference/shared/base/budget.hpp"
#include "aam/reference/shared/values/type.hpp"

namespace aam::oracle::certifier {

using Member = std::uint32_t;
enum class Members : std::uint32_t { kNone };

class MemberSets {
 public:
  explicit MemberSets(Budget& budget) : budget_(budget) { name({}); }

  // The set of just a new member. They are numbered from 0 up.
  Members new_member(Type type);
  Types types_of(Members set) const { return named(set).types; }
  bool has_several(Members set) const;
  Members only(Members set, Types kept);
  Members unite(Members first, Members second);
  Members unite(std::vector<Members> sets);

  template <typename Visit>
  void for_each(Members set, const Visit& visit, Members except = Members::kNone) const {
    const Words& left_out = *named(except).words;
    auto next = left_out.begin();
    for (auto [index, bits] : *named(set).words) {
      while (next != left_out.end() && next->first < index) ++next;
      if (next != left_out.end() && next->first == index) bits &= ~next->second;
      for (; bits != 0; bits &= bits - 1)
        visit(index * kWordBits + static_cast<Member>(std::countr_zero(bits)));
    }
  }

 private:
  static constexpr Member kWordBits = 64;
  // The words of a bit vector that are not zero, in order, each after its index.
  using Words = std::vector<std::pair<std::uint32_t, std::uint64_t>>;
  struct Named {
    const Words* words;
    Types types;
  };

  const Named& named(Members set) const { return named_[static_cast<std::size_t>(set)]; }
  Members name(Words words, Types types = 0);
  Members union_of(const std::vector<Members>& sets);

  Budget& budget_;
  Member members_ = 0;
  std::vector<std::array<std::uint64_t, kTypeCount>> members_by_type_;  // for each word
  absl::node_hash_map<Words, Members> names_;
  std::vector<Named> named_;
  absl::flat_hash_map<std::pair<Members, Members>, Members> unions_;
  absl::flat_hash_map<std::pair<Members, Types>, Members> parts_;
  std::vector<std::uint64_t> scratch_;  // a whole bit vector, which is zero between calls
};

}  // namespace aam::oracle::certifier
