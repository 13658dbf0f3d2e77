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

// The words that the digits of a number take.
std::size_t limbs_of(Datum number);
// Charges the run for multiplying numbers of so many limbs, or for `times` as much.
void spend_on_product(std::size_t limbs, std::size_t other_limbs, unsigned times = 1);
// In products: a greatest common divisor, which is also what it costs to make a fraction.
inline constexpr unsigned kProductsInAGcd = 16;

// This and the next charge the run for any work that is linear in the size of the number.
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
