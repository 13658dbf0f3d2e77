#include "aam/reference/shared/values/heap.hpp"

#include <algorithm>
#include <ranges>

#include "aam/reference/shared/base/budget.hpp"
#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/base/unicode.hpp"

namespace aam {
namespace {

constexpr std::size_t kFirstBlockWords = 256;
constexpr std::size_t kFullBlockWords = std::size_t{1} << 15U;
constexpr std::size_t kMaxCellWords = std::size_t{1} << 30U;

}  // namespace

Datum Heap::object(Type type, std::span<const Datum> fields, Label site) {
  const Datum made = allocate(type, fields.size(), site);
  std::ranges::copy(fields, made.slots().begin());
  return made;
}

Datum Heap::list(std::span<const Datum> elements, Label site, Datum tail) {
  for (const Datum element : elements | std::views::reverse) tail = cons(element, tail, site);
  return tail;
}

Datum Heap::string(std::u32string_view text) {
  const Datum made = allocate(Type::kString, text.size());
  std::ranges::copy(text, made.chars().begin());
  return made;
}

Datum Heap::string(std::string_view utf8) { return string(from_utf8(utf8)); }

Datum Heap::bytevector(std::string_view bytes) {
  const Datum made = allocate(Type::kBytevector, bytes.size());
  std::ranges::copy(bytes, made.bytes().begin());
  return made;
}

void Heap::poison() {
  // As a value this is a small integer, and as a header it is of the type of #t.
  for (Block& block : used_) std::fill_n(block.words.get(), block.size, 1);
}

void Heap::clear() {
  for (Block& block : used_) {
    if (block.size == kFullBlockWords) spare_.push_back(std::move(block));
  }
  used_.clear();
  free_ = {};
  bytes_in_use_ = 0;
}

void Heap::grow(std::size_t words) {
  if (words > kMaxCellWords) throw LimitReached("a vector or string of more than 8 GB");
  const std::size_t usual =
      spare_.empty() ? std::clamp(bytes_in_use_ / sizeof(Datum), kFirstBlockWords, kFullBlockWords)
                     : kFullBlockWords;
  const std::size_t size = std::max(words, usual);
  if (size * sizeof(Datum) > limit_bytes_ - bytes_in_use_) out_of_memory(limit_bytes_);
  // This pays for whatever takes no longer than to fill in its result.
  LengthyWork::spend(size / 2);
  if (size == kFullBlockWords && !spare_.empty()) {
    used_.push_back(std::move(spare_.back()));
    spare_.pop_back();
  } else {
    used_.push_back({std::make_unique_for_overwrite<std::uint64_t[]>(size), size});
  }
  bytes_in_use_ += size * sizeof(Datum);
  free_ = {used_.back().words.get(), size};
}

}  // namespace aam
