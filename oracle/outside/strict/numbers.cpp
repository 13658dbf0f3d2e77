// §6.2. Where a Scheme has floats, they are held to IEEE 754 wherever that fixes a result.
#include <algorithm>
#include <cmath>

#include "aam/oracle/outside/strict/rules.hpp"
#include "aam/reference/shared/values/number.hpp"

namespace aam::outside {
namespace {

constexpr std::string_view kTranscendental = "exp log sin cos tan asin acos atan";
constexpr std::string_view kDivisions = "quotient floor-quotient remainder modulo gcd lcm";
constexpr char kOpenPrecision[] = "its precision is open";
constexpr char kOpenExactness[] = "its result may or may not be exact";

bool is_float(Datum value) { return value.is(Type::kFloat); }
bool is_complex(Datum value) { return value.is(Type::kComplex); }
bool is_float_zero(Datum value) { return is_float(value) && value.as_float() == 0; }
bool is_nan(Datum value) { return is_float(value) && std::isnan(value.as_float()); }
bool is_unbounded(Datum value) { return is_float(value) && !std::isfinite(value.as_float()); }
double size_of(Datum real) { return std::abs(number::to_double(real)); }
Datum denominator_or_self(Datum real) { return real.is(Type::kRatio) ? real.slots()[1] : real; }

const char* float_beyond(const Features& features, double number) {
  if (!features.floats) return "it needs floats";
  if (std::isnan(number)) return open_if(!features.nan, "it needs nan");
  if (std::isinf(number)) return open_if(!features.infinities, "it needs infinities");
  if (number == 0)
    return open_if(std::signbit(number) && !features.signed_zero, "it needs signed-zero");
  return open_if(!std::isnormal(number), "a Scheme need not have subnormal numbers");
}

const char* approximating(const Use& use) {
  const auto is_extreme = [&](Datum one) {
    return is_unbounded(one) || size_of(one) > (use.name == "sqrt" ? 1e30 : 100) ||
           (one.is(Type::kRatio) && size_of(one.slots()[1]) > 1e6);
  };
  if (std::ranges::any_of(use.arguments, is_extreme) || is_unbounded(use.result) ||
      (use.count() == 2 && std::is_eq(number::sign(use[0]))) ||
      (use.name == "expt" &&
       (std::is_lt(number::sign(use[0])) || std::is_eq(number::sign(use[1])))))
    return kOpenPrecision;
  use.run.leeway.is_approximate = true;
  use.run.loose_numbers.insert(number::to_double(use.result));
  return nullptr;
}

// An exact argument beside an inexact one is converted first, unless it decides the result.
const char* mixing_exactness(const Use& use) {
  for (const Datum one : use.arguments) {
    if (!number::is_exact(one)) continue;
    if (size_of(one) > 0x1p53 || !number::same_value(one, number::to_inexact(use.world.heap, one)))
      return "an exact argument is no float";
    const bool may_decide = one == Datum::fixnum(0) || (!use.is("* /") && size_of(one) == 1);
    if (may_decide && (use.is(kDivisions) || use.is("* / expt atan"))) return kOpenExactness;
  }
  return nullptr;
}

// R7RS §6.2.4 gives the sign of a zero only for the four operations, on floats alone.
const char* with_zeros(const Use& use) {
  bool& is_sign_free = use.run.leeway.is_sign_of_zero_free;
  if (is_sign_free && use.name == "/" && is_float_zero(use.arguments.back()))
    return "the sign of this zero is open";
  if (!is_float_zero(use.result) || use.is("* / square abs exact->inexact")) return nullptr;
  if (use.is("+ - add1 sub1")) {
    is_sign_free |=
        !std::ranges::all_of(use.arguments, is_float) || (use.name != "-" && use.count() == 1);
  } else {
    is_sign_free |= std::ranges::any_of(
        use.arguments, [](Datum one) { return std::signbit(number::to_double(one)); });
  }
  return nullptr;
}

const char* on_floats(const Use& use) {
  if (use.name == "rationalize" ||
      (use.is("numerator denominator") &&
       (size_of(use[0]) > 1e6 || std::fmod(use[0].as_float(), 1. / 64) != 0)))
    return kOpenPrecision;
  // Comparisons must be transitive, so no number is equal to a float that is only near it.
  if (use.name == "=" && use.count() == 2 && use.result.is_false()) return nullptr;
  if (use.is("+ - * /") && use.count() > 2) return "the order of rounding is open";
  if (use.is("max min") && std::ranges::any_of(use.arguments, is_nan))
    return "what it makes of NaN is open";
  if (use.is(kDivisions) &&
      std::ranges::any_of(use.arguments, [](Datum one) { return size_of(one) > 1e7; }))
    return kOpenPrecision;
  if (use.name == "inexact->exact" && use.is_r7rs() && !use.result.is(Type::kInteger))
    return "R7RS lets it approximate what is not an integer";
  if (const char* why = mixing_exactness(use)) return why;
  if (const char* why = with_zeros(use)) return why;
  return use.name == "expt" || use.is(kTranscendental) ? approximating(use) : nullptr;
}

// Products of such parts, and their sums, are exact, however they are rounded or fused.
bool has_short_parts(Datum number) {
  const auto is_short = [](double part) {
    return std::abs(part) < 1e6 && std::fmod(part, 1. / 64) == 0;
  };
  return is_short(number::to_complex(number).real()) && is_short(number::to_complex(number).imag());
}

const char* on_complex_numbers(const Use& use) {
  if (is_complex(use.result) && number::to_complex(use.result).real() == 0)
    use.run.leeway.is_sign_of_zero_free = true;
  if (use.name == "make-rectangular")
    return open_if(!is_float(use[0]) || !is_float(use[1]), "a part may or may not be exact");
  if (use.is("magnitude angle")) {
    use.run.leeway.is_approximate = true;
    use.run.loose_numbers.insert(number::to_double(use.result));
    return open_if(!has_short_parts(use[0]), kOpenPrecision);
  }
  if (use.is("real-part imag-part zero? finite? infinite? nan? exact? inexact? exact->inexact"))
    return nullptr;
  const bool is_exact_product =
      use.is("* square") && std::ranges::all_of(use.arguments, has_short_parts);
  if (use.count() > 2 || !(is_exact_product || use.is("+ - ="))) return kOpenPrecision;
  return mixing_exactness(use);
}

const char* on_exact_numbers(const Use& use) {
  const Features& features = use.run.features;
  if ((use.name == "/" && !features.rationals) || use.is("real-part magnitude"))
    return kOpenExactness;
  if (use.is("sqrt") || use.is(kTranscendental) ||
      (use.name == "expt" && !use[1].is(Type::kInteger))) {
    use.run.leeway.is_exactness_free = true;
    return features.floats ? approximating(use) : "it needs floats";
  }
  if (use.name == "exact->inexact" && use[0] != Datum::fixnum(0) &&
      !std::isnormal(use.result.as_float()))
    return "no float is near this number";
  // A tool with small integers may overflow on the way to a small result.
  if (!features.big_integers &&
      (use.count() > 2 || std::ranges::count(use.arguments, Type::kRatio, &Datum::type) > 0)) {
    double product = 1;
    for (const Datum one : use.arguments) product *= 1 + size_of(denominator_or_self(one));
    if (product > 1e8) return "it may need big-integers on the way";
  }
  return nullptr;
}

const char* calculating(const Use& use) {
  Types all = bit(use.result.type());
  for (const Datum one : use.arguments) all |= bit(one.type());
  if (contains(all, Type::kComplex)) return on_complex_numbers(use);
  if (use.is("angle imag-part make-polar make-rectangular")) return kOpenExactness;
  return std::ranges::any_of(use.arguments, is_float) ? on_floats(use) : on_exact_numbers(use);
}

// Whether it is a number, or none, in every extension of the syntax that §7.1.1 gives.
bool is_plain_numeral(std::u32string_view text, Datum radix, Datum result) {
  const auto has = [&](const char32_t* any) {
    return text.find_first_of(any) != std::string::npos;
  };
  if (is_unbounded(result)) return text == U"+inf.0" || text == U"-inf.0" || text == U"+nan.0";
  bool is_decimal = radix == Datum::fixnum(10);
  bool is_converted = false;
  if (!result.is_false() && text.starts_with('#')) {
    is_converted = text.find_first_of(U"eiEI") == 1;
    if (!is_converted) is_decimal = text.find_first_of(U"dD") == 1;
    text.remove_prefix(2);
  }
  // An exact number may be made by way of a float, and a float by way of a division.
  if (has(U"#@") || text.ends_with('i') || text.ends_with('I') ||
      (is_converted && (text.size() > 6 || has(U"eE./") || is_float_zero(result))))
    return false;
  // An implementation may refuse an exponent that is out of its range.
  const bool has_long_exponent = text.size() - std::min(text.find_first_of(U"eE"), text.size()) > 3;
  if (!result.is_false())
    return is_decimal ? !has(U"sfdlSFDL") && !has_long_exponent : !is_float(result);
  if (text.find_first_not_of(is_decimal ? U"+-.0123456789" : U"+-0123456789") == std::string::npos)
    return true;
  const bool starts_like_one = text.size() > 1 && text.find_first_of(U"+-.0123456789") == 0;
  return !starts_like_one && (radix != Datum::fixnum(16) || !has(U"./"));
}

// §6.2.6.
const char* converting(const Use& use) {
  const Datum radix = use.count() > 1 ? use[1] : Datum::fixnum(10);
  if (std::ranges::count(std::array{2, 8, 10, 16}, radix.as_fixnum()) == 0)
    return "the radix must be 2, 8, 10 or 16";
  if (use.name == "number->string") {
    const bool is_exact = number::is_exact(use[0]);
    const bool has_letters = text_of(use.result).find_first_of(U"abcdef") != std::string::npos;
    if (!is_exact || has_letters) use.run.loose_strings.emplace(text_of(use.result));
    use.run.leeway.has_hex_digits |= has_letters && is_exact;
    return nullptr;
  }
  const std::u32string_view text = text_of(use[0]);
  if (!use.run.features.rationals && text.find('/') != std::string::npos)
    return "it needs rationals";
  if (!use.is_r7rs() && text.starts_with('#') && text.find_first_of(U"bodxBODX") == 1)
    return "R5RS lets it give #f for a radix prefix";
  if (!use.run.features.floats && text.starts_with('#') && text.find_first_of(U"eiEI") == 1)
    return "it needs floats";
  return open_if(!is_plain_numeral(text, radix, use.result), "Schemes read this text differently");
}

constexpr CallRule kNumberRules[] = {
    {"rational?",
     [](const Use& use) {
       return open_if(is_float(use[0]) && !is_unbounded(use[0]) && !number::is_integer(use[0]),
                      "the standard calls it unreliable on an inexact number");
     }},
    {"exact-integer?",
     [](const Use& use) {
       return open_if(!contains(types::kNumber, use[0].type()), "it takes a number");
     }},
    {"- /",
     [](const Use& use) {
       return open_if(use.count() > 2 && !use.run.features.long_differences,
                      "it needs long-differences");
     }},
    {"expt",
     [](const Use& use) {
       return open_if(!use[1].is_fixnum() && use[1].is(Type::kInteger),
                      "an implementation may refuse so large a power");
     }},
    {"rationalize",
     [](const Use& use) {
       return open_if(std::is_lt(number::sign(use[1])), "a tolerance may not be negative");
     }},
    {"= < > <= >= zero? positive? negative? odd? even? finite? infinite? nan? exact? inexact? max "
     "min "
     "+ * - / abs add1 sub1 quotient floor-quotient remainder modulo gcd lcm numerator denominator "
     "floor ceiling truncate round rationalize exp log sin cos tan asin acos atan square sqrt expt "
     "make-rectangular make-polar real-part imag-part magnitude angle exact->inexact "
     "inexact->exact",
     calculating},
    {"number->string string->number", converting},
};

}  // namespace

std::span<const CallRule> number_rules() { return kNumberRules; }

// R5RS §6.1 has 0. and -0. equivalent and R7RS has them distinct, and neither says it of NaN.
bool is_equivalence_open(Datum number, Datum other, const StrictCalls& run) {
  if (!contains(types::kFloat | types::kComplex, number.type())) return false;
  const auto is_open = [&](double one, double another) {
    return (std::isnan(one) && std::isnan(another)) ||
           (one == 0 && another == 0 &&
            (run.leeway.is_sign_of_zero_free || (!run.features.is_r7rs && std::signbit(one)) ||
             (!run.features.is_r7rs && std::signbit(another))));
  };
  const number::Complex left = number::to_complex(number);
  const number::Complex right = number::to_complex(other);
  return is_open(left.real(), right.real()) ||
         (is_complex(number) && is_open(left.imag(), right.imag()));
}

bool StrictCalls::is_loose(Datum value) const {
  if (value.is(Type::kString)) return loose_strings.contains(text_of(value));
  const Types loose = leeway.is_exactness_free ? types::kReal : types::kFloat;
  return !loose_numbers.empty() && contains(loose, value.type()) && !is_nan(value) &&
         loose_numbers.contains(number::to_double(value));
}

const char* number_beyond(const Features& features, Datum number) {
  constexpr std::int64_t kSmall = std::int64_t{1} << 29U;
  if (is_float(number)) return float_beyond(features, number.as_float());
  if (is_complex(number)) {
    const number::Complex parts = number::to_complex(number);
    if (!features.complex_numbers) return "it needs complex";
    if (parts.imag() == 0) return "whether this complex number is real is open";
    const char* why = float_beyond(features, parts.real());
    return why != nullptr ? why : float_beyond(features, parts.imag());
  }
  if (number.is(Type::kRatio)) {
    if (!features.rationals) return "it needs rationals";
    const char* why = number_beyond(features, number.slots()[0]);
    return why != nullptr ? why : number_beyond(features, number.slots()[1]);
  }
  return open_if(
      !features.big_integers && (!number.is_fixnum() || std::abs(number.as_fixnum()) >= kSmall),
      "it needs big-integers");
}

}  // namespace aam::outside
