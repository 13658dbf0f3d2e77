#include "aam/reference/shared/values/number.hpp"

#include <cmath>
#include <functional>
#include <vector>

#include "aam/reference/shared/base/error.hpp"
#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/values/exact.hpp"

namespace aam::number {
namespace {

namespace big = boost::multiprecision;

constexpr Datum kZero = Datum::fixnum(0);
constexpr Datum kOne = Datum::fixnum(1);

[[noreturn]] void division_by_zero() {
  throw SchemeError(ErrorKind::kDivisionByZero, "division by zero");
}

// Applies `operation` at the higher of two types, of which one at least is inexact.
template <typename Operation>
Datum inexactly(Heap& heap, Datum left, Datum right, Operation operation) {
  if (left.is(Type::kComplex) || right.is(Type::kComplex)) {
    return make_complex(heap, operation(to_complex(left), to_complex(right)));
  }
  return heap.flonum(operation(to_double(left), to_double(right)));
}

template <typename Operation>
Datum exactly(Heap& heap, Datum left, Datum right, Operation operation) {
  if (left.is(Type::kInteger) && right.is(Type::kInteger))
    return make_integer(heap, operation(to_integer(left), to_integer(right)));
  return make_fraction(heap, operation(to_fraction(left), to_fraction(right)));
}

template <typename Operation>
Datum sum_or_difference(Heap& heap, Datum left, Datum right, Operation operation) {
  if (left.is_fixnum() && right.is_fixnum()) {
    const std::int64_t result = operation(left.as_fixnum(), right.as_fixnum());
    if (Datum::fits_fixnum(result)) return Datum::fixnum(result);
  }
  if (!is_exact(left) || !is_exact(right)) return inexactly(heap, left, right, operation);
  return exactly(heap, left, right, operation);
}

// Applies `operation` to integers. The result is inexact if either is.
template <typename Operation>
Datum on_integers(Heap& heap, Datum left, Datum right, Operation operation) {
  if (!is_integer(left) || !is_integer(right)) {
    throw SchemeError(ErrorKind::kWrongType, "expected an integer");
  }
  spend_on_product(limbs_of(left), limbs_of(right), 2);
  const Integer result =
      operation(to_integer(to_exact(heap, left)), to_integer(to_exact(heap, right)));
  return is_exact(left) && is_exact(right) ? make_integer(heap, result)
                                           : heap.flonum(aam::to_double(Fraction(result)));
}

template <typename Operation>
Datum integer_division(Heap& heap, Datum left, Datum right, Operation operation) {
  if (left.is_fixnum() && right.is_fixnum() && right.as_fixnum() > 0) {
    return Datum::fixnum(operation(left.as_fixnum(), right.as_fixnum()));
  }
  return on_integers(heap, left, right, [&](const Integer& a, const Integer& b) -> Integer {
    if (b == 0) division_by_zero();
    return operation(a, b);
  });
}

template <typename Operation>
Datum bitwise(Heap& heap, Datum left, Datum right, Operation operation) {
  if (left.is_fixnum() && right.is_fixnum()) {
    return Datum::fixnum(operation(left.as_fixnum(), right.as_fixnum()));
  }
  return make_integer(heap, operation(to_integer(left), to_integer(right)));
}

constexpr auto kFlooredRemainder = []<typename T>(const T& a, const T& b) -> T {
  const T rest = a % b;
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
};

Integer floor_of(const Fraction& x) {
  const Integer top = big::numerator(x);
  const Integer bottom = big::denominator(x);
  return (top - kFlooredRemainder(top, bottom)) / bottom;
}

// The fraction with the smallest denominator in [low, high], where 0 < low <= high.
Fraction simplest_between(Fraction low, Fraction high) {
  std::vector<Integer> terms;  // of its continued fraction
  Fraction simplest;
  const std::size_t work_of_a_term = 512 + 32 * mpz_size(mpq_denref(low.backend().data()));
  while (true) {
    LengthyWork::spend(work_of_a_term);
    const Integer whole = floor_of(low);
    if (whole == low || whole < floor_of(high)) {
      simplest = whole == low ? whole : whole + 1;
      break;
    }
    terms.push_back(whole);
    low = 1 / (std::exchange(high, 1 / (low - whole)) - whole);
  }
  for (; !terms.empty(); terms.pop_back()) {
    LengthyWork::spend(work_of_a_term);
    simplest = terms.back() + 1 / simplest;
  }
  return simplest;
}

Datum integer_power(Heap& heap, Datum base, Integer exponent) {
  if (exponent < 0) return divide(heap, kOne, integer_power(heap, base, -exponent));
  Datum power = is_exact(base) ? kOne : heap.flonum(1);
  for (; exponent != 0; exponent >>= 1U) {
    LengthyWork::spend(1 + mpz_size(exponent.backend().data()));
    if (bit_test(exponent, 0)) power = multiply(heap, power, base);
    if (exponent != 1) base = multiply(heap, base, base);
  }
  return power;
}

// For a real that is not negative.
double real_power(Datum base, double exponent) {
  const double rounded = to_double(base);
  if (!is_exact(base) || base == kZero || std::isnormal(rounded))
    return std::pow(rounded, exponent);
  return static_cast<double>(std::exp2(exponent * binary_logarithm(to_fraction(base))));
}

Datum part_of_fraction(Heap& heap, Datum real, std::size_t part) {
  const Datum exact = to_exact(heap, real);
  const Datum whole_part = part == 0 ? exact : kOne;
  const Datum result = exact.is(Type::kRatio) ? exact.slots()[part] : whole_part;
  return is_exact(real) ? result : to_inexact(heap, result);
}

}  // namespace

bool is_rational(Datum value) {
  return is_exact(value) || (value.is(Type::kFloat) && std::isfinite(value.as_float()));
}

bool is_integer(Datum value) {
  if (!value.is(Type::kFloat)) return value.is(Type::kInteger);
  return std::isfinite(value.as_float()) && value.as_float() == std::floor(value.as_float());
}

double to_double(Datum real) {
  if (real.is_fixnum()) return static_cast<double>(real.as_fixnum());
  return real.is(Type::kFloat) ? real.as_float() : aam::to_double(to_fraction(real));
}

Complex to_complex(Datum number) {
  if (!number.is(Type::kComplex)) return to_double(number);
  const double* parts = number.cell().payload<double>();
  return {parts[0], parts[1]};
}

Datum make_complex(Heap& heap, Complex number) {
  const Datum boxed = heap.allocate(Type::kComplex, 2);
  boxed.cell().payload<double>()[0] = number.real();
  boxed.cell().payload<double>()[1] = number.imag();
  return boxed;
}

Datum to_exact(Heap& heap, Datum number) {
  if (is_exact(number)) return number;
  if (number.is(Type::kComplex) && to_complex(number).imag() == 0)
    number = heap.flonum(to_complex(number).real());
  if (!is_rational(number)) throw SchemeError(ErrorKind::kOutOfRange, "no exact number equals it");
  return make_fraction(heap, to_fraction(number));
}

Datum to_inexact(Heap& heap, Datum number) {
  return is_exact(number) ? heap.flonum(to_double(number)) : number;
}

std::partial_ordering compare(Datum real, Datum other_real) {
  if (real.is_fixnum() && other_real.is_fixnum()) {
    return real.as_fixnum() <=> other_real.as_fixnum();
  }
  const auto is_a_double = [](Datum x) {
    return x.is(Type::kFloat) || (x.is_fixnum() && std::abs(x.as_fixnum()) < (1LL << 53U));
  };
  if (is_a_double(real) && is_a_double(other_real)) {
    return to_double(real) <=> to_double(other_real);
  }
  if (!is_rational(real)) return real.as_float() <=> 0.0;
  if (!is_rational(other_real)) return 0.0 <=> other_real.as_float();
  return to_fraction(real).compare(to_fraction(other_real)) <=> 0;
}

bool same_value(Datum number, Datum other) {
  if (number.is(Type::kComplex) || other.is(Type::kComplex)) {
    return to_complex(number) == to_complex(other);
  }
  return std::is_eq(compare(number, other));
}

Datum add(Heap& heap, Datum left, Datum right) {
  return sum_or_difference(heap, left, right, std::plus<>());
}

Datum subtract(Heap& heap, Datum left, Datum right) {
  return sum_or_difference(heap, left, right, std::minus<>());
}

Datum multiply(Heap& heap, Datum left, Datum right) {
  std::int64_t product = 0;
  if (left.is_fixnum() && right.is_fixnum() &&
      !__builtin_mul_overflow(left.as_fixnum(), right.as_fixnum(), &product) &&
      Datum::fits_fixnum(product)) {
    return Datum::fixnum(product);
  }
  if (!is_exact(left) || !is_exact(right)) return inexactly(heap, left, right, std::multiplies<>());
  spend_on_product(limbs_of(left), limbs_of(right));
  return exactly(heap, left, right, std::multiplies<>());
}

Datum divide(Heap& heap, Datum left, Datum right) {
  if (right == kZero) division_by_zero();
  if (!is_exact(left) || !is_exact(right)) return inexactly(heap, left, right, std::divides<>());
  spend_on_product(limbs_of(left), limbs_of(right), kProductsInAGcd);
  return make_fraction(heap, to_fraction(left) / to_fraction(right));
}

Datum negate(Heap& heap, Datum number) {
  if (number.is(Type::kComplex)) return make_complex(heap, -to_complex(number));
  return is_exact(number) ? subtract(heap, kZero, number) : heap.flonum(-number.as_float());
}

Datum abs(Heap& heap, Datum real) {
  if (!is_exact(real)) return heap.flonum(std::abs(real.as_float()));
  return std::is_lt(sign(real)) ? negate(heap, real) : real;
}

Datum quotient(Heap& heap, Datum left, Datum right) {
  return integer_division(heap, left, right, std::divides<>());
}

Datum remainder(Heap& heap, Datum left, Datum right) {
  return integer_division(heap, left, right, std::modulus<>());
}

Datum modulo(Heap& heap, Datum left, Datum right) {
  return integer_division(heap, left, right, kFlooredRemainder);
}

Datum gcd(Heap& heap, Datum left, Datum right) {
  spend_on_product(limbs_of(left), limbs_of(right), kProductsInAGcd);
  return on_integers(heap, left, right,
                     [](const Integer& a, const Integer& b) { return big::gcd(a, b); });
}

Datum lcm(Heap& heap, Datum left, Datum right) {
  const Datum common = gcd(heap, left, right);
  if (std::is_eq(sign(common))) return common;
  return abs(heap, multiply(heap, left, quotient(heap, right, common)));
}

Datum bitwise_and(Heap& heap, Datum left, Datum right) {
  return bitwise(heap, left, right, std::bit_and<>());
}

Datum bitwise_or(Heap& heap, Datum left, Datum right) {
  return bitwise(heap, left, right, std::bit_or<>());
}

Datum bitwise_xor(Heap& heap, Datum left, Datum right) {
  return bitwise(heap, left, right, std::bit_xor<>());
}

Datum floor(Heap& heap, Datum real) {
  if (!is_exact(real)) return heap.flonum(std::floor(real.as_float()));
  return real.is(Type::kInteger) ? real : make_integer(heap, floor_of(to_fraction(real)));
}

Datum ceiling(Heap& heap, Datum real) { return negate(heap, floor(heap, negate(heap, real))); }

Datum truncate(Heap& heap, Datum real) {
  return std::is_lt(sign(real)) ? ceiling(heap, real) : floor(heap, real);
}

Datum round(Heap& heap, Datum real) {
  if (!is_exact(real)) return heap.flonum(std::nearbyint(real.as_float()));
  const Fraction x = to_fraction(real);
  const Integer half_up = floor_of(x + Fraction(1) / 2);
  return make_integer(heap, big::denominator(x) == 2 && half_up % 2 != 0 ? half_up - 1 : half_up);
}

Datum numerator(Heap& heap, Datum real) { return part_of_fraction(heap, real, 0); }
Datum denominator(Heap& heap, Datum real) { return part_of_fraction(heap, real, 1); }

Datum rationalize(Heap& heap, Datum real, Datum tolerance) {
  if (!is_rational(tolerance)) {
    const bool takes_in_zero = is_rational(real) && std::isinf(tolerance.as_float());
    return heap.flonum(takes_in_zero ? 0 : std::nan(""));
  }
  if (!is_rational(real)) return real;
  const Datum size = abs(heap, to_exact(heap, real));
  const Datum slack = abs(heap, to_exact(heap, tolerance));
  Datum simplest = kZero;
  if (std::is_gt(compare(size, slack))) {
    const Fraction found = simplest_between(to_fraction(subtract(heap, size, slack)),
                                            to_fraction(add(heap, size, slack)));
    simplest = make_fraction(heap, std::is_lt(sign(real)) ? -found : found);
  }
  return is_exact(real) && is_exact(tolerance) ? simplest : to_inexact(heap, simplest);
}

Datum sqrt(Heap& heap, Datum number) {
  if (number.is(Type::kComplex)) {
    // On the imaginary axis the principal root is the upper one.
    const Complex root = std::sqrt(to_complex(number));
    return make_complex(heap, root.real() == 0 ? Complex(0, std::abs(root.imag())) : root);
  }
  if (std::is_lt(sign(number))) {
    return make_complex(heap, {0, to_double(sqrt(heap, negate(heap, number)))});
  }
  if (is_exact(number)) {
    spend_on_product(limbs_of(number), limbs_of(number), 2);
    const Fraction x = to_fraction(number);
    const Integer top = big::numerator(x);
    const Integer bottom = big::denominator(x);
    const Fraction root(big::sqrt(top), big::sqrt(bottom));
    if (root * root == x) return make_fraction(heap, root);
    if (!std::isnormal(to_double(number))) {
      // √(n/d) is √(nd)/d, and nd is so large that its integer root has every digit that counts.
      return heap.flonum(aam::to_double(Fraction(big::sqrt(top * bottom), bottom)));
    }
  }
  return heap.flonum(std::sqrt(to_double(number)));
}

Datum expt(Heap& heap, Datum base, Datum exponent) {
  if (exponent.is(Type::kInteger) && !base.is(Type::kFloat)) {
    return integer_power(heap, base, to_integer(exponent));
  }
  const bool real_arguments = !base.is(Type::kComplex) && !exponent.is(Type::kComplex);
  if (real_arguments && (!std::is_lt(sign(base)) || is_integer(exponent))) {
    // The sign is settled apart, since an odd exponent may round to an even double.
    const bool is_odd =
        is_integer(exponent) && std::is_neq(sign(remainder(heap, exponent, Datum::fixnum(2))));
    const double size = real_power(abs(heap, base), to_double(exponent));
    return heap.flonum(is_odd && std::signbit(to_double(base)) ? -size : size);
  }
  return make_complex(heap, std::pow(to_complex(base), to_complex(exponent)));
}

}  // namespace aam::number
