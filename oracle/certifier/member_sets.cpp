#include "aam/oracle/certifier/member_sets.hpp"

#include <algorithm>

#include "aam/reference/shared/base/sort_unique.hpp"

namespace aam::oracle::certifier {

Members MemberSets::name(Words words, Types types) {
  budget_.spend(4 + words.size() / 4);
  const auto [entry, is_new] =
      names_.try_emplace(std::move(words), static_cast<Members>(named_.size()));
  if (is_new) named_.push_back({&entry->first, types});
  return entry->second;
}

Members MemberSets::new_member(Type type) {
  const std::uint32_t index = members_ / kWordBits;
  const std::uint64_t bits = std::uint64_t{1} << (members_++ % kWordBits);
  members_by_type_.resize(index + 1);
  scratch_.resize(index + 1);
  members_by_type_[index][static_cast<unsigned>(type)] |= bits;
  return name({{index, bits}}, bit(type));
}

bool MemberSets::has_several(Members set) const {
  const Words& words = *named(set).words;
  return words.size() > 1 || (words.size() == 1 && !std::has_single_bit(words[0].second));
}

Members MemberSets::only(Members set, Types kept) {
  kept &= types_of(set);
  if (kept == types_of(set)) return set;
  if (kept == 0) return Members::kNone;
  if (const auto known = parts_.find({set, kept}); known != parts_.end()) return known->second;
  Words found;
  for (const auto& [index, bits] : *named(set).words) {
    std::uint64_t mask = 0;
    for (Types rest = kept; rest != 0; rest &= rest - 1)
      mask |= members_by_type_[index][static_cast<unsigned>(std::countr_zero(rest))];
    if ((bits & mask) != 0) found.emplace_back(index, bits & mask);
  }
  return parts_[{set, kept}] = name(std::move(found), kept);
}

Members MemberSets::unite(Members first, Members second) {
  const std::pair both(std::min(first, second), std::max(first, second));
  if (first == second || both.first == Members::kNone) return both.second;
  if (const auto known = unions_.find(both); known != unions_.end()) return known->second;
  return unions_[both] = union_of({first, second});
}

Members MemberSets::unite(std::vector<Members> sets) {
  budget_.spend(sets.size() / 4);
  sort_unique(sets);
  if (sets.empty()) return Members::kNone;
  return sets.size() <= 2 ? unite(sets.front(), sets.back()) : union_of(sets);
}

Members MemberSets::union_of(const std::vector<Members>& sets) {
  std::vector<std::uint32_t> indices;
  Types types = 0;
  std::size_t words_read = 0;
  for (const Members set : sets) {
    types |= types_of(set);
    words_read += named(set).words->size();
    for (const auto& [index, bits] : *named(set).words) {
      if (scratch_[index] == 0) indices.push_back(index);
      scratch_[index] |= bits;
    }
  }
  if (!std::ranges::is_sorted(indices)) std::ranges::sort(indices);
  Words words;
  words.reserve(indices.size());
  for (const std::uint32_t index : indices)
    words.emplace_back(index, std::exchange(scratch_[index], 0));
  budget_.spend(words_read / 16);
  return name(std::move(words), types);
}

}  // namespace aam::oracle::certifier
