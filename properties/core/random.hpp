// Random choices for generators, drawn from RapidCheck's splittable source.
#pragma once

#include <rapidcheck/Random.h>

#include <cstddef>
#include <initializer_list>
#include <iterator>
#include <optional>
#include <string>

namespace aam::properties {

class Random {
 public:
  explicit Random(const rc::Random& random) : random_(random) {}
  // Reads its choices from these bytes, and adds random ones when they run out. Any bytes will do,
  // so a change to them is another well-formed input (Padhye and others, Semantic Fuzzing with
  // Zest, 2019).
  Random(std::string choices, const rc::Random& random)
      : random_(random), choices_(std::move(choices)) {}

  // The bytes that it has read.
  std::string choices() const { return choices_.value_or("").substr(0, used_); }

  // From 0 to `end` - 1.
  std::size_t below(std::size_t end) {
    if (!choices_) return random_.next() % end;
    std::size_t drawn = 0;
    for (int bytes = end <= 64 ? 1 : end <= 16'384 ? 2 : 8; bytes > 0; --bytes) {
      if (used_ == choices_->size()) *choices_ += static_cast<char>(random_.next());
      drawn = drawn << 8U | static_cast<unsigned char>((*choices_)[used_++]);
    }
    return drawn % end;
  }
  int between(int low, int high) {
    return low + static_cast<int>(below(static_cast<std::size_t>(high - low) + 1));
  }
  bool percent(int chance) { return between(1, 100) <= chance; }

  template <typename Range>
  const auto& pick(const Range& choices) {
    return *std::next(std::begin(choices), static_cast<std::ptrdiff_t>(below(std::size(choices))));
  }
  const char* one_of(std::initializer_list<const char*> choices) { return pick(choices); }

 private:
  rc::Random random_;
  std::optional<std::string> choices_;
  std::size_t used_ = 0;
};

// The name under which it was released.
using Dice = Random;

}  // namespace aam::properties
