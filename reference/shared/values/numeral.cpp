#include "aam/reference/shared/values/numeral.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdlib>
#include <cstring>
#include <limits>

#include "aam/reference/shared/base/lengthy_work.hpp"
#include "aam/reference/shared/values/exact.hpp"
#include "aam/reference/shared/values/number.hpp"

namespace aam {
namespace {

constexpr std::string_view kDigits = "0123456789abcdefghijklmnopqrstuvwxyz";
constexpr auto kNowhere = std::string_view::npos;
// No exact number has a power of ten past this.
constexpr std::int64_t kMaxDecimalExponent = kMaxIntegerBits / 3;

enum class Exactness : std::uint8_t { kAsWritten, kExact, kInexact };

bool are_digits(std::string_view text, unsigned radix) {
  return !text.empty() && text.find_first_not_of(kDigits.substr(0, radix)) == kNowhere;
}

// They may well go into a fraction.
void spend_on_digits(std::size_t digits) {
  const std::size_t limbs = 1 + digits / 16;
  spend_on_product(limbs, limbs, kProductsInAGcd);
}

std::optional<Integer> parse_digits(std::string_view text, unsigned radix) {
  if (!are_digits(text, radix)) return std::nullopt;
  text.remove_prefix(std::min(text.find_first_not_of('0'), text.size() - 1));
  if (static_cast<double>(text.size() - 1) * std::log2(radix) > kMaxIntegerBits) number_too_large();
  spend_on_digits(text.size());
  // Boost's own reader would guess the radix from a leading 0.
  Integer value;
  mpz_set_str(value.backend().data(), std::string(text).c_str(), static_cast<int>(radix));
  return value;
}

bool take_minus(std::string_view& text) {
  const bool negative = text.starts_with('-');
  if (negative || text.starts_with('+')) text.remove_prefix(1);
  return negative;
}

// The digits, times ten to the exponent.
struct Decimal {
  std::string digits;
  std::int64_t exponent = 0;

  // With no point in the text, the locale makes no difference.
  double inexact() const {
    return std::strtod((digits + 'e' + std::to_string(exponent)).c_str(), nullptr);
  }

  Fraction exact() const {
    const Integer mantissa = parse_digits(digits, 10).value();
    if (mantissa == 0) return 0;
    if (std::abs(exponent) > kMaxDecimalExponent) number_too_large();
    spend_on_digits(static_cast<std::size_t>(std::abs(exponent)));
    const Integer scale = pow(Integer(10), static_cast<unsigned>(std::abs(exponent)));
    return exponent >= 0 ? Fraction(mantissa * scale) : Fraction(mantissa, scale);
  }
};

// Digits, perhaps with a point and an exponent.
std::optional<Decimal> parse_decimal(std::string_view text) {
  Decimal decimal;
  if (const auto marker = text.find_first_of("esfdl"); marker != kNowhere) {
    std::string_view written = text.substr(marker + 1);
    const bool negative = take_minus(written);
    if (!are_digits(written, 10)) return std::nullopt;
    // One that does not fit leaves this, which is as good.
    std::uint32_t size = std::numeric_limits<std::uint32_t>::max();
    std::from_chars(written.begin(), written.end(), size);
    decimal.exponent = negative ? -std::int64_t{size} : std::int64_t{size};
    text = text.substr(0, marker);
  }
  decimal.digits = text;
  if (const auto point = text.find('.'); point != kNowhere) {
    decimal.digits.erase(point, 1);
    decimal.exponent -= static_cast<std::int64_t>(decimal.digits.size() - point);
  }
  return are_digits(decimal.digits, 10) ? std::optional(decimal) : std::nullopt;
}

std::optional<Datum> parse_real(Heap& heap, std::string_view written, unsigned radix,
                                Exactness exactness) {
  const std::size_t signed_size = written.size();
  const bool negative = take_minus(written);
  const auto inexact = [&](double size) { return heap.flonum(negative ? -size : size); };
  if (written.size() < signed_size && exactness != Exactness::kExact) {
    if (written == "inf.0") return inexact(std::numeric_limits<double>::infinity());
    if (written == "nan.0") return heap.flonum(std::numeric_limits<double>::quiet_NaN());
  }
  // R5RS writes an unknown digit as '#'.
  std::string text(written);
  const bool is_inexact = text.find('#') != kNowhere && !text.starts_with('#');
  if (is_inexact) std::ranges::replace(text, '#', '0');

  std::optional<Fraction> size;
  const auto slash = text.find('/');
  const auto top = parse_digits(std::string_view(text).substr(0, slash), radix);
  if (slash != kNowhere) {
    const auto bottom = parse_digits(std::string_view(text).substr(slash + 1), radix);
    if (top && bottom && *bottom != 0) size = Fraction(*top, *bottom);
  } else if (top) {
    size = Fraction(*top);
  } else if (radix == 10) {
    const auto decimal = parse_decimal(text);
    if (!decimal) return std::nullopt;
    if (exactness != Exactness::kExact) return inexact(decimal->inexact());
    size = decimal->exact();
  }
  if (!size) return std::nullopt;
  if (exactness == Exactness::kInexact || (is_inexact && exactness != Exactness::kExact)) {
    return inexact(to_double(*size));
  }
  return make_fraction(heap, negative ? -*size : *size);
}

std::optional<Datum> parse_complex(Heap& heap, std::string_view text, unsigned radix,
                                   Exactness exactness) {
  const auto real = [&](std::string_view part) { return parse_real(heap, part, radix, exactness); };
  if (const auto plain = real(text)) return plain;
  if (const auto at = text.find('@'); at != kNowhere) {
    const auto size = real(text.substr(0, at));
    const auto angle = real(text.substr(at + 1));
    if (!size || !angle) return std::nullopt;
    if (*angle == Datum::fixnum(0)) return size;
    return number::make_complex(
        heap, number::to_double(*size) * std::polar(1.0, number::to_double(*angle)));
  }
  if (!text.ends_with('i')) return std::nullopt;
  text.remove_suffix(1);
  // Any sign may start the imaginary part, or belong to an exponent. Two parts have four at most.
  auto sign = text.find_first_of("+-");
  for (int tries = 0; tries < 4 && sign != kNowhere; ++tries) {
    const std::string_view second = text.substr(sign);
    const auto x = sign == 0 ? Datum::fixnum(0) : real(text.substr(0, sign));
    const auto y = second.size() == 1 ? Datum::fixnum(second == "+" ? 1 : -1) : real(second);
    if (x && y) {
      if (*y == Datum::fixnum(0)) return x;
      return number::make_complex(heap, {number::to_double(*x), number::to_double(*y)});
    }
    sign = text.find_first_of("+-", sign + 1);
  }
  return std::nullopt;
}

// Plain decimal integers and floats, which are nearly all the numerals of a program.
std::optional<Datum> parse_common(Heap& heap, std::string_view text) {
  if (text.find_first_not_of("-.0123456789") != kNowhere) return std::nullopt;
  const auto reads_whole = [&](auto& value) {
    const auto [end, error] = std::from_chars(text.begin(), text.end(), value);
    return end == text.end() && error == std::errc();
  };
  if (text.find('.') != kNowhere) {
    if (double value = 0; reads_whole(value)) return heap.flonum(value);
  } else if (std::int64_t value = 0; reads_whole(value) && Datum::fits_fixnum(value)) {
    return Datum::fixnum(value);
  }
  return std::nullopt;
}

std::string format_integer(Datum integer, unsigned radix) {
  if (integer.is_fixnum()) {
    std::array<char, 72> buffer{};
    const auto written =
        std::to_chars(buffer.begin(), buffer.end(), integer.as_fixnum(), static_cast<int>(radix));
    return {buffer.begin(), written.ptr};
  }
  spend_on_product(limbs_of(integer), limbs_of(integer), 4);
  const Integer value = to_integer(integer);
  const auto base = static_cast<int>(radix);
  std::string text(mpz_sizeinbase(value.backend().data(), base) + 2, '\0');
  text.resize(std::strlen(mpz_get_str(text.data(), base, value.backend().data())));
  return text;
}

std::string format_float(double value) {
  if (std::isnan(value)) return "+nan.0";
  if (std::isinf(value)) return value > 0 ? "+inf.0" : "-inf.0";
  std::array<char, 32> buffer{};
  const auto written =
      std::to_chars(buffer.begin(), buffer.end(), std::abs(value), std::chars_format::scientific);
  const std::string scientific(buffer.begin(), written.ptr);
  const int exponent = std::stoi(scientific.substr(scientific.find('e') + 1));
  std::string digits = scientific.substr(0, scientific.find('e'));
  std::erase(digits, '.');

  const bool positional = exponent >= -3 && exponent < 21;
  if (positional && exponent < 0) digits.insert(0, static_cast<std::size_t>(-exponent), '0');
  const std::size_t point = positional && exponent > 0 ? static_cast<std::size_t>(exponent) + 1 : 1;
  digits.resize(std::max(digits.size(), point + 1), '0');
  digits.insert(point, 1, '.');
  if (!positional) digits += 'e' + std::to_string(exponent);
  return std::signbit(value) ? '-' + digits : digits;
}

}  // namespace

std::optional<Datum> parse_number(Heap& heap, std::string_view written, unsigned radix) {
  LengthyWork::spend(4 * written.size());
  if (radix == 10) {
    if (written.empty() || std::string_view("0123456789+-.#").find(written[0]) == kNowhere) {
      return std::nullopt;
    }
    if (const auto common = parse_common(heap, written)) return common;
  }
  std::string lowered(written);
  for (char& c : lowered) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  std::string_view text = lowered;
  auto exactness = Exactness::kAsWritten;
  for (bool has_radix = false; text.size() > 2 && text[0] == '#'; text.remove_prefix(2)) {
    const auto which = std::string_view("bodx").find(text[1]);
    if (which != kNowhere && !has_radix) {
      radix = std::array{2U, 8U, 10U, 16U}[which];
      has_radix = true;
    } else if ((text[1] == 'e' || text[1] == 'i') && exactness == Exactness::kAsWritten) {
      exactness = text[1] == 'e' ? Exactness::kExact : Exactness::kInexact;
    } else {
      return std::nullopt;
    }
  }
  return parse_complex(heap, text, radix, exactness);
}

std::string format_number(Datum value, unsigned radix) {
  LengthyWork::spend(value.is_fixnum() ? 16 : 128);
  switch (value.type()) {
    case Type::kInteger: return format_integer(value, radix);
    case Type::kRatio:
      return format_integer(value.slots()[0], radix) + '/' +
             format_integer(value.slots()[1], radix);
    case Type::kFloat: return format_float(value.as_float());
    default: {
      const number::Complex parts = number::to_complex(value);
      const std::string imaginary = format_float(parts.imag());
      const bool is_signed = imaginary[0] == '-' || imaginary[0] == '+';
      return format_float(parts.real()) + (is_signed ? "" : "+") + imaginary + 'i';
    }
  }
}

}  // namespace aam
