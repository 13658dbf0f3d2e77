// The numbers that an atom with bounds or a modulus stands for.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "aam/reference/shared/values/heap.hpp"

namespace aam::outside {

// Each is a real number as Scheme writes it, or empty. The last two are exact integers, and come
// together. A modulus of 0 leaves only the remainder.
struct Range {
  std::string min = {};
  std::string max = {};
  std::string modulus = {};
  std::string remainder = {};
  auto operator<=>(const Range&) const = default;
};

// Such as "1 mod 4 from 0 to 9".
std::string describe(const Range& range);

// Also takes the usual names of infinity. Empty unless it is a real number, and not NaN.
std::string real_numeral(std::string_view text);
// Empty unless it is an integer.
std::string integer_numeral(std::string_view text);

class NumberSet {
 public:
  // Its large numbers go to the heap.
  NumberSet(const Range& range, Heap& heap);

  bool has(Datum number, Heap& scratch) const;
  // Whether the sets between them have all of this one. It may miss that they do if that takes more
  // than a thousand of them, or several classes of an endless set.
  bool is_within(std::span<const NumberSet> sets, Heap& scratch) const;

 private:
  // A bound such as 0.1 or 1e23 may mean the float or the decimal, so it has two readings.
  struct Bound {
    Datum written;
    Datum exact;
  };

  bool has_class_of(const NumberSet& other, Heap& scratch) const;
  // How far from `start` any one of the sets has every member of this one.
  std::optional<Datum> reach_from(Datum start, std::span<const NumberSet> sets, Datum infinity,
                                  Heap& scratch) const;

  std::optional<Bound> min_;
  std::optional<Bound> max_;
  std::optional<Datum> modulus_;  // positive
  Datum remainder_;
};

}  // namespace aam::outside
