#include "aam/reference/shared/values/exact.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <limits>
#include <new>
#include <utility>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"

namespace aam {
namespace {

constexpr unsigned kLimbBytes = sizeof(std::uint64_t);
constexpr unsigned kLimbBits = 8 * kLimbBytes;
constexpr int kLowLimbFirst = -1;
constexpr int kMantissaBits = std::numeric_limits<double>::digits;
constexpr int kSmallestExponent = std::numeric_limits<double>::min_exponent - kMantissaBits;

// GMP cannot be told that there is no memory. So when there is none it is given this reserve, which
// is enough to finish any one operation, and the next operation throws.
constexpr std::size_t kReserveBytes = std::size_t{8} << 20U;
std::atomic<void*> reserve = nullptr;

void* reallocate(void* block, std::size_t /*old_bytes*/, std::size_t bytes) {
  if (void* moved = std::realloc(block, bytes)) return moved;
  std::free(reserve.exchange(nullptr));
  if (void* moved = std::realloc(block, bytes)) return moved;
  constexpr int kStatusOfALimit = 3;
  std::fputs("aam: error: the system is out of memory\n", stderr);
  std::_Exit(kStatusOfALimit);
}

void keep_reserve() {
  [[maybe_unused]] static const bool kIsInstalled = [] {
    mp_set_memory_functions([](std::size_t bytes) { return reallocate(nullptr, 0, bytes); },
                            reallocate, nullptr);
    return true;
  }();
  if (reserve.load(std::memory_order_relaxed) != nullptr) return;
  void* const block = std::malloc(kReserveBytes);
  if (block == nullptr) throw std::bad_alloc();
  std::free(reserve.exchange(block));
}

}  // namespace

std::size_t limbs_of(Datum number) {
  if (number.is(Type::kRatio)) return limbs_of(number.slots()[0]) + limbs_of(number.slots()[1]);
  return number.is_cell_of(Type::kInteger) ? number.cell().length : 1;
}

void spend_on_product(std::size_t limbs, std::size_t other_limbs, unsigned times) {
  // The schoolbook method, until those that take n log n are quicker.
  const auto [fewer, more] = std::minmax(limbs, other_limbs);
  LengthyWork::spend(times * more * std::min<std::size_t>(fewer, 8 * std::bit_width(fewer)));
}

void number_too_large() {
  throw LimitReached(fmt::format("an exact number of more than {} bits", kMaxIntegerBits));
}

Integer to_integer(Datum exact_integer) {
  constexpr unsigned kWorkOfAnInteger = 32;
  LengthyWork::spend(kWorkOfAnInteger + limbs_of(exact_integer));
  keep_reserve();
  if (exact_integer.is_fixnum()) return exact_integer.as_fixnum();
  Cell& cell = exact_integer.cell();
  Integer integer;
  mpz_import(integer.backend().data(), cell.length, kLowLimbFirst, kLimbBytes, 0, 0,
             cell.payload<std::uint64_t>());
  if (cell.variant) integer.backend().negate();
  return integer;
}

Fraction to_fraction(Datum real) {
  if (real.is(Type::kInteger)) return {to_integer(real)};
  if (!real.is(Type::kRatio)) return {real.as_float()};
  spend_on_product(limbs_of(real), limbs_of(real), kProductsInAGcd / 4);
  // A stored ratio is in lowest terms, so there is no common factor to look for.
  Fraction fraction;
  mpq_set_num(fraction.backend().data(), to_integer(real.slots()[0]).backend().data());
  mpq_set_den(fraction.backend().data(), to_integer(real.slots()[1]).backend().data());
  return fraction;
}

// Rounds once, to the nearest double and to the even one on a tie. The libraries do not: GMP
// truncates, and Boost 1.74 rounds a subnormal twice, which takes (2^60 + 1) / 2^1135 to zero.
double to_double(const Fraction& fraction) {
  if (fraction == 0) return 0;
  Integer top = abs(numerator(fraction));
  Integer bottom = denominator(fraction);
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
  return fraction < 0 ? -rounded : rounded;
}

long double binary_logarithm(const Fraction& fraction) {
  const auto split = [](const Integer& size) {
    const int dropped = std::max(0, static_cast<int>(msb(size) + 1) - static_cast<int>(kLimbBits));
    return std::pair(static_cast<long double>((size >> dropped).convert_to<std::uint64_t>()),
                     dropped);
  };
  const auto [top, top_scale] = split(abs(numerator(fraction)));
  const auto [bottom, bottom_scale] = split(denominator(fraction));
  return std::log2(top / bottom) + (top_scale - bottom_scale);
}

Datum make_integer(Heap& heap, const Integer& integer) {
  if (integer >= Datum::kMinFixnum && integer <= Datum::kMaxFixnum) {
    return Datum::fixnum(integer.convert_to<std::int64_t>());
  }
  const Integer magnitude = abs(integer);
  if (msb(magnitude) >= kMaxIntegerBits) number_too_large();
  const Datum big = heap.allocate(Type::kInteger, msb(magnitude) / kLimbBits + 1);
  big.cell().variant = integer < 0;
  mpz_export(big.cell().payload<std::uint64_t>(), nullptr, kLowLimbFirst, kLimbBytes, 0, 0,
             magnitude.backend().data());
  return big;
}

Datum make_fraction(Heap& heap, const Fraction& fraction) {
  const std::array parts{make_integer(heap, numerator(fraction)),
                         make_integer(heap, denominator(fraction))};
  return parts[1] == Datum::fixnum(1) ? parts[0] : heap.object(Type::kRatio, parts, 0);
}

}  // namespace aam
