#include "aam/reference/primitives/exact.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <utility>

#include "aam/reference/primitives/error.hpp"
#include "aam/reference/primitives/lengthy_work.hpp"

namespace aam {
namespace {

constexpr unsigned kLimbBits = 64;
// Arithmetic on more limbs than this takes far longer than a look at the clock.
constexpr unsigned kManyLimbs = 64;
constexpr int kMantissaBits = std::numeric_limits<double>::digits;
constexpr int kSmallestExponent = std::numeric_limits<double>::min_exponent - kMantissaBits;

}  // namespace

void number_too_large() {
  throw LimitReached(fmt::format("an exact number of more than {} bits", kMaxIntegerBits));
}

Integer to_integer(Datum exact_integer) {
  if (exact_integer.is_fixnum()) return exact_integer.as_fixnum();
  Cell& cell = exact_integer.cell();
  if (cell.length > kManyLimbs) LengthyWork::check();
  const auto* limbs = cell.payload<std::uint64_t>();
  Integer magnitude;
  import_bits(magnitude, limbs, limbs + cell.length, kLimbBits, /*msv_first=*/false);
  return cell.variant ? -magnitude : magnitude;
}

Fraction to_fraction(Datum real) {
  if (real.is(Type::kInteger)) return {to_integer(real)};
  if (real.is(Type::kRatio)) return {to_integer(real.slots()[0]), to_integer(real.slots()[1])};
  int exponent = 0;
  const Integer mantissa =
      static_cast<std::int64_t>(std::ldexp(std::frexp(real.as_float(), &exponent), kMantissaBits));
  exponent -= kMantissaBits;
  const Integer scale = Integer(1) << std::abs(exponent);
  return exponent >= 0 ? Fraction{mantissa * scale} : Fraction{mantissa, scale};
}

// Rounds once, to the nearest double and to the even one on a tie.
double to_double(const Fraction& fraction) {
  if (fraction.numerator == 0) return 0;
  Integer top = abs(fraction.numerator);
  Integer bottom = fraction.denominator;
  int magnitude = static_cast<int>(msb(top)) - static_cast<int>(msb(bottom));
  if (magnitude >= 0 ? top < (bottom << magnitude) : (top << -magnitude) < bottom) --magnitude;
  const int exponent = std::max(magnitude - kMantissaBits + 1, kSmallestExponent);
  (exponent >= 0 ? bottom : top) <<= std::abs(exponent);
  Integer mantissa;
  Integer rest;
  divide_qr(top, bottom, mantissa, rest);
  if (rest * 2 > bottom || (rest * 2 == bottom && bit_test(mantissa, 0))) ++mantissa;
  const double rounded =
      std::ldexp(static_cast<double>(mantissa.convert_to<std::int64_t>()), exponent);
  return fraction.numerator < 0 ? -rounded : rounded;
}

long double binary_logarithm(const Fraction& fraction) {
  const auto split = [](const Integer& size) {
    const int dropped = std::max(0, static_cast<int>(msb(size) + 1) - static_cast<int>(kLimbBits));
    return std::pair(static_cast<long double>((size >> dropped).convert_to<std::uint64_t>()),
                     dropped);
  };
  const auto [top, top_scale] = split(abs(fraction.numerator));
  const auto [bottom, bottom_scale] = split(fraction.denominator);
  return std::log2(top / bottom) + (top_scale - bottom_scale);
}

// Lehmer's method: Euclid's steps are taken on the leading bits for as long as those decide the
// quotients, and then applied to the whole numbers at once.
Integer common_divisor(const Integer& left, const Integer& right) {
  constexpr unsigned kLeadingBits = 61;
  Integer large = abs(left);
  Integer small = abs(right);
  if (large < small) large.swap(small);
  while (small != 0 && msb(large) > kManyLimbs * kLimbBits) {
    LengthyWork::check();
    const auto dropped = msb(large) + 1 - kLeadingBits;
    auto x = (large >> dropped).convert_to<std::int64_t>();
    auto y = (small >> dropped).convert_to<std::int64_t>();
    std::int64_t a = 1;
    std::int64_t b = 0;
    std::int64_t c = 0;
    std::int64_t d = 1;
    while (y + c != 0 && y + d != 0) {
      const std::int64_t quotient = (x + a) / (y + c);
      if (quotient != (x + b) / (y + d)) break;
      a = std::exchange(c, a - quotient * c);
      b = std::exchange(d, b - quotient * d);
      x = std::exchange(y, x - quotient * y);
    }
    Integer next = b == 0 ? large % small : large * c + small * d;
    large = b == 0 ? small : large * a + small * b;
    small = std::move(next);
  }
  return gcd(large, small);
}

Datum make_integer(Heap& heap, const Integer& integer) {
  if (integer >= Datum::kMinFixnum && integer <= Datum::kMaxFixnum) {
    return Datum::fixnum(integer.convert_to<std::int64_t>());
  }
  const Integer magnitude = abs(integer);
  if (msb(magnitude) >= kMaxIntegerBits) number_too_large();
  const Datum big = heap.allocate(Type::kInteger, msb(magnitude) / kLimbBits + 1);
  big.cell().variant = integer < 0;
  export_bits(magnitude, big.cell().payload<std::uint64_t>(), kLimbBits, /*msv_first=*/false);
  return big;
}

Datum make_fraction(Heap& heap, Integer numerator, Integer denominator) {
  if (denominator != 1) {
    const Integer common = common_divisor(numerator, denominator) * denominator.sign();
    numerator /= common;
    denominator /= common;
  }
  if (denominator == 1) return make_integer(heap, numerator);
  return heap.object(Type::kRatio,
                     std::array{make_integer(heap, numerator), make_integer(heap, denominator)}, 0);
}

}  // namespace aam
