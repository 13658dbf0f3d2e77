#include "aam/optimized/support/id_set.hpp"

#include <new>

namespace aam::optimized {

IdSet IdSet::with_room_for(std::size_t words) {
  IdSet set;
  set.block_ = new (::operator new(sizeof(Block) + words * sizeof(Word)))
      Block{1, 0, static_cast<std::uint32_t>(words)};
  return set;
}

void IdSet::release(Block* block) {
  if (--block->owners == 0) ::operator delete(block);
}

std::size_t IdSet::size() const {
  std::size_t count = 0;
  for (const Word word : words()) count += static_cast<std::size_t>(std::popcount(word.bits));
  return count;
}

bool IdSet::insert(Word word) {
  const std::span<const Word> old = words();
  const auto found = std::ranges::lower_bound(old, word.index, {}, &Word::index);
  const bool has_index = found != old.end() && found->index == word.index;
  if ((word.bits & ~(has_index ? found->bits : 0)) == 0) return false;
  const auto place = found - old.begin();
  const std::size_t needed = old.size() + (has_index ? 0 : 1);
  if (block_ == nullptr || block_->owners > 1 || needed > block_->capacity) {
    IdSet own = with_room_for(needed + needed / 2);
    std::ranges::copy(old, own.block_->words());
    own.block_->size = static_cast<std::uint32_t>(old.size());
    *this = std::move(own);
  }
  Word* const all = block_->words();
  if (has_index) {
    all[place].bits |= word.bits;
  } else {
    std::copy_backward(all + place, all + block_->size, all + needed);
    all[place] = word;
    ++block_->size;
  }
  return true;
}

bool IdSet::merge(const IdSet& other) {
  const std::span<const Word> mine = words();
  const std::span<const Word> theirs = other.words();
  if (8 * theirs.size() < mine.size()) {
    bool has_grown = false;
    for (const Word word : theirs) has_grown |= insert(word);
    return has_grown;
  }
  const bool has_all = includes(other);
  if (other.includes(*this) && (!has_all || other.block_->owners >= block_->owners)) {
    *this = other;
    return !has_all;
  }
  if (has_all) return false;

  IdSet both = with_room_for(std::min<std::size_t>(
      mine.size() + theirs.size(), std::max(mine.back().index, theirs.back().index) + 1));
  Word* next = both.block_->words();
  auto left = mine.begin();
  for (const Word word : theirs) {
    while (left != mine.end() && left->index < word.index) *next++ = *left++;
    const bool is_shared = left != mine.end() && left->index == word.index;
    *next++ = {word.index, word.bits | (is_shared ? left++->bits : 0)};
  }
  next = std::copy(left, mine.end(), next);
  both.block_->size = static_cast<std::uint32_t>(next - both.block_->words());
  *this = std::move(both);
  return true;
}

bool IdSet::includes(const IdSet& other) const {
  const std::span<const Word> all = words();
  if (all.size() < other.words().size()) return false;
  auto mine = all.begin();
  for (const Word word : other.words()) {
    while (mine != all.end() && mine->index < word.index) ++mine;
    if (mine == all.end() || mine->index != word.index || (word.bits & ~mine++->bits) != 0)
      return false;
  }
  return true;
}

IdSet IdSet::without(const IdSet& other) const {
  if (other.empty()) return *this;
  std::span<const Word> theirs = other.words();
  return filtered([&](Word word) {
    while (!theirs.empty() && theirs[0].index < word.index) theirs = theirs.subspan(1);
    if (!theirs.empty() && theirs[0].index == word.index) word.bits &= ~theirs[0].bits;
    return word;
  });
}

}  // namespace aam::optimized
