#include "aam/optimized/limp/direct/answer_table.hpp"

#include <absl/cleanup/cleanup.h>

#include <algorithm>

namespace aam::limp::direct {

auto AnswerTable::stored(std::span<const Ref> terms) -> Slice {
  for (const Ref term : terms) stored_.push_back(term);
  return {stored_.size() - terms.size(), terms.size()};
}

void AnswerTable::clear() {
  for (const Entry& entry : entries_) buckets_[entry.hash & (buckets_.size() - 1)] = kNone;
  entries_.clear();
  stored_.clear();
  unfinished_.clear();
  reached_ = kNone;
}

std::uint32_t AnswerTable::entry_for(std::uint32_t relation, std::span<const Ref> operands) {
  if (entries_.size() > 2 * buckets_.size()) {
    buckets_.assign(8 * buckets_.size(), kNone);
    for (std::uint32_t i = 0; Entry & entry : entries_)
      entry.next = std::exchange(buckets_[entry.hash & (buckets_.size() - 1)], i++);
  }
  std::uint32_t hash = relation;
  for (const Ref operand : operands) hash = hash * 31 + operand->hash;
  std::uint32_t& first = buckets_[hash & (buckets_.size() - 1)];
  for (std::uint32_t i = first; i != kNone; i = entries_[i].next) {
    if (entries_[i].hash == hash && entries_[i].relation == relation &&
        std::ranges::equal(at(entries_[i].operands), operands,
                           [&](Ref one, Ref other) { return terms_.equal(one, other); }))
      return i;
  }
  entries_.push_back({relation, hash, first, stored(operands)});
  return first = static_cast<std::uint32_t>(entries_.size() - 1);
}

void AnswerTable::sort_by_text(Refs& found) {
  if (found.size() < 2) return;
  std::vector<std::pair<std::string, Ref>> named;
  // Only a solver's terms have unknowns, and it takes answers in any order.
  for (const Ref one : found)
    named.emplace_back(one->has(Node::kHasUnknown) ? "" : terms_.text(one), one);
  std::ranges::stable_sort(named, {}, [](const auto& pair) -> const auto& { return pair.first; });
  std::ranges::transform(named, found.begin(), [](const auto& pair) { return pair.second; });
}

std::uint32_t AnswerTable::derive_once(std::uint32_t entry, Refs& found,
                                       absl::FunctionRef<void(Refs&)> derive) {
  const std::uint32_t outer = std::exchange(reached_, kNone);
  derive(found);
  const std::uint32_t reached = std::exchange(reached_, outer);
  if (found.size() == entries_[entry].answers.count) return reached;
  if (reached != kNone || entries_[entry].answers.count > 0) {
    ++growths_;
    sort_by_text(found);
  }
  entries_[entry].answers = stored(found);
  return reached;
}

Refs AnswerTable::answers(std::uint32_t relation, std::span<const Ref> operands,
                          absl::FunctionRef<void(Refs&)> derive) {
  const absl::Cleanup at_the_end = [this, is_outermost = !is_in_use()] {
    if (is_outermost) clear();
  };
  const std::uint32_t own = entry_for(relation, operands);
  const Status status = entries_[own].status;
  Refs found(at(entries_[own].answers).begin(), at(entries_[own].answers).end());
  if (status == Status::kComplete) return found;
  if (status != Status::kNew) {
    entries_[own].status = Status::kProvisional;
    if (status == Status::kStale) {
      const std::uint32_t reached = derive_once(own, found, derive);
      entries_[own].reaches = std::min(entries_[own].reaches, reached);
    }
    reached_ = std::min(reached_, entries_[own].reaches);
    return found;
  }
  const auto place = static_cast<std::uint32_t>(unfinished_.size());
  unfinished_.push_back(own);
  entries_[own].status = Status::kProvisional;
  entries_[own].reaches = place;
  for (bool repeats = true; repeats;) {
    const std::uint64_t before = growths_;
    const std::uint32_t reached = derive_once(own, found, derive);
    if (reached < place) {
      entries_[own].reaches = reached;
      reached_ = std::min(reached_, reached);
      return found;
    }
    repeats = reached == place && growths_ != before;
    for (const std::uint32_t later : std::span(unfinished_).subspan(repeats ? place + 1 : place)) {
      Status& its = entries_[later].status;
      its = repeats ? Status::kStale : its == Status::kStale ? Status::kNew : Status::kComplete;
    }
  }
  unfinished_.resize(place);
  // A step that is taken within a judgment may change what an address holds.
  if (std::ranges::any_of(operands, [](Ref one) { return one->has(Node::kHasAddress); })) {
    entries_[own].status = Status::kNew;
    entries_[own].answers = {};
  }
  return found;
}

}  // namespace aam::limp::direct
