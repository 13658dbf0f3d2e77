// Exact numbers as Boost.Multiprecision sees them. Private to the numeric tower: it is slow to
// compile.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>

#include "aam/reference/primitives/heap.hpp"

namespace aam {

using Integer = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                              boost::multiprecision::et_off>;

// The denominator is positive.
struct Fraction {
  Integer numerator;
  Integer denominator = 1;
};

inline constexpr std::size_t kMaxIntegerBits = std::size_t{1} << 20U;
[[noreturn]] void number_too_large();

Integer to_integer(Datum exact_integer);
// Also takes a finite float.
Fraction to_fraction(Datum real);
double to_double(const Fraction& fraction);
// log₂ of the size of a fraction that is not zero, however far it is beyond the range of a double.
long double binary_logarithm(const Fraction& fraction);
// Never negative.
Integer common_divisor(const Integer& left, const Integer& right);

Datum make_integer(Heap& heap, const Integer& integer);
// Reduces to lowest terms. The denominator may be negative, but not zero.
Datum make_fraction(Heap& heap, Integer numerator, Integer denominator);

}  // namespace aam
