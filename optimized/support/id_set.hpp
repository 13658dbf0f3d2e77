// A sparse bit set: the machine words that are not zero, in order. A union works a word at a time,
// and a set of a few nearby ids needs no allocation however large the ids are.
//
// Copies share their words until one is changed, and a union that equals one of its sides shares
// that side's. So equal sets are mostly stored once, and told to be equal at a glance. A set and
// its copies belong to one thread.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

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
  explicit IdSet(Word word) : only_(word) {}
  explicit IdSet(std::uint32_t id) : only_(word_of(id)) {}
  IdSet(const IdSet& other) : only_(other.only_), block_(other.block_) {
    if (block_ != nullptr) ++block_->owners;
  }
  IdSet(IdSet&& other) noexcept
      : only_(std::exchange(other.only_, {})), block_(std::exchange(other.block_, nullptr)) {}
  IdSet& operator=(IdSet other) noexcept {
    std::swap(only_, other.only_);
    std::swap(block_, other.block_);
    return *this;
  }
  ~IdSet() {
    if (block_ != nullptr) release(block_);
  }

  // The set with each word changed by `keep`, which may only clear bits.
  template <typename Keep>
  IdSet filtered(const Keep& keep) const {
    if (block_ == nullptr) return empty() ? IdSet() : IdSet(keep(only_));
    IdSet kept = with_room_for(block_->size);
    bool is_whole = true;
    for (const Word whole : words()) {
      const Word word = keep(whole);
      is_whole &= word.bits == whole.bits;
      if (word.bits != 0) kept.block_->words()[kept.block_->size++] = word;
    }
    if (is_whole) return *this;
    if (kept.block_->size > 1) return kept;
    return kept.block_->size == 1 ? IdSet(kept.words()[0]) : IdSet();
  }

  bool empty() const { return block_ == nullptr && only_.bits == 0; }
  bool has_several() const { return block_ != nullptr || (only_.bits & (only_.bits - 1)) != 0; }
  // Of a set that is not empty.
  std::uint32_t first() const {
    return words()[0].index * kWordBits +
           static_cast<std::uint32_t>(std::countr_zero(words()[0].bits));
  }
  void clear() { *this = {}; }
  std::size_t size() const;
  // Valid until the set changes or moves.
  std::span<const Word> words() const {
    if (block_ != nullptr) return {block_->words(), block_->size};
    return {&only_, only_.bits != 0 ? 1U : 0U};
  }

  // These return whether the set grew.
  bool add(Word word) {
    if (block_ != nullptr || (only_.bits != 0 && only_.index != word.index)) return insert(word);
    const bool grows = (word.bits & ~only_.bits) != 0;
    only_ = {word.index, only_.bits | word.bits};
    return grows;
  }
  bool add(const IdSet& other) {
    if (other.block_ == nullptr) return !other.empty() && add(other.only_);
    return block_ != other.block_ && merge(other);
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

  bool includes(const IdSet& other) const;
  IdSet without(const IdSet& other) const;
  bool contains(std::uint32_t id) const {
    const Word word = word_of(id);
    const std::span<const Word> all = words();
    const auto found = std::ranges::lower_bound(all, word.index, {}, &Word::index);
    return found != all.end() && found->index == word.index && (found->bits & word.bits) != 0;
  }

  // Large sets that share their words have one identity. Small ones have none.
  std::uintptr_t identity() const { return std::bit_cast<std::uintptr_t>(block_); }
  // Equal, as far as can be told at once.
  bool is(const IdSet& other) const {
    return block_ == other.block_ && only_.bits == other.only_.bits &&
           (only_.bits == 0 || only_.index == other.only_.index);
  }
  bool operator==(const IdSet& other) const {
    return is(other) || std::ranges::equal(words(), other.words());
  }
  template <typename Hash>
  friend Hash AbslHashValue(Hash hash, const IdSet& set) {
    for (const Word word : set.words())
      hash = Hash::combine(std::move(hash), word.bits + word.index);
    return Hash::combine(std::move(hash), set.empty() ? 0 : set.first());
  }

 private:
  // Two or more words follow it.
  struct alignas(Word) Block {
    std::uint32_t owners;
    std::uint32_t size;
    std::uint32_t capacity;
    Word* words() { return reinterpret_cast<Word*>(this + 1); }
  };

  static IdSet with_room_for(std::size_t words);
  static void release(Block* block);
  bool insert(Word word);
  bool merge(const IdSet& other);

  Word only_ = {};  // if there is no block
  Block* block_ = nullptr;
};

}  // namespace aam::optimized
