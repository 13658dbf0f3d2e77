#include "aam/oracle/certifier/growing_sets.hpp"

#include <algorithm>
#include <utility>

namespace aam::oracle::certifier {

Members Members::add(const Members& more) {
  Members added;
  const auto old_size = std::ssize(words);
  std::ptrdiff_t at = 0;
  for (const auto& [index, bits] : more.words) {
    const auto end = words.begin() + old_size;
    auto place = words.begin() + at;
    if (place != end && place->first < index)
      place = std::lower_bound(place + 1, end, std::pair(index, std::uint64_t{0}));
    at = place - words.begin();
    if (place == end || place->first != index) {
      added.words.push_back(words.emplace_back(index, bits));
      continue;
    }
    if ((bits & ~place->second) != 0) added.words.emplace_back(index, bits & ~place->second);
    place->second |= bits;
    ++at;
  }
  if (std::ssize(words) > old_size)
    std::inplace_merge(words.begin(), words.begin() + old_size, words.end());
  return added;
}

Member GrowingSets::new_value(Type type) {
  if (values_ % Members::kWordBits == 0) values_by_type_.emplace_back();
  values_by_type_.back()[static_cast<unsigned>(type)] |= Members::of(values_).words[0].second;
  return values_++;
}

Types GrowingSets::types_of(const Members& values) const {
  Types found = 0;
  for (const auto& [index, bits] : values.words) {
    for (unsigned type = 0; type < kTypeCount; ++type)
      found |= ((bits & values_by_type_[index][type]) != 0 ? 1U : 0U) << type;
  }
  return found;
}

Members GrowingSets::only(const Members& values, Types kept) const {
  Members found;
  for (const auto& [index, bits] : values.words) {
    std::uint64_t mask = 0;
    for (Types rest = kept & types::kAny; rest != 0; rest &= rest - 1)
      mask |= values_by_type_[index][static_cast<unsigned>(std::countr_zero(rest))];
    if ((bits & mask) != 0) found.words.emplace_back(index, bits & mask);
  }
  return found;
}

SetId GrowingSets::new_set() {
  sets_.emplace_back();
  return static_cast<SetId>(sets_.size() - 1);
}

void GrowingSets::add(SetId id, const Members& more) {
  budget_.spend(1 + more.words.size() / 8);
  Set& set = sets_[id];
  const Members added = set.all.add(more);
  if (added.empty()) return;
  if (set.news.empty()) grown_.push_back(id);
  set.news.add(added);
}

void GrowingSets::include(SetId from, SetId to, Types kept) {
  Types& known = inclusions_[std::uint64_t{from} << 32U | to];
  if (from == to || (kept & ~known) == 0) return;
  known |= kept;
  auto& supersets = sets_[from].supersets;
  if (supersets.empty() || supersets.back().first != to) supersets.emplace_back(to, 0);
  supersets.back().second |= kept;
  add(to, kept == types::kAny ? sets_[from].all : only(sets_[from].all, kept));
}

void GrowingSets::watch(SetId id, Watcher watcher) {
  later([this, id, kept = &watchers_.emplace_back(std::move(watcher))] {
    sets_[id].watchers.push_back(kept);
    if (!sets_[id].all.empty()) (*kept)(Members(sets_[id].all));
  });
}

void GrowingSets::pass_on(SetId id) {
  Set& set = sets_[id];
  const Members news = std::exchange(set.news, {});
  for (const auto& [to, kept] : set.supersets) {
    if (kept == types::kAny) {
      add(to, news);
    } else {
      add(to, only(news, kept));
    }
  }
  for (const Watcher* watcher : set.watchers) (*watcher)(news);
}

bool GrowingSets::settle() {
  const bool had_work = !tasks_.empty() || !grown_.empty();
  while (!tasks_.empty() || !grown_.empty()) {
    if (tasks_.empty()) {
      const SetId id = grown_.front();
      grown_.pop_front();
      pass_on(id);
    } else {
      const std::function<void()> task = std::move(tasks_.front());
      tasks_.pop_front();
      task();
    }
  }
  return had_work;
}

}  // namespace aam::oracle::certifier
