// The numeric tower: exact integers and ratios, doubles, and inexact complex numbers.
// An operation that has no answer throws SchemeError.
#pragma once

#include <compare>
#include <complex>
#include <cstdint>

#include "aam/reference/shared/values/heap.hpp"

namespace aam::number {

using Complex = std::complex<double>;

inline bool is_exact(Datum number) { return contains(types::kExact, number.type()); }
// As integer? and rational? answer, for any value.
bool is_integer(Datum value);
bool is_rational(Datum value);

double to_double(Datum real);
Complex to_complex(Datum number);
Datum make_complex(Heap& heap, Complex number);
Datum to_exact(Heap& heap, Datum number);
Datum to_inexact(Heap& heap, Datum number);

// Compares exactly, even an exact number with an inexact one.
std::partial_ordering compare(Datum real, Datum other_real);
bool same_value(Datum number, Datum other);
inline std::partial_ordering sign(Datum real) { return compare(real, Datum::fixnum(0)); }

Datum add(Heap& heap, Datum left, Datum right);
Datum subtract(Heap& heap, Datum left, Datum right);
Datum multiply(Heap& heap, Datum left, Datum right);
Datum divide(Heap& heap, Datum left, Datum right);
Datum negate(Heap& heap, Datum number);
Datum abs(Heap& heap, Datum real);

// These take integers, exact or not.
Datum quotient(Heap& heap, Datum left, Datum right);
Datum remainder(Heap& heap, Datum left, Datum right);
Datum modulo(Heap& heap, Datum left, Datum right);
Datum gcd(Heap& heap, Datum left, Datum right);
Datum lcm(Heap& heap, Datum left, Datum right);

// These take exact integers.
Datum bitwise_and(Heap& heap, Datum left, Datum right);
Datum bitwise_or(Heap& heap, Datum left, Datum right);
Datum bitwise_xor(Heap& heap, Datum left, Datum right);

Datum floor(Heap& heap, Datum real);
Datum ceiling(Heap& heap, Datum real);
Datum truncate(Heap& heap, Datum real);
Datum round(Heap& heap, Datum real);
Datum numerator(Heap& heap, Datum real);
Datum denominator(Heap& heap, Datum real);
Datum rationalize(Heap& heap, Datum real, Datum tolerance);

// Exact when the arguments are and the answer can be.
Datum sqrt(Heap& heap, Datum number);
Datum expt(Heap& heap, Datum base, Datum exponent);

}  // namespace aam::number
