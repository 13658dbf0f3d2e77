// A sparse bit set: the machine words that are not zero, in order. A union works a word at a time,
// and a set of a few nearby ids needs no allocation however large the ids are.
#pragma once

#include <absl/container/inlined_vector.h>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

namespace aam::optimized {

class IdSet {
 public:
  static constexpr std::uint32_t kWordBits = 64;

  struct Word {
    std::uint32_t index;
    std::uint64_t bits;
    bool operator==(const Word&) const = default;
  };

  static constexpr Word word_of(std::uint32_t id) {
    return {id / kWordBits, std::uint64_t{1} << (id % kWordBits)};
  }

  IdSet() = default;
  explicit IdSet(std::uint32_t id) : words_{word_of(id)} {}

  bool empty() const { return words_.empty(); }
  bool has_several() const {
    return words_.size() > 1 || (!empty() && !std::has_single_bit(words_[0].bits));
  }
  // Of a set that is not empty.
  std::uint32_t first() const {
    return words_[0].index * kWordBits +
           static_cast<std::uint32_t>(std::countr_zero(words_[0].bits));
  }
  void clear() { words_.clear(); }
  std::span<const Word> words() const { return {words_.data(), words_.size()}; }

  // Returns the bits that were not there yet. `from` is where to start looking, and moves on, so
  // that adding words in order is a merge.
  std::uint64_t add(Word word, std::size_t& from) {
    const std::span<Word> all(words_.data(), words_.size());
    if (from < all.size() && all[from].index < word.index) {
      const auto found =
          std::ranges::lower_bound(all.subspan(from + 1), word.index, {}, &Word::index);
      from = static_cast<std::size_t>(found - all.begin());
    }
    if (from < all.size() && all[from].index == word.index) {
      Word& held = all[from++];
      const std::uint64_t added = word.bits & ~held.bits;
      held.bits |= added;
      return added;
    }
    if (word.bits == 0) return 0;
    words_.push_back(word);
    Word* const place = words_.data() + from++;
    std::copy_backward(place, &words_.back(), words_.data() + words_.size());
    *place = word;
    return word.bits;
  }

  // These return whether the set grew.
  bool add(Word word) {
    std::size_t from = 0;
    return add(word, from) != 0;
  }
  bool add(const IdSet& other) {
    std::uint64_t added = 0;
    std::size_t from = 0;
    for (const Word word : other.words()) added |= add(word, from);
    return added != 0;
  }

  template <typename Visit>
  static void for_each(Word word, const Visit& visit) {
    for (std::uint64_t rest = word.bits; rest != 0; rest &= rest - 1) {
      visit(word.index * kWordBits + static_cast<std::uint32_t>(std::countr_zero(rest)));
    }
  }
  template <typename Visit>
  void for_each(const Visit& visit) const {
    for (const Word word : words()) for_each(word, visit);
  }

  bool includes(const IdSet& other) const {
    const Word* mine = words_.data();
    const Word* const end = mine + words_.size();
    for (const Word word : other.words()) {
      while (mine != end && mine->index < word.index) ++mine;
      if (mine == end || mine->index != word.index || (word.bits & ~mine->bits) != 0) return false;
    }
    return true;
  }
  IdSet without(const IdSet& other) const {
    IdSet rest;
    std::span<const Word> theirs = other.words();
    for (Word word : words()) {
      while (!theirs.empty() && theirs[0].index < word.index) theirs = theirs.subspan(1);
      if (!theirs.empty() && theirs[0].index == word.index) word.bits &= ~theirs[0].bits;
      if (word.bits != 0) rest.words_.push_back(word);
    }
    return rest;
  }
  bool contains(std::uint32_t id) const { return includes(IdSet(id)); }

  bool operator==(const IdSet&) const = default;
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const IdSet& set) {
    for (const Word word : set.words())
      hash = Hash::combine(std::move(hash), word.index, word.bits);
    return Hash::combine(std::move(hash), set.words_.size());
  }

 private:
  absl::InlinedVector<Word, 1> words_;
};

}  // namespace aam::optimized
