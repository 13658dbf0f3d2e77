// Numbers (R5RS §6.2), with the bitwise and flonum operations that benchmarks use.
//
// An abstract result is never a constant, which keeps analyses finite (§3.2), but its place in
// the tower is tracked, so that comparing two sums of integers is not a possible error.
#include <cmath>
#include <numbers>

#include "aam/reference/shared/base/unicode.hpp"
#include "aam/reference/shared/primitives/rows.hpp"
#include "aam/reference/shared/values/exact.hpp"
#include "aam/reference/shared/values/number.hpp"
#include "aam/reference/shared/values/numeral.hpp"

namespace aam {
namespace {

using namespace types;
using number::Complex;
using Unary = Datum (*)(Heap&, Datum);
using Binary = Datum (*)(Heap&, Datum, Datum);

constexpr Types kWhole = kInteger | kFloat;
constexpr Datum kZero = Datum::fixnum(0);
constexpr Datum kOne = Datum::fixnum(1);

// Concrete meanings.

template <Unary Operation>
Datum unary(ConcreteCall& call) {
  return Operation(call.heap(), call[0]);
}

// From the left. With fewer than two arguments, starts from `Unit`.
template <Binary Operation, int Unit = 0>
Datum reduce(ConcreteCall& call) {
  const std::size_t first = call.count() < 2 ? 0 : 1;
  Datum result = first == 0 ? Datum::fixnum(Unit) : call[0];
  for (const Datum next : call.arguments.subspan(first)) {
    result = Operation(call.heap(), result, next);
  }
  return result;
}

// One argument is its own sum or product. Starting from the unit would lose the sign of -0.0.
template <Binary Operation, int Unit = 0>
Datum combine(ConcreteCall& call) {
  return call.count() == 1 ? call[0] : reduce<Operation, Unit>(call);
}

Datum minus(ConcreteCall& call) {
  return call.count() == 1 ? unary<number::negate>(call) : reduce<number::subtract>(call);
}

template <bool (*Better)(std::partial_ordering)>
Datum extremum(ConcreteCall& call) {
  Datum best = call[0];
  bool is_exact = true;
  for (const Datum next : call.arguments) {
    if (Better(number::compare(next, best)) || !number::same_value(next, next)) best = next;
    is_exact = is_exact && number::is_exact(next);
  }
  return is_exact ? best : number::to_inexact(call.heap(), best);
}

std::partial_ordering same_or_unordered(Datum left, Datum right) {
  return number::same_value(left, right) ? std::partial_ordering::equivalent
                                         : std::partial_ordering::unordered;
}

template <bool (*Holds)(std::partial_ordering)>
Datum sign_is(ConcreteCall& call) {
  return Datum::boolean(Holds(number::sign(call[0])));
}

template <bool IsEven>
Datum parity(ConcreteCall& call) {
  const Datum rest = number::remainder(call.heap(), call[0], Datum::fixnum(2));
  return Datum::boolean(std::is_eq(number::sign(rest)) == IsEven);
}

// A function that is real on the reals from `low` to `high`, and exact at one point.
struct Transcendental {
  double (*real)(double);
  Complex (*complex)(const Complex&);
  int exact_argument;
  int exact_result;
  double low = -HUGE_VAL;
  double high = HUGE_VAL;
};
constexpr Transcendental kExp{std::exp, std::exp, 0, 1};
constexpr Transcendental kLog{std::log, std::log, 1, 0, 0};
constexpr Transcendental kSin{std::sin, std::sin, 0, 0};
constexpr Transcendental kCos{std::cos, std::cos, 0, 1};
constexpr Transcendental kTan{std::tan, std::tan, 0, 0};
constexpr Transcendental kAsin{std::asin, std::asin, 0, 0, -1, 1};
constexpr Transcendental kAcos{std::acos, std::acos, 1, 0, -1, 1};
constexpr Transcendental kAtan{std::atan, std::atan, 0, 0};

template <const Transcendental& F>
Datum evaluate(ConcreteCall& call) {
  if (call[0] == Datum::fixnum(F.exact_argument)) return Datum::fixnum(F.exact_result);
  Complex z = number::to_complex(call[0]);
  // The formulas of R5RS reach the cut to the right of 1 from below.
  if (!call[0].is(Type::kComplex) && z.real() > F.high) z = std::conj(z);
  if (call[0].is(Type::kComplex) || z.real() < F.low || z.real() > F.high) {
    return number::make_complex(call.heap(), F.complex(z));
  }
  return call.heap().flonum(F.real(z.real()));
}

// An exact number may be too large or too small for a double, though its logarithm is not.
Datum logarithm(ConcreteCall& call) {
  if (!number::is_exact(call[0]) || call[0] == kZero || std::isnormal(number::to_double(call[0]))) {
    return evaluate<kLog>(call);
  }
  const auto size = static_cast<double>(binary_logarithm(to_fraction(call[0])) *
                                        std::numbers::ln2_v<long double>);
  if (std::is_gt(number::sign(call[0]))) return call.heap().flonum(size);
  return number::make_complex(call.heap(), {size, std::numbers::pi});
}

Datum logarithm_to_base(ConcreteCall& call) {
  if (call.count() == 1) return logarithm(call);
  ConcreteCall of_base{call.world, call.self, call.arguments.subspan(1), call.site};
  const Datum whole = logarithm(call);
  return number::divide(call.heap(), whole, logarithm(of_base));
}

bool is_not_finite(double number) { return !std::isfinite(number); }

// Gives `Answer` if its real or its imaginary part passes the test.
template <bool Answer, bool (*Test)(double)>
Datum has_part(ConcreteCall& call) {
  const Complex z = number::is_exact(call[0]) ? 0 : number::to_complex(call[0]);
  return Datum::boolean((Test(z.real()) || Test(z.imag())) == Answer);
}

Datum integer_root(ConcreteCall& call) {
  if (is_negative_integer(call[0]))
    throw SchemeError(ErrorKind::kOutOfRange, "exact-integer-sqrt: the number is negative");
  spend_on_product(limbs_of(call[0]), limbs_of(call[0]));
  return make_integer(call.heap(), Integer(sqrt(to_integer(call[0]))));
}

Datum arc_tangent(ConcreteCall& call) {
  if (call.count() == 1) return evaluate<kAtan>(call);
  if (call[0].is(Type::kComplex)) wrong_type("a real number", call[0]);
  return call.heap().flonum(std::atan2(number::to_double(call[0]), number::to_double(call[1])));
}

template <double (*F)(double)>
Datum on_float(ConcreteCall& call) {
  return call.heap().flonum(F(call[0].as_float()));
}

// Takes a complex number apart with `Part`, and a real one with `of_real`.
template <double (*Part)(const Complex&)>
Datum complex_part(ConcreteCall& call, Datum of_real) {
  return call[0].is(Type::kComplex) ? call.heap().flonum(Part(number::to_complex(call[0])))
                                    : of_real;
}

Datum magnitude(ConcreteCall& call) {
  if (!call[0].is(Type::kComplex)) return unary<number::abs>(call);
  return complex_part<std::abs>(call, {});
}

Datum angle(ConcreteCall& call) {
  const bool is_negative = !call[0].is(Type::kComplex) && std::is_lt(number::sign(call[0]));
  return complex_part<std::arg>(call, is_negative ? call.heap().flonum(std::numbers::pi) : kZero);
}

template <bool IsPolar>
Datum make_complex(ConcreteCall& call) {
  if (call[1] == kZero) return call[0];
  const double a = number::to_double(call[0]);
  const double b = number::to_double(call[1]);
  return number::make_complex(call.heap(), IsPolar ? a * std::polar(1.0, b) : Complex(a, b));
}

bool is_bad_radix(Datum radix) {
  return !radix.is_fixnum() || radix.as_fixnum() < 2 || radix.as_fixnum() > 36;
}

unsigned radix_of(const ConcreteCall& call) {
  if (call.count() == 1) return 10;
  if (is_bad_radix(call[1]))
    throw SchemeError(ErrorKind::kOutOfRange, "the radix must be from 2 to 36");
  return static_cast<unsigned>(call[1].as_fixnum());
}

Datum number_to_string(ConcreteCall& call) {
  const unsigned radix = radix_of(call);
  if (radix != 10 && !number::is_exact(call[0])) {
    throw SchemeError(ErrorKind::kOutOfRange, "the radix of an inexact number must be 10");
  }
  return call.heap().string(format_number(call[0], radix));
}

bool is_bad_bound(Datum bound) { return !std::is_gt(number::sign(bound)); }

Datum random_below(ConcreteCall& call) {
  const Datum bound = call.count() == 0 ? call.heap().flonum(1) : call[0];
  if (is_bad_bound(bound)) throw SchemeError(ErrorKind::kOutOfRange, "the bound must be positive");
  if (bound.is(Type::kFloat)) {
    const double unit = std::ldexp(static_cast<double>(call.world.random_bits() >> 11U), -53);
    return call.heap().flonum(unit * bound.as_float());
  }
  constexpr std::int64_t kBase = std::int64_t{1} << 32U;
  Datum drawn = kZero;
  const std::size_t words = bound.is_fixnum() ? 1 : bound.cell().length;
  for (std::size_t i = 0; i < 2 * words + 1; ++i) {
    const auto digit = static_cast<std::int64_t>(call.world.random_bits() % kBase);
    drawn = number::multiply(call.heap(), drawn, Datum::fixnum(kBase));
    drawn =
        number::modulo(call.heap(), number::add(call.heap(), drawn, Datum::fixnum(digit)), bound);
  }
  return drawn;
}

// Abstract meanings.

// Where a sum or product of the arguments may lie.
Types contagion(AbstractCall& call) {
  Types some = 0;
  bool all_may_be_exact = true;
  for (std::size_t i = 0; i < call.count(); ++i) {
    const Types given = types_at(call, i);
    some |= given;
    all_may_be_exact = all_may_be_exact && (given & kExact) != 0;
  }
  return (some & ~kExact) | (all_may_be_exact ? kInteger | (some & kRatio) : 0);
}

// `extra` is added if `trigger` is there.
constexpr Types widen(Types set, Types trigger, Types extra) {
  return (set & trigger) != 0 ? set | extra : set;
}

void closed(AbstractCall& call) { call.give(call.any(contagion(call))); }

void division(AbstractCall& call) {
  call.give(call.any(widen(contagion(call), kInteger, kRatio)));
  for (std::size_t i = call.count() == 1 ? 0 : 1; i < call.count(); ++i) {
    if (may_be(call, i, [](Datum d) { return d == kZero; })) call.fail(ErrorKind::kDivisionByZero);
  }
}

// A float is let through the signature, since it may be whole.
void expect_integers(AbstractCall& call) {
  for (std::size_t i = 0; i < call.count(); ++i) {
    if (contains(types_at(call, i), Type::kFloat) &&
        may_be(call, i, [](Datum d) { return !number::is_integer(d); })) {
      call.fail(ErrorKind::kWrongType);
    }
  }
}

void on_integers(AbstractCall& call) {
  expect_integers(call);
  closed(call);
}

// An inexact multiple of the first few arguments may overflow, and is then no integer.
void common_multiple(AbstractCall& call) {
  on_integers(call);
  for (std::size_t i = 0; call.count() > 2 && i < call.count(); ++i) {
    if (contains(types_at(call, i), Type::kFloat)) call.fail(ErrorKind::kWrongType);
  }
}

void integer_division(AbstractCall& call) {
  on_integers(call);
  if (may_be(call, 1, [](Datum d) { return std::is_eq(number::sign(d)); })) {
    call.fail(ErrorKind::kDivisionByZero);
  }
}

void integer_test(AbstractCall& call) {
  expect_integers(call);
  yields<kBoolean>(call);
}

void rounding(AbstractCall& call) { call.give(call.any(contagion(call) & ~kRatio)); }

template <void (*Meaning)(AbstractCall&)>
void needs_finite(AbstractCall& call) {
  if ((contagion(call) & ~kExact) != 0) call.fail(ErrorKind::kOutOfRange);
  Meaning(call);
}

void to_exact(AbstractCall& call) {
  call.give(call.any(widen(types_at(call, 0), kFloat | kComplex, kExact) & kExact));
}

void to_inexact(AbstractCall& call) {
  call.give(call.any(widen(types_at(call, 0), kExact, kFloat) & ~kExact));
}

template <Types Always>
void transcendental(AbstractCall& call) {
  if (call.count() == 2) expect(call, call[0], kReal);
  call.give(call.any(Always | kFloat | (types_at(call, 0) & (kInteger | kComplex))));
}

void any_logarithm(AbstractCall& call) {
  if (call.count() == 1) return transcendental<kComplex>(call);
  yields<kNumber, ErrorKind::kDivisionByZero>(call);
}

void square_root(AbstractCall& call) { call.give(call.any(types_at(call, 0) | kFloat | kComplex)); }

void real_measure(AbstractCall& call) {
  call.give(call.any(widen(types_at(call, 0), kComplex, kFloat) & kReal));
}

void power(AbstractCall& call) {
  const Types base = types_at(call, 0);
  Types results = (types_at(call, 1) & ~kInteger) != 0 ? kFloat | kComplex : 0;
  if (contains(types_at(call, 1), Type::kInteger)) {
    results |= widen(widen(base, kRatio, kInteger), kComplex, kFloat);
    if ((base & kExact) != 0 && may_be(call, 1, is_negative_integer)) {
      results |= kRatio;
      if (may_be(call, 0, [](Datum d) { return d == kZero; }))
        call.fail(ErrorKind::kDivisionByZero);
    }
  }
  call.give(call.any(results));
}

void complex_number(AbstractCall& call) {
  const bool may_be_real = contains(types_at(call, 1), Type::kInteger);
  call.give(call.any(kComplex | (may_be_real ? types_at(call, 0) : 0)));
}

template <Types Results>
void with_radix(AbstractCall& call) {
  if (call.count() == 2 && may_be(call, 1, is_bad_radix)) call.fail(ErrorKind::kOutOfRange);
  yields<Results>(call);
}

void numeral(AbstractCall& call) {
  if (call.count() == 2 && (types_at(call, 0) & ~kExact) != 0 &&
      may_be(call, 1, [](Datum radix) { return radix != Datum::fixnum(10); })) {
    call.fail(ErrorKind::kOutOfRange);
  }
  with_radix<kString>(call);
}

void random_number(AbstractCall& call) {
  if (call.count() == 1 && may_be(call, 0, is_bad_bound)) call.fail(ErrorKind::kOutOfRange);
  call.give(call.any(call.count() == 1 ? types_at(call, 0) : kFloat));
}

constexpr Signature kNumbers = takes().rest(kNumber);
constexpr Signature kReals = takes(kReal).rest(kReal);
constexpr Signature kFloats = takes(kFloat).rest(kFloat);

constexpr Primitive kArithmeticRows[] = {
    {"+", kNumbers, combine<number::add>, closed},
    {"*", kNumbers, combine<number::multiply, 1>, closed},
    {"-", takes(kNumber).rest(kNumber), minus, closed},
    {"/", takes(kNumber).rest(kNumber), reduce<number::divide, 1>, division},
    {"add1", takes(kNumber), [](ConcreteCall& c) { return number::add(c.heap(), c[0], kOne); },
     closed},
    {"sub1", takes(kNumber), [](ConcreteCall& c) { return number::subtract(c.heap(), c[0], kOne); },
     closed},
    {"square", takes(kNumber),
     [](ConcreteCall& c) { return number::multiply(c.heap(), c[0], c[0]); }, closed},
    {"abs", takes(kReal), unary<number::abs>, closed},
    {"max", kReals, extremum<std::is_gt>, closed},
    {"min", kReals, extremum<std::is_lt>, closed},

    {"=", takes(kNumber).rest(kNumber), chain<same_or_unordered, std::is_eq>, decides},
    {"<", kReals, chain<number::compare, std::is_lt>, decides},
    {">", kReals, chain<number::compare, std::is_gt>, decides},
    {"<=", kReals, chain<number::compare, std::is_lteq>, decides},
    {">=", kReals, chain<number::compare, std::is_gteq>, decides},
    {"zero?", takes(kNumber),
     [](ConcreteCall& c) { return Datum::boolean(number::same_value(c[0], kZero)); }, decides},
    {"positive?", takes(kReal), sign_is<std::is_gt>, decides},
    {"negative?", takes(kReal), sign_is<std::is_lt>, decides},
    {"even?", takes(kWhole), parity<true>, folds<integer_test>},
    {"odd?", takes(kWhole), parity<false>, folds<integer_test>},

    {"quotient", takes(kWhole, kWhole), reduce<number::quotient>, integer_division},
    {"remainder", takes(kWhole, kWhole), reduce<number::remainder>, integer_division},
    {"modulo", takes(kWhole, kWhole), reduce<number::modulo>, integer_division},
    {"gcd", takes().rest(kWhole), reduce<number::gcd>, on_integers},
    {"lcm", takes().rest(kWhole), reduce<number::lcm, 1>, common_multiple},
    {"bitwise-and", takes().rest(kInteger), reduce<number::bitwise_and, -1>, yields<kInteger>},
    {"bitwise-ior", takes().rest(kInteger), reduce<number::bitwise_or>, yields<kInteger>},
    {"bitwise-xor", takes().rest(kInteger), reduce<number::bitwise_xor>, yields<kInteger>},
    {"bitwise-not", takes(kInteger), reduce<number::subtract, -1>, yields<kInteger>},

    {"floor", takes(kReal), unary<number::floor>, rounding},
    {"ceiling", takes(kReal), unary<number::ceiling>, rounding},
    {"truncate", takes(kReal), unary<number::truncate>, rounding},
    {"round", takes(kReal), unary<number::round>, rounding},
    {"numerator", takes(kReal), unary<number::numerator>, folds<needs_finite<rounding>>},
    {"denominator", takes(kReal), unary<number::denominator>, folds<needs_finite<rounding>>},
    {"rationalize", takes(kReal, kReal), reduce<number::rationalize>, folds<closed>},
    {"inexact->exact", takes(kNumber), unary<number::to_exact>, folds<needs_finite<to_exact>>},
    {"exact->inexact", takes(kNumber), unary<number::to_inexact>, to_inexact},

    {"exp", takes(kNumber), evaluate<kExp>, transcendental<0>},
    {"sin", takes(kNumber), evaluate<kSin>, transcendental<0>},
    {"cos", takes(kNumber), evaluate<kCos>, transcendental<0>},
    {"tan", takes(kNumber), evaluate<kTan>, transcendental<0>},
    {"atan", takes(kNumber).optional(kReal), arc_tangent, transcendental<0>},
    {"log", takes(kNumber).optional(kNumber), logarithm_to_base, folds<any_logarithm>},
    {"finite?", takes(kNumber), has_part<false, is_not_finite>, decides},
    {"infinite?", takes(kNumber), has_part<true, std::isinf>, decides},
    {"nan?", takes(kNumber), has_part<true, std::isnan>, decides},
    {"floor-quotient", takes(kWhole, kWhole),
     [](ConcreteCall& c) {
       const Datum multiple =
           number::subtract(c.heap(), c[0], number::modulo(c.heap(), c[0], c[1]));
       return number::quotient(c.heap(), multiple, c[1]);
     },
     integer_division},
    {"%integer-sqrt", takes(kInteger), integer_root,
     folds<yields<kInteger, ErrorKind::kOutOfRange>>},
    {"asin", takes(kNumber), evaluate<kAsin>, folds<transcendental<kComplex>>},
    {"acos", takes(kNumber), evaluate<kAcos>, folds<transcendental<kComplex>>},
    {"sqrt", takes(kNumber), unary<number::sqrt>, folds<square_root>},
    {"expt", takes(kNumber, kNumber), reduce<number::expt>, power},

    {"make-rectangular", takes(kReal, kReal), make_complex<false>, complex_number},
    {"make-polar", takes(kReal, kReal), make_complex<true>, complex_number},
    {"real-part", takes(kNumber), [](ConcreteCall& c) { return complex_part<std::real>(c, c[0]); },
     real_measure},
    {"imag-part", takes(kNumber), [](ConcreteCall& c) { return complex_part<std::imag>(c, kZero); },
     [](AbstractCall& c) {
       const Types given = types_at(c, 0);
       c.give(
           c.any(((given & kReal) != 0 ? kInteger : 0) | ((given & kComplex) != 0 ? kFloat : 0)));
     }},
    {"magnitude", takes(kNumber), magnitude, real_measure},
    {"angle", takes(kNumber), angle, yields<kWhole>},

    {"number->string", takes(kNumber).optional(kInteger), number_to_string, numeral},
    {"string->number", takes(kString).optional(kInteger),
     [](ConcreteCall& c) {
       return parse_number(c.heap(), to_utf8(text_of(c[0])), radix_of(c))
           .value_or(Datum::boolean(false));
     },
     folds<with_radix<kNumber | kFalse>>},
    observing({"random", takes().optional(kWhole), random_below, random_number}),

    {"->fl", takes(kInteger), unary<number::to_inexact>, yields<kFloat>},
    {"fl+", kFloats, combine<number::add>, yields<kFloat>},
    {"fl*", kFloats, combine<number::multiply, 1>, yields<kFloat>},
    {"fl-", kFloats, minus, yields<kFloat>},
    {"fl/", kFloats, reduce<number::divide, 1>, yields<kFloat>},
    {"fl=", kFloats, chain<number::compare, std::is_eq>, decides},
    {"fl<", kFloats, chain<number::compare, std::is_lt>, decides},
    {"fl>", kFloats, chain<number::compare, std::is_gt>, decides},
    {"fl<=", kFloats, chain<number::compare, std::is_lteq>, decides},
    {"fl>=", kFloats, chain<number::compare, std::is_gteq>, decides},
    {"flsqrt", takes(kFloat), on_float<std::sqrt>, yields<kFloat>},
    {"flsin", takes(kFloat), on_float<std::sin>, yields<kFloat>},
    {"flcos", takes(kFloat), on_float<std::cos>, yields<kFloat>},
    {"flatan", takes(kFloat), on_float<std::atan>, yields<kFloat>},
};

}  // namespace

Rows arithmetic_rows() { return kArithmeticRows; }

}  // namespace aam
