// Every closed term in turn, by counting the terms of each size and indexing into the count.
#include <fmt/core.h>

#include <array>

#include "aam/properties/scheme/generator/generators.hpp"

namespace aam::properties {
namespace {

// There are more terms of this size than any campaign will try, yet few enough to count.
constexpr std::size_t kMaxSize = 16;
constexpr std::string_view kLiterals[] = {"0", "#f", "#t", "zero?", "add1", "sub1"};

class Enumeration {
 public:
  explicit Enumeration(bool has_if) : literals_(has_if ? std::size(kLiterals) : 0) {
    for (std::size_t size = 1; size <= kMaxSize; ++size) {
      for (std::size_t bound = 0; bound + size <= kMaxSize; ++bound) {
        for (std::size_t length = 2; length <= 3; ++length) {
          for (std::size_t first = 1; first < size; ++first)
            rows_[length][size][bound] +=
                terms(first, bound) * rows_[length - 1][size - first][bound];
        }
        // A row of one term is a term, which depends only on smaller rows.
        rows_[1][size][bound] = size == 1 ? bound + literals_
                                          : terms(size - 1, bound + 1) + rows_[2][size - 1][bound] +
                                                conditionals(size, bound);
      }
    }
  }

  std::string closed_term(std::uint64_t index) const {
    std::size_t size = 1;
    for (; index >= terms(size, 0); size = size % kMaxSize + 1) index -= terms(size, 0);
    return term(size, 0, index);
  }

 private:
  std::uint64_t terms(std::size_t size, std::size_t bound) const { return rows_[1][size][bound]; }
  std::uint64_t conditionals(std::size_t size, std::size_t bound) const {
    return literals_ > 0 ? rows_[3][size - 1][bound] : 0;
  }

  std::string term(std::size_t size, std::size_t bound, std::uint64_t index) const {
    if (size == 1)
      return index < bound ? fmt::format("x{}", index) : std::string(kLiterals[index - bound]);
    if (index < terms(size - 1, bound + 1))
      return fmt::format("(λ (x{}) {})", bound, term(size - 1, bound + 1, index));
    index -= terms(size - 1, bound + 1);
    if (index < rows_[2][size - 1][bound])
      return fmt::format("({})", row(2, size - 1, bound, index));
    return fmt::format("(if {})", row(3, size - 1, bound, index - rows_[2][size - 1][bound]));
  }

  std::string row(std::size_t length, std::size_t size, std::size_t bound,
                  std::uint64_t index) const {
    if (length == 1) return term(size, bound, index);
    for (std::size_t first = 1;; ++first) {
      const std::uint64_t rests = rows_[length - 1][size - first][bound];
      if (index < terms(first, bound) * rests)
        return term(first, bound, index / rests) + " " +
               row(length - 1, size - first, bound, index % rests);
      index -= terms(first, bound) * rests;
    }
  }

  std::size_t literals_;
  // [length][size][bound]: how many rows of so many terms have so many nodes, with so many
  // variables bound.
  std::array<std::array<std::array<std::uint64_t, kMaxSize + 1>, kMaxSize + 1>, 4> rows_{};
};

}  // namespace

std::string enumerated_program(Language language, std::uint64_t index) {
  static const Enumeration kLambda(false);
  static const Enumeration kLambdaIf(true);
  return (language == Language::kLambdaIf || language == Language::kScheme ? kLambdaIf : kLambda)
             .closed_term(index) +
         "\n";
}

}  // namespace aam::properties
