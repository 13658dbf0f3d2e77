// Exact numbers as Boost.Multiprecision sees them, over GMP. Private to the numeric tower.
#pragma once

#include <boost/multiprecision/gmp.hpp>

#include "aam/reference/shared/values/heap.hpp"

namespace aam {

using Integer =
    boost::multiprecision::number<boost::multiprecision::gmp_int, boost::multiprecision::et_off>;
// Always in lowest terms, with a positive denominator.
using Fraction = boost::multiprecision::number<boost::multiprecision::gmp_rational,
                                               boost::multiprecision::et_off>;

inline constexpr std::size_t kMaxIntegerBits = std::size_t{1} << 20U;
[[noreturn]] void number_too_large();

Integer to_integer(Datum exact_integer);
// Also takes a finite float.
Fraction to_fraction(Datum real);
double to_double(const Fraction& fraction);
// log₂ of the size of a fraction that is not zero, however far it is beyond the range of a double.
long double binary_logarithm(const Fraction& fraction);
Datum make_integer(Heap& heap, const Integer& integer);
// An integer, if the denominator is 1.
Datum make_fraction(Heap& heap, const Fraction& fraction);

}  // namespace aam
