// Where concrete data lives. A heap only grows; a machine may copy what is live to another.
#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <new>
#include <span>
#include <string_view>
#include <vector>

#include "aam/reference/shared/values/datum.hpp"

namespace aam {

class Heap {
 public:
  // Allocating past the limit throws LimitReached.
  explicit Heap(std::size_t limit_bytes = std::numeric_limits<std::size_t>::max())
      : limit_bytes_(limit_bytes) {}

  // The payload is not initialized.
  Datum allocate(Type type, std::size_t length, Label site = 0) {
    const std::size_t words = 1 + Cell::payload_words(type, length);
    if (words > free_.size()) grow(words);
    void* place = free_.data();
    free_ = free_.subspan(words);
    return Datum::of(new (place) Cell(type, site, length));
  }

  Datum cons(Datum car, Datum cdr, Label site) {
    const Datum pair = allocate(Type::kPair, 2, site);
    pair.car() = car;
    pair.cdr() = cdr;
    return pair;
  }
  Datum flonum(double number) {
    const Datum boxed = allocate(Type::kFloat, 1);
    *boxed.cell().payload<double>() = number;
    return boxed;
  }
  Datum object(Type type, std::span<const Datum> fields, Label site);
  Datum list(std::span<const Datum> elements, Label site, Datum tail = Datum::null());
  Datum string(std::u32string_view text);
  Datum string(std::string_view utf8);
  Datum bytevector(std::string_view bytes);

  // Grows a block at a time.
  std::size_t bytes_in_use() const { return bytes_in_use_; }
  // Forgets every cell, and keeps the blocks for reuse.
  void clear();
  // Overwrites every cell, so that a pointer to one that is left behind cannot go unnoticed.
  void poison();

 private:
  struct Block {
    std::unique_ptr<std::uint64_t[]> words;
    std::size_t size;
  };

  void grow(std::size_t words);

  std::span<std::uint64_t> free_;
  std::vector<Block> used_;
  std::vector<Block> spare_;
  std::size_t bytes_in_use_ = 0;
  std::size_t limit_bytes_;
};

}  // namespace aam
